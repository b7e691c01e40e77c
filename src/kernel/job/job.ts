// Reads a job's bytes and counts them. It is here, not in the hosts, so that it exists once and
// can run on any thread. Only a read that gives nothing is taken for the end of a file.

import { INPUT } from "../memory";
import {
  CONTEXT_SIZE,
  FIELD_BYTES,
  FIELD_CHARS,
  FIELD_ERROR,
  FIELD_IS_FINAL,
  FIELD_LOOKS_LIKE,
  FIELD_PACKING,
  FIELD_SIGNS,
  FIELD_SIZE,
  FIELD_STORED,
  HEAD_SIZE,
  INPUT_SIZE,
  LARGE_SIZE,
  LEFT_LARGE,
  MODE_BY_SIZE,
  MODE_LEAVE_LARGE,
  MODE_RESUME,
  MODE_SKIP_BINARY,
  MODE_TELL_SIZE,
  MODE_UNPACK,
  PAST_EXACT,
  REFUSED,
  SIGN_BY_SIZE,
  SIGN_DOCUMENT,
  SKIPPED_BINARY,
  SPLIT_SIZE,
  STREAM,
  TO_END,
  UTF8,
  ZIP,
} from "../protocol";
import { set, show } from "../result";
import { isDocument, packingOf } from "../sniff/packings";
import { isBinary, isSampleFull } from "../sniff/sniff";
import { inputSize, readInput } from "../system";
import { PACKED, READ_SIZE } from "../unpack/layout";
import { available, beginPacked, packedEnd, SEAM_SIZE, takePacked } from "../unpack/packed";
import { AT_SEAM, GOING } from "../unpack/status";
import { canSplit, canUnpack } from "../unpack/unpack";
import { begin, end, feed, forget, isSettled } from "./input";
import { beginMembers, firstSeam, lastSeam, reportMembers, stepMembers } from "./members";
import { beginReading, NO_LIMIT, position, readTo } from "./reader";

const FIRST_READ_SIZE = 32 * 1024;

/** By then the reads saved would have paid for the page faults of a buffer twice the size. */
const READS_BEFORE_DOUBLING = 32;

const PAGE_SIZE = 4096;

let readSize = FIRST_READ_SIZE;
let fullReads = 0;

/** A flag that asks a question is cleared once that is answered. */
let mode = 0;
let isPacked = false;
let jobPacking = 0;
let start: i64 = 0;
let limit: i64 = 0;

export function startJob(
  newMode: i32,
  delimiter: u32,
  from: f64,
  to: f64,
  packing: i32,
  checks: i32,
): void {
  mode = newMode;
  jobPacking = packing;
  begin(mode, delimiter, checks);
  start = from === STREAM ? 0 : <i64>from;
  limit = to === TO_END ? NO_LIMIT : <i64>to;
  isPacked = (mode & MODE_RESUME) !== 0 && (mode & MODE_UNPACK) !== 0;
  beginReading(mode & MODE_RESUME && !isPacked ? start - CONTEXT_SIZE : start, from === STREAM);
  beginPacked();
  if (isPacked) beginMembers(packing, mode, start, limit, false);
}

function report(error: i32, stored: i64, isFinal: bool): bool {
  end(isFinal);
  // What is binary is passed over, whether or not a later fault came with the same read.
  const isSkipped = mode & MODE_SKIP_BINARY && (error === 0 || isSampleFull()) && isBinary(mode);
  set(FIELD_ERROR, isSkipped ? SKIPPED_BINARY : error);
  set(FIELD_STORED, stored);
  if (mode & MODE_TELL_SIZE) set(FIELD_SIZE, <i64>inputSize());
  set(FIELD_IS_FINAL, isFinal ? 1 : 0);
  return false;
}

function finish(error: i32): bool {
  if (isPacked) reportMembers();
  if (position < start) forget();
  // A range that starts in the middle is merged only if it is whole; the head stands as it is.
  const isFinal = limit === NO_LIMIT || (position < limit && !(mode & MODE_RESUME));
  return report(error, max<i64>(position - start, 0), isFinal);
}

function refuse(packing: i32): bool {
  report(mode & MODE_SKIP_BINARY ? SKIPPED_BINARY : REFUSED + packing, position - start, true);
  set(FIELD_LOOKS_LIKE, packing);
  set(FIELD_SIGNS, packing === ZIP && isDocument(PACKED, available()) ? SIGN_DOCUMENT : 0);
  set(FIELD_PACKING, 0);
  return false;
}

/** Reads grow with the work done, since touching the whole buffer would slow a small run. */
function stepPlain(): bool {
  const isContext = position < start;
  const length = readTo(INPUT, <i32>min<i64>(readSize, (isContext ? start : limit) - position));
  if (length <= 0) return finish(-length);
  feed(length);
  if (isContext) forget();
  if (length === readSize && readSize < INPUT_SIZE && ++fullReads % READS_BEFORE_DOUBLING === 0) {
    readSize *= 2;
  }
  return true;
}

function stepPacked(): bool {
  const status = stepMembers();
  if (status === GOING) return true;
  reportMembers();
  if (status > REFUSED) return refuse(status - REFUSED);
  if (status === AT_SEAM) return report(0, lastSeam - firstSeam, false);
  return report(status, firstSeam < 0 ? 0 : position - firstSeam, true);
}

/** Gathers the first bytes, which may come one at a time, and settles how to read the rest. */
function stepSignature(): bool {
  const length = readTo(packedEnd, READ_SIZE - <i32>available());
  if (length > 0) takePacked(length);
  // That is also enough for any signature.
  if (length > 0 && available() < SEAM_SIZE) return true;
  mode &= ~MODE_UNPACK;
  const packing = packingOf(PACKED, available());
  if (packing === UTF8) {
    memory.copy(INPUT, PACKED, available());
    if (available() > 0) feed(available());
    return length > 0 || finish(-length);
  }
  if (!canUnpack(packing)) return refuse(packing);
  if (length < 0) return finish(-length);
  isPacked = true;
  beginMembers(jobPacking | packing, mode, start, limit, length === 0);
  // Without seams it cannot be split, so this job is for all of it.
  if (mode & MODE_LEAVE_LARGE && inputSize() >= SPLIT_SIZE && canSplit()) return finish(LEFT_LARGE);
  mode &= ~MODE_LEAVE_LARGE;
  return true;
}

/** Files in /proc and /sys claim a whole number of pages; any other size is true. */
function isTrueSize(size: i64): bool {
  if (size % PAGE_SIZE !== 0) return true;
  const last = readInput(INPUT, 1, <f64>(size - 1));
  // On Windows that has moved the offset.
  if (last >= 0) beginReading(position, false);
  return last === 1 && readInput(INPUT, 1, <f64>size) === 0;
}

function stepSize(): bool {
  mode &= ~MODE_BY_SIZE;
  const size = inputSize();
  if (size > f64.MAX_SAFE_INTEGER) return finish(PAST_EXACT);
  if (size <= 0 || !isTrueSize(<i64>size)) return true;
  beginReading(max(start, <i64>size), false);
  set(FIELD_BYTES, position - start);
  set(FIELD_CHARS, position - start);
  show(SIGN_BY_SIZE);
  return finish(0);
}

/** Does about one read's worth of the job. Returns whether there is more to do. */
export function step(): bool {
  if (mode & MODE_SKIP_BINARY && isSampleFull()) {
    if (isBinary(mode)) return finish(SKIPPED_BINARY);
    mode &= ~MODE_SKIP_BINARY;
  }
  if (mode & MODE_LEAVE_LARGE && position >= INPUT_SIZE) {
    if (inputSize() >= LARGE_SIZE) return finish(LEFT_LARGE);
    mode &= ~MODE_LEAVE_LARGE;
  }
  if (isPacked) return stepPacked();
  if (position === limit && !isSettled()) limit += HEAD_SIZE;
  if (position === limit) return finish(0);
  if (mode & MODE_BY_SIZE && !(mode & MODE_SKIP_BINARY)) return stepSize();
  return mode & MODE_UNPACK ? stepSignature() : stepPlain();
}
