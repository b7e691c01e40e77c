// Unpacks and counts the members of a compressed input. A member is a piece that can be unpacked without
// those before it: a gzip member, a zstd frame, or a block of xz or bzip2. A boundary is the start of a
// member that a range can recognise, and so start at.
//
// A range runs from the first boundary that it finds to the first one at or past its limit. It then unpacks
// OVERLAP more bytes, and counts them. The next range feeds those same bytes only as context.
//
// What a range found may only look like a boundary, so src/count/ranges/ keeps a range only if the one
// before it ended there. blocks.ts has the other way to split a gzip file.

import * as Field from "../protocol/field";
import * as Flag from "../protocol/flag";
import * as Format from "../protocol/format";
import * as JobField from "../protocol/job-field";
import { HEAD_SIZE, INPUT_SIZE, OVERLAP } from "../protocol/limits";
import * as Next from "../protocol/next";
import * as Role from "../protocol/role";
import { hasRole, isAsked, isResumed, requested } from "../request";
import { set, systemError } from "../result";
import { isDeflate64 } from "../unpack/gzip/huffman";
import { UNPACKED } from "../unpack/layout";
import { unpacked, unpackedInHeap } from "../unpack/output";
import { available, BOUNDARY_SIZE, makeRoom, takePacked } from "../unpack/packed";
import { AT_BOUNDARY, IN_PROGRESS, NEEDS_INPUT } from "../unpack/progress";
import { setting } from "../unpack/stream";
import { keepSummary, reportSummary } from "../unpack/summary";
import {
  beginUnpacking,
  canSplit,
  hasLongMembers,
  isAtBoundary,
  isBetweenMembers,
  skipToBoundary,
  unpackSome,
} from "../unpack/unpack";
import { beginBlocks, leaveWindow, stepScout, stopAtBlockPast } from "./blocks";
import { feedFrom, feedFromHeap, forget, isSettled } from "./input";
import { NO_LIMIT, packedReadSize, position, readTo } from "./reader";

const NO_BOUNDARY: i64 = -1;

/** The offset of the job's first member. It is NO_BOUNDARY while that is being sought, and if there is none. */
export let firstBoundary: i64 = 0;
/** The offset at which the next range starts, once this one has got there. */
export let lastBoundary = NO_BOUNDARY;
/** No more input will come. */
let hasEnded = false;

let limit: i64 = 0;
/** The next step is a read. */
export let needsInput = false;
/**
 * An xz block can be most of the file. So there the head only settles how to read the rest, and leaves even
 * the first member to a range.
 */
let isOnlyLooking = false;
/** It ends at one of gzip's blocks, and not at a member. */
let isByBlocks = false;
let format = 0;
/** The stream's setting as it was at `lastBoundary`. */
let lastSetting: u32 = 0;
/** How many bytes the job has unpacked. */
let content: i64 = 0;
/** Content that is passed on needs no context. */
let overlap: i64 = 0;
/** So many of the first bytes are only context, since the range before has counted them. */
let context: i64 = 0;
/** How many it will have counted up to when it stops; NO_LIMIT until it has reached `lastBoundary`. */
let last: i64 = 0;

/**
 * `start` is the offset at which the job starts. Whatever it has read so far is in the buffer of packed
 * bytes.
 */
export function beginMembers(newFormat: i32, start: i64, newLimit: i64, isAllRead: bool): void {
  format = newFormat;
  set(Field.UNPACKED_FORMAT, format);
  beginUnpacking(format, isResumed());
  isByBlocks =
    hasRole(Role.BLOCKS) ||
    hasRole(Role.SCOUT) ||
    (isAsked(Flag.BY_BLOCKS) && hasBlocks() && !canSplit());
  firstBoundary = hasRole(Role.MEMBERS) ? NO_BOUNDARY : start;
  lastBoundary = NO_BOUNDARY;
  lastSetting = 0;
  hasEnded = isAllRead;
  needsInput = isResumed();
  // The head ends as soon as it has settled how to read the rest.
  limit = hasRole(Role.HEAD) ? start : newLimit;
  isOnlyLooking = hasRole(Role.HEAD) && hasLongMembers() && canSplit();
  content = 0;
  overlap = isAsked(Flag.PASS_ON) ? 0 : OVERLAP;
  context = hasRole(Role.MEMBERS) ? overlap : 0;
  last = NO_LIMIT;
  beginBlocks();
}

/** Whether the input can be split as blocks.ts says. */
export function hasBlocks(): bool {
  return format === Format.GZIP && !isDeflate64;
}

function offset(): i64 {
  return position - <i64>available();
}

/** Returns IN_PROGRESS or a Status. */
function readMore(): i32 {
  const length = readTo(makeRoom(), packedReadSize());
  if (length < 0) return systemError(-length);
  takePacked(length);
  hasEnded = length === 0;
  needsInput = false;
  return IN_PROGRESS;
}

function seekBoundary(): i32 {
  skipToBoundary();
  if (offset() >= limit || hasEnded) return 0;
  if (isAtBoundary()) firstBoundary = offset();
  else needsInput = true;
  return IN_PROGRESS;
}

/** Feeds what was just unpacked, as far as it is between these two places in the content. */
function feedBetween(from: i64, to: i64): void {
  const start = max(from, content);
  const end = min(to, content + <i64>unpacked);
  if (start >= end) return;
  if (unpackedInHeap === 0) feedFrom(UNPACKED + <usize>(start - content), <usize>(end - start));
  else feedFromHeap(unpackedInHeap + <u64>(start - content), <usize>(end - start));
}

function countUnpacked(): void {
  if (content < context) {
    feedBetween(requested(JobField.MISALIGNMENT), context);
    forget();
  }
  feedBetween(context, last);
  content += unpacked;
}

function endAt(boundary: i64): void {
  lastBoundary = boundary;
  last = content + overlap;
  // A member's own header says whether it is bgzip's, so the next range need not guess that.
  lastSetting = format === Format.GZIP && !isByBlocks ? 0 : setting;
  keepSummary();
}

export function reportMembers(): void {
  set(Field.FIRST_BOUNDARY, firstBoundary);
  set(Field.UNPACKED_FORMAT, format);
  set(Field.STREAM_SETTING, lastSetting);
  reportSummary();
}

/** The start of the content settles how the rest is read, and feeds the notes. */
function hasSeenEnough(): bool {
  return (content >= HEAD_SIZE || isResumed()) && isSettled();
}

/** The Next value for a job that has stopped at a boundary. */
export function kindOfRest(): i32 {
  return isByBlocks ? Next.BLOCKS : Next.MEMBERS;
}

function stepByBlocks(): i32 {
  stopAtBlockPast(hasSeenEnough() ? limit : NO_LIMIT);
  const status = unpackSome(INPUT_SIZE, hasEnded);
  countUnpacked();
  return status;
}

function stepByMembers(): i32 {
  const mayEnd = last === NO_LIMIT && offset() >= limit && hasSeenEnough();
  if (mayEnd && isOnlyLooking) {
    endAt(firstBoundary);
    return AT_BOUNDARY;
  }
  if (mayEnd && isBetweenMembers()) {
    if (available() < BOUNDARY_SIZE && !hasEnded) return NEEDS_INPUT;
    if (isAtBoundary()) endAt(offset());
    if (content >= last) return AT_BOUNDARY;
  }
  const status = unpackSome(last === NO_LIMIT ? INPUT_SIZE : OVERLAP, hasEnded);
  countUnpacked();
  // A fault beyond the overlap is the next range's to report.
  return content >= last ? AT_BOUNDARY : status;
}

/** Returns IN_PROGRESS; or, once the job is done, AT_BOUNDARY or a Status. */
export function stepMembers(): i32 {
  if (needsInput) return readMore();
  if (firstBoundary === NO_BOUNDARY) return seekBoundary();
  const status = hasRole(Role.SCOUT)
    ? stepScout(limit, hasEnded)
    : isByBlocks
      ? stepByBlocks()
      : stepByMembers();
  if (status === AT_BOUNDARY && isByBlocks) {
    leaveWindow();
    endAt(offset());
  }
  needsInput = status === NEEDS_INPUT;
  return needsInput ? IN_PROGRESS : status;
}
