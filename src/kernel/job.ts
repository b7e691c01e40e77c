// Reads a job's bytes and counts them. It is here, not in the hosts, so that it exists once and
// can run on any thread. Only a read that gives nothing is taken for the end of a file.

import { begin, end, feed, forget } from "./input";
import { INPUT } from "./memory";
import {
  CONTEXT_SIZE,
  FIELD_ERROR,
  FIELD_IS_FINAL,
  FIELD_STORED,
  INPUT_SIZE,
  LARGE_SIZE,
  LEFT_LARGE,
  MODE_LEAVE_LARGE,
  MODE_RESUME,
  STREAM,
  TO_END,
} from "./protocol";
import { set } from "./result";
import { inputSize, readInput } from "./system";

const FIRST_READ_SIZE = 32 * 1024;

/** A new page of buffer costs about as much as this many bytes read in the smaller size. */
const READS_BEFORE_DOUBLING = 32;

let readSize = FIRST_READ_SIZE;
let fullReads = 0;

let isStream = false;
let isLast = false;
let isResumed = false;
let mayBeLarge = false;
let position: i64 = 0;
let start: i64 = 0;
let limit: i64 = 0;

export function startJob(mode: i32, from: f64, to: f64): void {
  begin(mode);
  isStream = from === STREAM;
  isLast = to === TO_END;
  mayBeLarge = (mode & MODE_LEAVE_LARGE) !== 0;
  start = isStream ? 0 : <i64>from;
  isResumed = (mode & MODE_RESUME) !== 0;
  position = isResumed ? start - CONTEXT_SIZE : start;
  limit = isLast ? i64.MAX_VALUE : <i64>to;
}

/** Reads grow with the work done, since touching the whole buffer would slow a small run. */
function readSome(address: usize, most: i64): i32 {
  const length = readInput(
    address,
    <i32>min<i64>(most, readSize),
    isStream ? STREAM : <f64>position,
  );
  if (length > 0) position += length;
  if (length === readSize && readSize < INPUT_SIZE && ++fullReads % READS_BEFORE_DOUBLING === 0) {
    readSize *= 2;
  }
  return length;
}

function finish(error: i32): bool {
  if (position < start) forget();
  // A range that starts in the middle is merged only if it is whole; the head stands as it is.
  const isFinal = isLast || (position < limit && !isResumed);
  end(isFinal);
  set(FIELD_ERROR, error);
  set(FIELD_STORED, max<i64>(position - start, 0));
  set(FIELD_IS_FINAL, isFinal ? 1 : 0);
  return false;
}

function turnsOutLarge(): bool {
  if (!mayBeLarge || position < INPUT_SIZE) return false;
  mayBeLarge = false;
  return inputSize() >= LARGE_SIZE;
}

/** Reads once and counts what came. Returns whether there is more to do. */
export function step(): bool {
  if (position === limit) return finish(0);
  if (turnsOutLarge()) return finish(LEFT_LARGE);
  const isContext = position < start;
  const length = readSome(INPUT, (isContext ? start : limit) - position);
  if (length <= 0) return finish(-length);
  feed(length);
  if (isContext) forget();
  return true;
}
