// The ranges of a gzip file that has no members to split it at. Each starts and ends at a deflate block.
//
// Such a range needs the window before it, so it is told that and the very bit to start at. It ends at the
// first block at or past its limit that a search would find, and leaves its own window for the next.
//
// A scout lets that next range start sooner. It searches for a block, and unpacks from there without knowing
// the window, into 16-bit cells. A cell holds a byte, or says where in the unknown window to find it. The scout
// counts nothing, and leaves only its last window of cells. src/count/ranges/gzip.ts does the rest.

import * as Field from "../protocol/field";
import * as Flag from "../protocol/flag";
import * as JobField from "../protocol/job-field";
import { GZIP_WINDOW, OVERLAP } from "../protocol/limits";
import * as Role from "../protocol/role";
import * as Status from "../protocol/status";
import { hasRole, isAsked, requested } from "../request";
import { increase, set } from "../result";
import { keepWindow, readWindow } from "../system";
import { resumeGzip, scoutGzip } from "../unpack/gzip/gzip";
import { lastWindow, NO_STOP, stopAtBlockFrom } from "../unpack/gzip/inflate";
import { skipToBlock } from "../unpack/gzip/search";
import { UNPACKED } from "../unpack/layout";
import { unpacked } from "../unpack/output";
import { cursor, moveTo, packedEnd } from "../unpack/packed";
import { NEEDS_INPUT } from "../unpack/progress";
import { unpackSome } from "../unpack/unpack";
import { feedFrom, forget } from "./input";
import { position } from "./reader";

/** Few blocks are longer than this, and searching is slower than counting stored data. */
const LONGEST_SEARCH: i64 = 512 * 1024;

let hasFound = false;

/** The offset in the file of the next unread bit, in bits. */
export function bitOffset(): i64 {
  return 8 * position - <i64>(8 * packedEnd - cursor);
}

export function beginBlocks(): void {
  hasFound = false;
  if (!hasRole(Role.BLOCKS)) return;
  readWindow(UNPACKED - GZIP_WINDOW);
  resumeGzip(requested(JobField.MEMBER_SIZE));
  moveTo(cursor + <usize>requested(JobField.FIRST_BIT));
  if (isAsked(Flag.PASS_ON)) return;
  const context = <usize>(OVERLAP - requested(JobField.MISALIGNMENT));
  feedFrom(UNPACKED - context, context);
  forget();
}

/** Makes the next step of unpacking stop at a block that starts at or after this offset. */
export function stopAtBlockPast(limit: i64): void {
  const isInBuffer = limit <= position;
  stopAtBlockFrom(
    isInBuffer ? <usize>max<i64>(8 * (<i64>packedEnd + limit - position), 0) : NO_STOP,
  );
}

export function leaveWindow(): void {
  keepWindow(lastWindow(), hasRole(Role.SCOUT) ? 2 * GZIP_WINDOW : GZIP_WINDOW);
  set(Field.LAST_BIT, bitOffset());
}

/** Returns IN_PROGRESS, NEEDS_INPUT or AT_BOUNDARY; or a Status, if it has no hint to give. */
export function stepScout(limit: i64, hasEnded: bool): i32 {
  const start = requested(JobField.FROM);
  if (!hasFound) {
    hasFound = skipToBlock();
    const isTooFar = bitOffset() >= 8 * min(limit, start + LONGEST_SEARCH);
    if (isTooFar || (hasEnded && !hasFound)) return Status.OK;
    if (!hasFound) return NEEDS_INPUT;
    set(Field.FIRST_BIT, bitOffset());
    scoutGzip();
  }
  if (bitOffset() > 8 * (limit + LONGEST_SEARCH)) return Status.OK;
  stopAtBlockPast(limit);
  const status = unpackSome(usize.MAX_VALUE, hasEnded);
  increase(Field.BYTES, unpacked);
  return status;
}
