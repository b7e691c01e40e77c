// zstd's frames (RFC 8878). The host's library gives nothing from a call that fails, so each call
// gets one whole header, block or checksum: what comes before a fault is then always the same.

import * as Flag from "../../protocol/flag";
import * as Format from "../../protocol/format";
import { INPUT_SIZE } from "../../protocol/limits";
import * as Status from "../../protocol/status";
import { isAsked } from "../../request";
import { refusal } from "../../result";
import { compressedFormatOf, SKIPPABLE_MAGIC, ZSTD_MAGIC } from "../../sniff/packings";
import { decodeZstd, startZstd, zstdContent } from "../../system";
import { LONGEST_UNIT, UNPACKED } from "../layout";
import { setUnpacked } from "../output";
import { available, next, skip } from "../packed";
import { IN_PROGRESS, NEEDS_INPUT } from "../progress";
import { mustRunAlone, UNSTATED } from "../stream";

const BETWEEN = 0;
const SKIPPING = 1;
const BLOCKS = 2;
const CHECKSUM = 3;

const RAW = 0;
const RUN = 1;

let part = BETWEEN;
let skipLeft: u32 = 0;
let hasChecksum = false;
let hasStarted = false;
let statedSize = UNSTATED;
let frameSize: u64 = 0;

export function beginZstd(): void {
  part = BETWEEN;
  hasStarted = false;
}

export function isBetweenFrames(): bool {
  return part === BETWEEN;
}

/** pzstd writes each frame's size in a skippable frame just before it. This recognises that pair. */
export function isAtPzstdFrame(): bool {
  return (
    load<u64>(next()) === (((<u64>4) << 32) | SKIPPABLE_MAGIC) &&
    load<u32>(next(), 12) === ZSTD_MAGIC
  );
}

/**
 * Passes the next `length` bytes to the library. A block unpacks to at most half of the room that it is
 * given.
 */
function pass(length: usize, nextPart: i32): i32 {
  if (available() < length) return NEEDS_INPUT;
  const given = decodeZstd(next(), length, UNPACKED, INPUT_SIZE);
  if (given < 0) return -given;
  setUnpacked(given, <u64>zstdContent());
  frameSize += given;
  skip(length);
  part = nextPart;
  return IN_PROGRESS;
}

function readFrameHeader(): i32 {
  if (available() < 5) return NEEDS_INPUT;
  const descriptor = <u32>load<u8>(next(), 4);
  const isOneSegment = (descriptor & 0x20) !== 0;
  const sizeBytes = descriptor >> 6 === 0 ? <u32>isOneSegment : 1 << (descriptor >> 6);
  const length: usize = (isOneSegment ? 5 : 6) + ((1 << (descriptor & 3)) >> 1) + sizeBytes;
  if (available() < length) return NEEDS_INPUT;
  hasChecksum = (descriptor & 4) !== 0;
  frameSize = 0;
  statedSize = UNSTATED;
  if (sizeBytes > 0) {
    const size = load<u64>(next() + length - sizeBytes) & (<u64>-1 >> (64 - 8 * sizeBytes));
    statedSize = sizeBytes === 2 ? size + 256 : size;
  }
  const code = <u64>load<u8>(next(), 5);
  const window = isOneSegment ? statedSize : (8 + (code & 7)) << (7 + (code >> 3));
  if (mustRunAlone(min(window, statedSize))) return Status.NO_MEMORY;
  const error = hasStarted ? 0 : startZstd();
  if (error !== 0) return error;
  hasStarted = true;
  return pass(length, BLOCKS);
}

function readStart(): i32 {
  // The bytes of a signature that have not come yet are taken to fit.
  const known: u32 = available() < 4 ? (1 << (8 * <u32>available())) - 1 : u32.MAX_VALUE;
  const first = load<u32>(next());
  if (((first ^ ZSTD_MAGIC) & known) === 0) return readFrameHeader();
  if (((first ^ SKIPPABLE_MAGIC) & known) >> 4 === 0) {
    if (available() < 8) return NEEDS_INPUT;
    skipLeft = load<u32>(next(), 4);
    skip(8);
    part = SKIPPING;
    return IN_PROGRESS;
  }
  if (hasStarted) return Status.GARBAGE;
  // Only skippable frames have come so far, and lz4 has those too.
  if (available() < 4) return NEEDS_INPUT;
  return compressedFormatOf(next(), 4) === Format.LZ4 ? refusal(Format.LZ4) : Status.GARBAGE;
}

function skipFrame(): i32 {
  const length = min(<usize>skipLeft, available());
  skip(length);
  skipLeft -= <u32>length;
  if (skipLeft > 0) return NEEDS_INPUT;
  part = BETWEEN;
  return IN_PROGRESS;
}

function readBlock(hasEnded: bool): i32 {
  if (available() < 3) return NEEDS_INPUT;
  const header = load<u32>(next()) & 0xffffff;
  const kind = (header >> 1) & 3;
  const length: usize = 3 + (kind === RUN ? 1 : header >> 3);
  if (length > <usize>LONGEST_UNIT) return Status.DAMAGED;
  // Of a block that is cut off, only a raw one has anything to give.
  if (hasEnded && kind === RAW && available() < length) {
    const status = pass(available(), BLOCKS);
    return status === IN_PROGRESS ? NEEDS_INPUT : status;
  }
  if (available() < length) return NEEDS_INPUT;
  // The library refuses a run of no bytes in an empty frame, which the format allows. So that is rewritten
  // as a raw block of no bytes.
  const isEmptyRun = header >> 1 === RUN;
  if (isEmptyRun) {
    store<u32>(next(), (header & 1) << 8);
    skip(1);
  }
  const isLast = (header & 1) !== 0;
  const status = pass(
    isEmptyRun ? 3 : length,
    isLast ? (hasChecksum ? CHECKSUM : BETWEEN) : BLOCKS,
  );
  // The library also fails to compare the frame's size with the stated one after an empty block, so that is
  // done here.
  return status === IN_PROGRESS && isLast && statedSize !== UNSTATED && frameSize !== statedSize
    ? Status.WRONG_LENGTH
    : status;
}

/** Takes one part of a frame. `hasEnded` means that no more input will come. */
export function unzstd(hasEnded: bool): i32 {
  // bsdtar pads a compressed tar with zeros.
  if (part === BETWEEN && hasStarted && isAsked(Flag.PASS_ON))
    while (available() > 0 && load<u8>(next()) === 0) skip(1);
  if (part === BETWEEN) return hasEnded && available() === 0 ? 0 : readStart();
  if (part === SKIPPING) return skipFrame();
  return part === BLOCKS ? readBlock(hasEnded) : pass(4, BETWEEN);
}
