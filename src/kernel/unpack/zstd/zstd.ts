// zstd's frames (RFC 8878). The host's library gives nothing from a call that fails, so each call
// gets one whole header, block or checksum: what comes before a fault is then always the same.

import { DAMAGED, GARBAGE, INPUT_SIZE, LZ4, REFUSED } from "../../protocol";
import { packingOf, SKIPPABLE_MAGIC, ZSTD_MAGIC } from "../../sniff/packings";
import { decodeZstd, startZstd } from "../../system";
import { LONGEST_UNIT, UNPACKED } from "../layout";
import { give } from "../output";
import { available, next, skip } from "../packed";
import { GOING, HUNGRY } from "../status";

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

export function beginZstd(): void {
  part = BETWEEN;
  hasStarted = false;
}

export function isBetweenFrames(): bool {
  return part === BETWEEN;
}

/** Looks at sixteen bytes: a skippable frame with the next frame's size, and that frame's start. */
export function isPzstdHeader(at: usize): bool {
  return load<u64>(at) === (((<u64>4) << 32) | SKIPPABLE_MAGIC) && load<u32>(at, 12) === ZSTD_MAGIC;
}

/** A block holds at most half of the room that it is given. */
function pass(length: usize, nextPart: i32): i32 {
  if (available() < length) return HUNGRY;
  const given = decodeZstd(next(), length, UNPACKED, INPUT_SIZE);
  if (given < 0) return -given;
  give(given);
  skip(length);
  part = nextPart;
  return GOING;
}

function headerSize(descriptor: u32): usize {
  const isOneSegment = (descriptor & 0x20) !== 0;
  const contentSize = descriptor >> 6 === 0 ? <u32>isOneSegment : 1 << (descriptor >> 6);
  return (isOneSegment ? 5 : 6) + ((1 << (descriptor & 3)) >> 1) + contentSize;
}

function readStart(): i32 {
  // The bytes of a signature that have not come yet are taken to fit.
  const known: u32 = available() < 4 ? (1 << (8 * <u32>available())) - 1 : u32.MAX_VALUE;
  const first = load<u32>(next());
  if (((first ^ ZSTD_MAGIC) & known) === 0) {
    if (available() < 5) return HUNGRY;
    const error = hasStarted ? 0 : startZstd();
    if (error !== 0) return error;
    hasStarted = true;
    const descriptor = <u32>load<u8>(next(), 4);
    hasChecksum = (descriptor & 4) !== 0;
    return pass(headerSize(descriptor), BLOCKS);
  }
  if (((first ^ SKIPPABLE_MAGIC) & known) >> 4 === 0) {
    if (available() < 8) return HUNGRY;
    skipLeft = load<u32>(next(), 4);
    skip(8);
    part = SKIPPING;
    return GOING;
  }
  if (hasStarted) return GARBAGE;
  // Only skippable frames have come so far, and lz4 has those too.
  if (available() < 4) return HUNGRY;
  return packingOf(next(), 4) === LZ4 ? REFUSED + LZ4 : GARBAGE;
}

function skipFrame(): i32 {
  const length = min(<usize>skipLeft, available());
  skip(length);
  skipLeft -= <u32>length;
  if (skipLeft > 0) return HUNGRY;
  part = BETWEEN;
  return GOING;
}

function readBlock(hasEnded: bool): i32 {
  if (available() < 3) return HUNGRY;
  const header = load<u32>(next()) & 0xffffff;
  const kind = (header >> 1) & 3;
  const length: usize = 3 + (kind === RUN ? 1 : header >> 3);
  if (length > <usize>LONGEST_UNIT) return DAMAGED;
  // Of a block that is cut off, only a raw one has anything to give.
  if (hasEnded && kind === RAW && available() < length) {
    const status = pass(available(), BLOCKS);
    return status === GOING ? HUNGRY : status;
  }
  return pass(length, header & 1 ? (hasChecksum ? CHECKSUM : BETWEEN) : BLOCKS);
}

/** Takes one part of a frame. `hasEnded` means that no more input will come. */
export function unzstd(hasEnded: bool): i32 {
  if (part === BETWEEN) return readStart();
  if (part === SKIPPING) return skipFrame();
  return part === BLOCKS ? readBlock(hasEnded) : pass(4, BETWEEN);
}
