// Unpacks and counts a job's compressed members.
//
// A range of such a file runs from seam to seam (unpack/unpack.ts): from the first that it finds to
// the first that it comes to at or past its limit. It goes on for OVERLAP bytes of content, which the
// next range feeds and forgets. What it found may only look like a seam, so src/count/members.ts keeps
// a range only if the one before it ended there.

import {
  FIELD_FIRST_SEAM,
  FIELD_PACKING,
  HEAD_SIZE,
  INPUT_SIZE,
  MODE_RESUME,
  OVERLAP,
  PACKING_FIRST_RANGE,
  PACKING_FORMAT,
  PACKING_MISALIGNED_BYTE,
  PACKING_MISALIGNMENT,
  PACKING_SETTING,
} from "../protocol";
import { set } from "../result";
import { discountRead } from "../system";
import { READ_SIZE, UNPACKED } from "../unpack/layout";
import { unpacked } from "../unpack/output";
import { available, makeRoom, SEAM_SIZE, takePacked } from "../unpack/packed";
import { AT_SEAM, GOING, HUNGRY } from "../unpack/status";
import { setting } from "../unpack/stream";
import { keepChain, reportChain } from "../unpack/summary";
import {
  beginUnpacking,
  canSplit,
  hasLongMembers,
  isAtSeam,
  isBetween,
  skipToSeam,
  unpackSome,
} from "../unpack/unpack";
import { feedFrom, forget, isSettled } from "./input";
import { NO_LIMIT, position, readTo } from "./reader";

const NO_SEAM: i64 = -1;

/** Where the members start; NO_SEAM while that is being sought, and if there is none. */
export let firstSeam: i64 = 0;
/** Where the next range starts, once this one is AT_SEAM. */
export let lastSeam = NO_SEAM;
/** No more input will come. */
let hasEnded = false;

let limit: i64 = 0;
let isHungry = false;
/** A head that only settles how to read the rest, and leaves even the first member to a range. */
let isOnlyLooking = false;
let format = 0;
/** As it was at the last seam. */
let lastSetting: u32 = 0;
// These are bytes of content, from the start of the first member.
let content: i64 = 0;
let firstFed: i64 = 0;
let firstCounted: i64 = 0;
let least: i64 = 0;
let last: i64 = 0;

/** `start` is where the job does. What it has read so far is in the buffer. */
export function beginMembers(
  packing: i32,
  mode: i32,
  start: i64,
  newLimit: i64,
  isAllRead: bool,
): void {
  const isResumed = (mode & MODE_RESUME) !== 0;
  beginUnpacking(packing, isResumed);
  format = packing & PACKING_FORMAT;
  firstSeam = isResumed ? NO_SEAM : start;
  lastSeam = NO_SEAM;
  lastSetting = 0;
  hasEnded = isAllRead;
  isHungry = isResumed;
  // The head ends as soon as it has settled how to read the rest.
  const isHead = !isResumed && newLimit !== NO_LIMIT && !(packing & PACKING_FIRST_RANGE);
  limit = isHead ? start : newLimit;
  isOnlyLooking = isHead && hasLongMembers() && canSplit();
  least = isResumed ? 0 : HEAD_SIZE;
  content = 0;
  firstFed = (packing & PACKING_MISALIGNMENT) / PACKING_MISALIGNED_BYTE;
  firstCounted = isResumed ? OVERLAP : 0;
  last = NO_LIMIT;
}

function offset(): i64 {
  return position - <i64>available();
}

/** Returns GOING or an errno. */
function readMore(): i32 {
  const length = readTo(makeRoom(), READ_SIZE);
  if (length < 0) return -length;
  takePacked(length);
  hasEnded = length === 0;
  isHungry = false;
  return GOING;
}

function seekSeam(): i32 {
  const before = available();
  skipToSeam();
  discountRead(before - available());
  if (offset() >= limit || hasEnded) return 0;
  if (isAtSeam()) firstSeam = offset();
  else isHungry = true;
  return GOING;
}

/** Feeds what was just unpacked, as far as it is between these two places in the content. */
function feedBetween(from: i64, to: i64): void {
  const start = max(from, content);
  const end = min(to, content + <i64>unpacked);
  if (start < end) feedFrom(UNPACKED + <usize>(start - content), <usize>(end - start));
}

function countUnpacked(): void {
  if (content < firstCounted) {
    feedBetween(firstFed, firstCounted);
    forget();
  }
  feedBetween(firstCounted, last);
  content += unpacked;
}

function endAt(seam: i64): void {
  lastSeam = seam;
  last = content + OVERLAP;
  lastSetting = setting;
  keepChain();
}

export function reportMembers(): void {
  set(FIELD_FIRST_SEAM, firstSeam);
  set(FIELD_PACKING, format + lastSetting * PACKING_SETTING);
  reportChain();
}

/** Returns GOING; or, once the job is done, zero or an error. */
export function stepMembers(): i32 {
  if (isHungry) return readMore();
  if (firstSeam === NO_SEAM) return seekSeam();
  const mayEnd = last === NO_LIMIT && offset() >= limit && content >= least && isSettled();
  if (mayEnd && isOnlyLooking) {
    endAt(firstSeam);
    return AT_SEAM;
  }
  if (mayEnd && isBetween()) {
    if (available() < SEAM_SIZE && !hasEnded) return readMore();
    if (isAtSeam()) endAt(offset());
  }
  const status = unpackSome(last === NO_LIMIT ? INPUT_SIZE : OVERLAP, hasEnded);
  countUnpacked();
  // A fault beyond the overlap is the next range's to report.
  if (content >= last) return AT_SEAM;
  isHungry = status === HUNGRY;
  return isHungry ? GOING : status;
}
