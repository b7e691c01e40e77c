// Reads a job's bytes and counts them. This loop is in the kernel, not in the hosts, so that it exists once
// and can run on any thread.
//
// Only a read that gives nothing is taken for the end of a file, since network file systems give short
// reads and false sizes.

import { INPUT } from "../memory";
import * as Failure from "../protocol/failure";
import * as Field from "../protocol/field";
import * as Format from "../protocol/format";
import * as JobField from "../protocol/job-field";
import { CONTEXT_SIZE, HEAD_SIZE, INPUT_SIZE, LARGE_SIZE, SPLIT_SIZE } from "../protocol/limits";
import * as Mode from "../protocol/mode";
import { STREAM, TO_END } from "../protocol/position";
import * as Sign from "../protocol/sign";
import { requested } from "../request";
import { addSign, set } from "../result";
import { compressedFormatOf, isDocument } from "../sniff/packings";
import { isBinary, isSampleFull, SEARCHED_FOR_NUL } from "../sniff/sniff";
import { inputSize, readInput } from "../system";
import { PACKED, READ_SIZE } from "../unpack/layout";
import { available, BOUNDARY_SIZE, beginPacked, packedEnd, takePacked } from "../unpack/packed";
import { AT_BOUNDARY, IN_PROGRESS } from "../unpack/status";
import { canSplit, canUnpack } from "../unpack/unpack";
import { begin, end, feed, forget, isSettled } from "./input";
import { beginMembers, firstBoundary, lastBoundary, reportMembers, stepMembers } from "./members";
import { beginReading, NO_LIMIT, position, readTo } from "./reader";

const FIRST_READ_SIZE = 32 * 1024;

/**
 * The read size doubles after this many full reads. By then, the reads saved would have paid for the page
 * faults of the larger buffer.
 */
const READS_BEFORE_DOUBLING = 32;

const PAGE_SIZE = 4096;

let readSize = FIRST_READ_SIZE;
let fullReads = 0;

/**
 * The job's mode. A flag that asks a question, such as "is it binary?", is cleared here once that is
 * answered.
 */
let mode = 0;
let isPacked = false;
let start: i64 = 0;
let limit: i64 = 0;

export function startJob(): void {
  const from = requested(JobField.FROM);
  const to = requested(JobField.TO);
  mode = <i32>requested(JobField.MODE);
  begin(mode);
  start = from === STREAM ? 0 : from;
  limit = to === TO_END ? NO_LIMIT : to;
  isPacked = (mode & Mode.RESUME) !== 0 && (mode & Mode.UNPACK) !== 0;
  beginReading(mode & Mode.RESUME && !isPacked ? start - CONTEXT_SIZE : start, from === STREAM);
  beginPacked();
  if (isPacked) beginMembers(<i32>requested(JobField.FORMAT), mode, start, limit, false);
}

/** Fills in the result. It returns false, which `step` passes on to say that the job is done. */
function report(error: i32, stored: i64, isFinal: bool): bool {
  end(isFinal);
  // A binary file is passed over even if the read that showed this also met a fault.
  const isSkipped = mode & Mode.SKIP_BINARY && (error === 0 || isSampleFull()) && isBinary(mode);
  set(Field.ERROR, isSkipped ? Failure.SKIPPED_BINARY : error);
  set(Field.STORED, stored);
  if (mode & Mode.TELL_SIZE) set(Field.STATED_SIZE, <i64>inputSize());
  set(Field.IS_FINAL, isFinal ? 1 : 0);
  return false;
}

function finish(error: i32): bool {
  if (isPacked) reportMembers();
  if (position < start) forget();
  // A head that comes up short has met the end of the input. A later range that does so is not final: the
  // host drops it, and reads on from its start.
  const isFinal = limit === NO_LIMIT || (position < limit && !(mode & Mode.RESUME));
  return report(error, max<i64>(position - start, 0), isFinal);
}

/** Ends a job whose input is in a format that cannot be unpacked. */
function refuse(format: i32): bool {
  report(
    mode & Mode.SKIP_BINARY ? Failure.SKIPPED_BINARY : Failure.REFUSED + format,
    position - start,
    true,
  );
  set(Field.LOOKS_LIKE, format);
  set(Field.SIGNS, format === Format.ZIP && isDocument(PACKED, available()) ? Sign.DOCUMENT : 0);
  set(Field.UNPACKED_FORMAT, 0);
  return false;
}

/** Reads grow with the work done, since touching the whole buffer would slow a small run. */
function stepPlain(): bool {
  const isContext = position < start;
  const wanted = mode & Mode.ONLY_TEST_BINARY ? <i32>SEARCHED_FOR_NUL : readSize;
  const length = readTo(INPUT, <i32>min<i64>(wanted, (isContext ? start : limit) - position));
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
  if (status === IN_PROGRESS) return true;
  reportMembers();
  if (status > Failure.REFUSED) return refuse(status - Failure.REFUSED);
  if (status === AT_BOUNDARY) return report(0, lastBoundary - firstBoundary, false);
  return report(status, firstBoundary < 0 ? 0 : position - firstBoundary, true);
}

/**
 * Under -z, gathers the first bytes, which may come one at a time, and sees whether they are a compressed
 * format's signature.
 */
function stepSignature(): bool {
  const length = readTo(packedEnd, READ_SIZE - <i32>available());
  if (length > 0) takePacked(length);
  // That many bytes are also enough for any signature.
  if (length > 0 && available() < BOUNDARY_SIZE) return true;
  mode &= ~Mode.UNPACK;
  const format = compressedFormatOf(PACKED, available());
  if (format === Format.PLAIN) {
    memory.copy(INPUT, PACKED, available());
    if (available() > 0) feed(available());
    return length > 0 || finish(-length);
  }
  if (!canUnpack(format)) return refuse(format);
  if (length < 0) return finish(-length);
  isPacked = true;
  beginMembers(format, mode, start, limit, length === 0);
  // A large file that can be split is left to be counted in ranges. Any other is all this job's.
  if (mode & Mode.LEAVE_LARGE && inputSize() >= SPLIT_SIZE && canSplit())
    return finish(Failure.LEFT_LARGE);
  mode &= ~Mode.LEAVE_LARGE;
  return true;
}

/**
 * Files in /proc and /sys claim a size that is a whole number of pages. Such a size is tested by reading at
 * its end; any other is taken as true.
 */
function isTrueSize(size: i64): bool {
  if (size % PAGE_SIZE !== 0) return true;
  const last = readInput(INPUT, 1, <f64>(size - 1));
  // On Windows that read has moved the descriptor's offset, so from here on reads must give their position.
  if (last >= 0) beginReading(position, false);
  return last === 1 && readInput(INPUT, 1, <f64>size) === 0;
}

function stepSize(): bool {
  mode &= ~Mode.BY_SIZE;
  const size = inputSize();
  if (size > f64.MAX_SAFE_INTEGER) return finish(Failure.PAST_EXACT);
  if (size <= 0 || !isTrueSize(<i64>size)) return true;
  beginReading(max(start, <i64>size), false);
  set(Field.BYTES, position - start);
  set(Field.CHARS, position - start);
  addSign(Sign.BY_SIZE);
  return finish(0);
}

/** Does about one read's worth of the job. Returns whether there is more to do. */
export function step(): bool {
  if (mode & Mode.SKIP_BINARY && isSampleFull()) {
    if (isBinary(mode)) return finish(Failure.SKIPPED_BINARY);
    if (mode & Mode.ONLY_TEST_BINARY) return finish(0);
    mode &= ~Mode.SKIP_BINARY;
  }
  if (mode & Mode.LEAVE_LARGE && position >= INPUT_SIZE) {
    if (inputSize() >= LARGE_SIZE) return finish(Failure.LEFT_LARGE);
    mode &= ~Mode.LEAVE_LARGE;
  }
  if (isPacked) return stepPacked();
  // A head goes on until it has seen a table's header, however far down that is.
  if (position === limit && !isSettled()) limit += HEAD_SIZE;
  if (position === limit) return finish(0);
  if (mode & Mode.BY_SIZE && !(mode & Mode.SKIP_BINARY)) return stepSize();
  return mode & Mode.UNPACK ? stepSignature() : stepPlain();
}
