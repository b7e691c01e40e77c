// Reads a job's bytes and counts them. This loop is in the kernel, not in the hosts, so that it exists once
// and can run on any thread.
//
// Only a read that gives nothing is taken for the end of a file, since network file systems give short
// reads and false sizes.

import { INPUT } from "../memory";
import * as Field from "../protocol/field";
import * as Flag from "../protocol/flag";
import * as Format from "../protocol/format";
import * as JobField from "../protocol/job-field";
import {
  CONTEXT_SIZE,
  HEAD_SIZE,
  INPUT_SIZE,
  LARGE_SIZE,
  LEAST_SHARED_GZIP,
  SEARCHED_FOR_NUL,
  SMALLEST_PAGE,
  SPLIT_SIZE,
  TAR_BLOCK,
} from "../protocol/limits";
import * as Method from "../protocol/method";
import * as Mode from "../protocol/mode";
import * as Next from "../protocol/next";
import { STREAM, TO_END } from "../protocol/position";
import * as Role from "../protocol/role";
import * as Sign from "../protocol/sign";
import * as Status from "../protocol/status";
import { hasRole, isAsked, isResumed, requested } from "../request";
import { addSign, detail, refusal, set, systemError } from "../result";
import { packingOf } from "../sniff/formats";
import { isDocument } from "../sniff/packings";
import { isBinary, isSampleFull } from "../sniff/sniff";
import { addToProgress, helpOnOffer, inputSize, readInput } from "../system";
import { PACKED } from "../unpack/layout";
import { available, beginPacked, packedEnd, takePacked } from "../unpack/packed";
import { AT_BOUNDARY, IN_PROGRESS } from "../unpack/progress";
import { canSplit, canUnpack } from "../unpack/unpack";
import { hasInnerLayer, isZipEntry, room } from "./content";
import { begin, end, feed, forget, isSettled } from "./input";
import {
  beginMembers,
  firstBoundary,
  hasBlocks,
  kindOfRest,
  lastBoundary,
  needsInput,
  reportMembers,
  stepMembers,
} from "./members";
import {
  beginReading,
  inputEnd,
  NO_LIMIT,
  packedReadSize,
  plainReadSize,
  position,
  readFrom,
  readTo,
  shownByProgram,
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

/** Whether the job counts toward the progress figure, and for how many bytes so far. */
let isShown = false;
let shown: i64 = 0;

/** Says how far the job has got. The bytes before its first member are another job's, and so is an input that it gives up. */
export function showProgress(): void {
  const first = isPacked ? firstBoundary : start;
  const howFar = isShown && first >= 0 ? max<i64>(position - first - shownByProgram, 0) : 0;
  if (howFar !== shown) addToProgress(<f64>(howFar - shown));
  shown = howFar;
}

/** It has no signature to wait for. */
function beginDeflate(): void {
  isPacked = true;
  mayBePacked = false;
  beginMembers(Format.GZIP, start, limit, false);
}

export function beginJob(): void {
  const from = requested(JobField.FROM);
  const to = requested(JobField.TO);
  mode = <i32>requested(JobField.MODE);
  mayBeBinary = isAsked(Flag.SKIP_BINARY);
  mayBeLarge = isAsked(Flag.LEAVE_LARGE);
  const method = <i32>requested(JobField.METHOD);
  mayBePacked = (mode & Mode.UNPACK) !== 0 && method !== Method.STORED;
  mayBeLayered = isAsked(Flag.FIND_PACKING | Flag.FIND_ARCHIVE);
  maySkipReading = (mode & Mode.BY_SIZE) !== 0;
  begin(mode);
  start = from === STREAM ? 0 : from;
  limit = to === TO_END ? NO_LIMIT : to;
  isPacked = isResumed() && mayBePacked;
  beginReading(hasRole(Role.PLAIN_RANGE) ? start - CONTEXT_SIZE : start);
  beginPacked();
  isShown = !isAsked(Flag.UNSHOWN);
  shown = 0;
  if (isPacked) beginMembers(<i32>requested(JobField.FORMAT), start, limit, false);
  else if (mayBePacked && (method === Method.DEFLATE || method === Method.DEFLATE64))
    beginDeflate();
}

/** Fills in the result. It returns false, which `stepJob` passes on to say that the job is done. */
function setResult(status: i32, stored: i64, next: i32): bool {
  end(next < Next.PLAIN_RANGES);
  set(Field.STATUS, room < 0 ? Status.NO_MEMORY : status);
  if (status === Status.SYSTEM_ERROR || status === Status.REFUSED) set(Field.DETAIL, detail);
  set(Field.NEXT, next);
  set(Field.STORED, stored);
  if (isAsked(Flag.TELL_SIZE)) set(Field.STATED_SIZE, <i64>inputSize());
  return false;
}

/** Ends a job that leaves its input to be dealt with in another way. */
export function giveUp(next: i32): bool {
  if (isPacked) reportMembers();
  if (next === Next.SPLIT) isShown = false;
  return setResult(Status.OK, position - start, next);
}

/** The input may have ended before its sample was full, so the questions about that are asked here too. */
function report(status: i32, stored: i64, next: i32): bool {
  if (mayBeLayered && hasInnerLayer()) return giveUp(Next.OPEN_LAYER);
  // A binary file is passed over even if the read that showed this also met a fault.
  if (mayBeBinary && (status === Status.OK || isSampleFull()) && isBinary(mode))
    return giveUp(Next.SKIP);
  return setResult(status, stored, next);
}

export function finish(status: i32): bool {
  if (isPacked) reportMembers();
  if (position < start) forget();
  // A head that comes up short has met the end of the input. A later range that does so is dropped, and the
  // program reads on from its start.
  const isFinal = limit === NO_LIMIT || (position < limit && !isResumed());
  return report(status, max<i64>(position - start, 0), isFinal ? Next.NOTHING : Next.PLAIN_RANGES);
}

/** Ends a job whose last read gave nothing, or minus an errno. */
function finishAfterRead(length: i32): bool {
  return finish(length === 0 ? Status.OK : systemError(-length));
}

/** Ends a job whose input cannot be unpacked. A zip can be entered instead, unless the program takes it for a document. */
function refuse(format: i32): bool {
  const isForText = format === Format.ZIP && isDocument(PACKED, available());
  const isArchive = isAsked(Flag.FIND_ARCHIVE) && format === Format.ZIP && !isZipEntry();
  if (mayBeBinary && !isArchive) giveUp(Next.SKIP);
  else setResult(refusal(format), position - start, isArchive ? Next.OPEN_LAYER : Next.NOTHING);
  set(Field.LOOKS_LIKE, format);
  set(Field.SIGNS, isForText ? Sign.DOCUMENT : 0);
  set(Field.UNPACKED_FORMAT, 0);
  return false;
}

function stepPlain(): bool {
  const isContext = position < start;
  const wanted = hasRole(Role.TEST) ? SEARCHED_FOR_NUL : plainReadSize();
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
  if (status === AT_BOUNDARY) return report(Status.OK, lastBoundary - firstBoundary, kindOfRest());
  return report(status, firstBoundary < 0 ? 0 : position - firstBoundary, Next.NOTHING);
}

/**
 * Under -z, gathers the first bytes, which may come one at a time, and sees whether they are a compressed
 * format's signature.
 */
function stepSignature(): bool {
  const length = readTo(packedEnd, packedReadSize() - <i32>available());
  if (length > 0) takePacked(length);
  if (length > 0 && available() < <usize>TAR_BLOCK) return true;
  mayBePacked = false;
  const format = packingOf(PACKED, available());
  if (format === Format.PLAIN) {
    memory.copy(INPUT, PACKED, available());
    if (available() > 0) feed(available());
    return length > 0 || finishAfterRead(length);
  }
  if (!canUnpack(format)) return refuse(format);
  if (length < 0) return finishAfterRead(length);
  isPacked = true;
  beginMembers(format, start, limit, length === 0);
  // A large file that can be split is left to be counted in ranges. Any other is this job's, unless help comes.
  const isLeft = mayBeLarge && inputEnd() - <f64>start >= SPLIT_SIZE && canSplit();
  return isLeft ? giveUp(Next.SPLIT) : true;
}

/**
 * Files in /proc and /sys claim a size that is a whole number of pages. Such a size is tested by reading at
 * its end; any other is taken as true.
 */
function isTrueSize(size: i64): bool {
  if (size % SMALLEST_PAGE !== 0) return true;
  const last = readInput(INPUT, 1, <f64>(size - 1));
  // On Windows that read has moved the descriptor's offset, so from here on reads must give their position.
  if (last >= 0) readFrom(position);
  return last === 1 && readInput(INPUT, 1, <f64>size) === 0;
}

function stepSize(): bool {
  maySkipReading = false;
  const size = inputSize();
  if (size > f64.MAX_SAFE_INTEGER) return finish(Status.PAST_EXACT);
  if (size <= 0 || !isTrueSize(<i64>size)) return true;
  readFrom(max(start, <i64>size));
  set(Field.BYTES, position - start);
  set(Field.CHARS, position - start);
  addSign(Sign.BY_SIZE);
  isShown = false;
  return finish(Status.OK);
}

function isBetterSplit(): bool {
  const size = inputEnd() - <f64>start;
  if (!isPacked) return size >= LARGE_SIZE;
  return (
    hasBlocks() && size >= LEAST_SHARED_GZIP && 100 * <f64>(position - start) < helpOnOffer() * size
  );
}

/** A step gives INPUT_SIZE bytes at most, and reads once at most. So a job can always stop in time between two. */
function mustPause(): bool {
  if (isAsked(Flag.PASS_ON) && room < INPUT_SIZE) return true;
  return (needsInput || !isPacked) && position > 0 && position === requested(JobField.FED_UP_TO);
}

function pause(): bool {
  if (isPacked) reportMembers();
  set(Field.NEXT, Next.PAUSED);
  set(Field.STORED, position - start);
  return false;
}

/** Does about one read's worth of the job. Returns whether there is more to do. */
export function stepJob(): bool {
  if (isAsked(Flag.PAUSES) && mustPause()) return pause();
  if (room < 0) return finish(Status.NO_MEMORY);
  if (mayBeLayered && isSampleFull()) {
    if (hasInnerLayer()) return giveUp(Next.OPEN_LAYER);
    mayBeLayered = false;
  }
  if (mayBeBinary && isSampleFull()) {
    if (isBinary(mode)) return giveUp(Next.SKIP);
    mayBeBinary = false;
  }
  if (hasRole(Role.TEST) && isSampleFull()) return finish(Status.OK);
  if (mayBeLarge && (isPacked ? helpOnOffer() > 0 : position - start >= INPUT_SIZE)) {
    if (isBetterSplit()) return giveUp(Next.SPLIT);
    mayBeLarge = false;
  }
  if (isPacked) return stepPacked();
  // A head goes on until it has seen a table's header, however far down that is.
  if (position === limit && !isSettled()) limit += HEAD_SIZE;
  if (position === limit) return finish(Status.OK);
  if (maySkipReading && !mayBeBinary) return stepSize();
  return mayBePacked ? stepSignature() : stepPlain();
}
