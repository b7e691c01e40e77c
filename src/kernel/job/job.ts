// Reads a job's bytes and counts them. This loop is in the kernel, not in the hosts, so that it exists once
// and can run on any thread.
//
// Only a read that gives nothing is taken for the end of a file, since network file systems give short
// reads and false sizes.

import { INPUT } from "../memory";
import * as Field from "../protocol/field";
import * as Format from "../protocol/format";
import * as JobField from "../protocol/job-field";
import {
  CONTEXT_SIZE,
  HEAD_SIZE,
  INPUT_SIZE,
  LARGE_SIZE,
  SMALLEST_PAGE,
  SPLIT_SIZE,
} from "../protocol/limits";
import * as Method from "../protocol/method";
import * as Mode from "../protocol/mode";
import { STREAM, TO_END } from "../protocol/position";
import * as Sign from "../protocol/sign";
import * as Status from "../protocol/status";
import * as Task from "../protocol/task";
import { isAsked, requested } from "../request";
import { addSign, detail, refusal, set, systemError } from "../result";
import { compressedFormatOf, isDocument } from "../sniff/packings";
import { isBinary, isSampleFull, SEARCHED_FOR_NUL } from "../sniff/sniff";
import { inputSize, readInput } from "../system";
import { PACKED } from "../unpack/layout";
import { available, BOUNDARY_SIZE, beginPacked, packedEnd, takePacked } from "../unpack/packed";
import { AT_BOUNDARY, IN_PROGRESS } from "../unpack/progress";
import { canSplit, canUnpack } from "../unpack/unpack";
import { hasInnerLayer, isZipEntry } from "./content";
import { begin, end, feed, forget, isSettled } from "./input";
import { beginMembers, firstBoundary, lastBoundary, reportMembers, stepMembers } from "./members";
import {
  beginReading,
  inputEnd,
  NO_LIMIT,
  packedReadSize,
  plainReadSize,
  position,
  readTo,
} from "./reader";

let mode = 0;
// Each of these is true until its question has been answered.
let mayBeBinary = false;
let mayBeLarge = false;
let mayBePacked = false;
let mayBeLayered = false;
let maySkipReading = false;

let isPacked = false;
let start: i64 = 0;
let limit: i64 = 0;

/** It has no signature to wait for. */
function beginDeflate(): void {
  isPacked = true;
  mayBePacked = mayBeLarge = false;
  beginMembers(Format.GZIP, start, limit, false);
}

export function beginJob(): void {
  const from = requested(JobField.FROM);
  const to = requested(JobField.TO);
  const isResumed = isAsked(Task.RESUME);
  mode = <i32>requested(JobField.MODE);
  mayBeBinary = isAsked(Task.SKIP_BINARY);
  mayBeLarge = isAsked(Task.LEAVE_LARGE);
  const method = <i32>requested(JobField.METHOD);
  mayBePacked = (mode & Mode.UNPACK) !== 0 && method !== Method.STORED;
  mayBeLayered = Mode.UNPACK !== 0 && isAsked(Task.FIND_LAYER);
  maySkipReading = (mode & Mode.BY_SIZE) !== 0;
  begin(mode);
  start = from === STREAM ? 0 : from;
  limit = to === TO_END ? NO_LIMIT : to;
  isPacked = isResumed && mayBePacked;
  beginReading(isResumed && !isPacked ? start - CONTEXT_SIZE : start, from === STREAM);
  beginPacked();
  if (isPacked) beginMembers(<i32>requested(JobField.FORMAT), start, limit, false);
  else if (mayBePacked && (method === Method.DEFLATE || method === Method.DEFLATE64))
    beginDeflate();
}

/** Fills in the result. It returns false, which `stepJob` passes on to say that the job is done. */
function report(status: i32, stored: i64, isFinal: bool): bool {
  end(isFinal);
  // A binary file is passed over even if the read that showed this also met a fault.
  const isSkipped = mayBeBinary && (status === Status.OK || isSampleFull()) && isBinary(mode);
  const isLayered = Mode.UNPACK !== 0 && mayBeLayered && hasInnerLayer();
  set(Field.STATUS, isLayered ? Status.LAYERED : isSkipped ? Status.SKIPPED_BINARY : status);
  if (status === Status.SYSTEM_ERROR || status === Status.REFUSED) set(Field.DETAIL, detail);
  set(Field.STORED, stored);
  if (isAsked(Task.TELL_SIZE)) set(Field.STATED_SIZE, <i64>inputSize());
  set(Field.IS_FINAL, isFinal ? 1 : 0);
  return false;
}

export function finish(status: i32): bool {
  if (isPacked) reportMembers();
  if (position < start) forget();
  // A head that comes up short has met the end of the input. A later range that does so is not final: the
  // host drops it, and reads on from its start.
  const isFinal = limit === NO_LIMIT || (position < limit && !isAsked(Task.RESUME));
  return report(status, max<i64>(position - start, 0), isFinal);
}

/** Ends a job whose last read gave nothing, or minus an errno. */
function finishAfterRead(length: i32): bool {
  return finish(length === 0 ? Status.OK : systemError(-length));
}

/** Ends a job whose input is in a format that cannot be unpacked. */
function refuse(format: i32): bool {
  const isForText = format === Format.ZIP && isDocument(PACKED, available());
  const isArchive = mayBeLayered && format === Format.ZIP && !isForText && !isZipEntry();
  mayBeLayered = false;
  const status = isArchive ? Status.LAYERED : mayBeBinary ? Status.SKIPPED_BINARY : refusal(format);
  report(status, position - start, true);
  set(Field.LOOKS_LIKE, format);
  set(Field.SIGNS, isForText ? Sign.DOCUMENT : 0);
  set(Field.UNPACKED_FORMAT, 0);
  return false;
}

function stepPlain(): bool {
  const isContext = position < start;
  const wanted = isAsked(Task.ONLY_TEST_BINARY) ? <i32>SEARCHED_FOR_NUL : plainReadSize();
  const length = readTo(INPUT, <i32>min<i64>(wanted, (isContext ? start : limit) - position));
  if (length <= 0) return finishAfterRead(length);
  feed(length);
  if (isContext) forget();
  return true;
}

function stepPacked(): bool {
  const status = stepMembers();
  if (status === IN_PROGRESS) return true;
  reportMembers();
  if (status === Status.REFUSED) return refuse(detail);
  if (status === AT_BOUNDARY) return report(Status.OK, lastBoundary - firstBoundary, false);
  return report(status, firstBoundary < 0 ? 0 : position - firstBoundary, true);
}

/**
 * Under -z, gathers the first bytes, which may come one at a time, and sees whether they are a compressed
 * format's signature.
 */
function stepSignature(): bool {
  const length = readTo(packedEnd, packedReadSize() - <i32>available());
  if (length > 0) takePacked(length);
  // That many bytes are also enough for any signature.
  if (length > 0 && available() < BOUNDARY_SIZE) return true;
  mayBePacked = false;
  const format = compressedFormatOf(PACKED, available());
  if (format === Format.PLAIN) {
    memory.copy(INPUT, PACKED, available());
    if (available() > 0) feed(available());
    return length > 0 || finishAfterRead(length);
  }
  if (!canUnpack(format)) return refuse(format);
  if (length < 0) return finishAfterRead(length);
  isPacked = true;
  beginMembers(format, start, limit, length === 0);
  // A large file that can be split is left to be counted in ranges. Any other is all this job's.
  if (mayBeLarge && inputEnd() - <f64>start >= SPLIT_SIZE && canSplit())
    return finish(Status.LEFT_LARGE);
  mayBeLarge = false;
  return true;
}

/**
 * Files in /proc and /sys claim a size that is a whole number of pages. Such a size is tested by reading at
 * its end; any other is taken as true.
 */
function isTrueSize(size: i64): bool {
  if (size % SMALLEST_PAGE !== 0) return true;
  const last = readInput(INPUT, 1, <f64>(size - 1));
  // On Windows that read has moved the descriptor's offset, so from here on reads must give their position.
  if (last >= 0) beginReading(position, false);
  return last === 1 && readInput(INPUT, 1, <f64>size) === 0;
}

function stepSize(): bool {
  maySkipReading = false;
  const size = inputSize();
  if (size > f64.MAX_SAFE_INTEGER) return finish(Status.PAST_EXACT);
  if (size <= 0 || !isTrueSize(<i64>size)) return true;
  beginReading(max(start, <i64>size), false);
  set(Field.BYTES, position - start);
  set(Field.CHARS, position - start);
  addSign(Sign.BY_SIZE);
  return finish(Status.OK);
}

/** Does about one read's worth of the job. Returns whether there is more to do. */
export function stepJob(): bool {
  if (Mode.UNPACK !== 0 && mayBeLayered && isSampleFull()) {
    if (hasInnerLayer()) return finish(Status.LAYERED);
    mayBeLayered = false;
  }
  if (mayBeBinary && isSampleFull()) {
    if (isBinary(mode)) return finish(Status.SKIPPED_BINARY);
    if (isAsked(Task.ONLY_TEST_BINARY)) return finish(Status.OK);
    mayBeBinary = false;
  }
  if (mayBeLarge && position - start >= INPUT_SIZE) {
    if (inputEnd() - <f64>start >= LARGE_SIZE) return finish(Status.LEFT_LARGE);
    mayBeLarge = false;
  }
  if (isPacked) return stepPacked();
  // A head goes on until it has seen a table's header, however far down that is.
  if (position === limit && !isSettled()) limit += HEAD_SIZE;
  if (position === limit) return finish(Status.OK);
  if (maySkipReading && !mayBeBinary) return stepSize();
  return mayBePacked ? stepSignature() : stepPlain();
}
