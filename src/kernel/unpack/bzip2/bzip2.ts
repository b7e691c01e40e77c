// bzip2's streams and blocks. It accepts and refuses what libbz2 1.0.8 does.

import { reserveHeap } from "../../heap";
import * as Status from "../../protocol/status";
import { BZIP2_BLOCK, BZIP2_END, BZIP2_MAGIC } from "../../sniff/packings";
import { BLOCK, maskOf } from "../../vector/blocks";
import { UNPACKED } from "../layout";
import { unpacked } from "../output";
import { available, BOUNDARY_SIZE, cursor, moveTo, next, skip } from "../packed";
import { BLOCK_ENDED, IN_PROGRESS, NEEDS_INPUT } from "../progress";
import { setting, useSetting } from "../stream";
import { checkSummary, digest, extendDigest } from "../summary";
import { hasBits, takeBits, topBitsAt } from "./bits";
import { mirroredCrc, reversed } from "./checksum";
import { readAlphabet, readCodes } from "./codes";
import { beginColumn, columnLength, decodeColumn } from "./column";
import { HEAP_BYTES, HEAP_LANES, HEAP_LANES_EXTENT, LEVEL_BYTES } from "./layout";
import { unrandomise } from "./randomised";
import { beginRuns, expandRuns } from "./runs";
import { unsort } from "./unsort";

// The parts of a stream, in order.
const BEFORE_STREAM = 0;
const BETWEEN = 1;
const ALPHABET = 2;
const CODES = 3;
const COLUMN = 4;
const RUNS = 5;

const MARK_BITS = 48;

let part = BEFORE_STREAM;
let heap: u64 = 0;
let isRandomised = false;
let origin: u32 = 0;
let statedCrc: u32 = 0;
let crc: u32 = 0;

export function beginBzip2(isResumed: bool): void {
  part = isResumed ? BETWEEN : BEFORE_STREAM;
}

export function isBetweenBzip2Blocks(): bool {
  return part === BETWEEN;
}

function markAt(bit: usize): u64 {
  return topBitsAt(bit) >> (64 - MARK_BITS);
}

export function isAtBzip2Block(): bool {
  return markAt(cursor) === BZIP2_BLOCK;
}

/**
 * A block can start at any bit. For each of the eight shifts, this looks for two whole bytes of the mark,
 * and then tests each candidate in full. Two marks cannot start within one byte, so a byte's offset is
 * enough to name a boundary.
 */
export function skipToBzip2Block(): void {
  while (available() >= BOUNDARY_SIZE) {
    const start = next();
    const length = min<usize>(BLOCK, available() - BOUNDARY_SIZE + 1);
    let candidates: u64 = 0;
    for (let shift = 0; shift < 8; shift++) {
      const whole = <i32>(BZIP2_BLOCK >> (24 + shift));
      candidates |= maskOf(start + 1, (whole >> 8) & 0xff) & maskOf(start + 2, whole & 0xff);
    }
    for (; candidates !== 0 && <usize>ctz(candidates) < length; candidates &= candidates - 1) {
      const first = (start + <usize>ctz(candidates)) * 8;
      for (let bit = first; bit < first + 8; bit++) {
        if (markAt(bit) !== BZIP2_BLOCK) continue;
        moveTo(bit);
        return;
      }
    }
    skip(length);
  }
}

/** After a stream come zeros, another stream, or nothing. */
function readStart(hasEnded: bool): i32 {
  while (available() > 0 && load<u8>(next()) === 0) skip(1);
  if (available() === 0 && hasEnded) return 0;
  const known: u32 = (1 << (8 * <u32>min<usize>(available(), 3))) - 1;
  if ((load<u32>(next()) ^ BZIP2_MAGIC) & known) return Status.GARBAGE;
  if (available() < 4) return NEEDS_INPUT;
  const level = <u32>load<u8>(next(), 3) - 0x30;
  if (level < 1 || level > 9) return Status.GARBAGE;
  useSetting(level);
  skip(4);
  part = BETWEEN;
  return IN_PROGRESS;
}

function readMark(): i32 {
  if (!hasBits(MARK_BITS)) return NEEDS_INPUT;
  const isEnd = markAt(cursor) === BZIP2_END;
  if (!isEnd && !isAtBzip2Block()) return Status.DAMAGED;
  if (!hasBits(MARK_BITS + (isEnd ? 32 : 32 + 1 + 24))) return NEEDS_INPUT;
  moveTo(cursor + MARK_BITS);
  statedCrc = takeBits(32);
  if (isEnd) {
    moveTo((cursor + 7) & ~7);
    part = BEFORE_STREAM;
    return checkSummary(statedCrc) ? IN_PROGRESS : Status.BAD_CHECKSUM;
  }
  isRandomised = takeBits(1) !== 0;
  origin = takeBits(24);
  part = ALPHABET;
  heap = reserveHeap(HEAP_LANES + HEAP_LANES_EXTENT);
  return heap === 0 ? Status.NO_MEMORY : IN_PROGRESS;
}

function readColumn(hasEnded: bool): i32 {
  const status = decodeColumn(heap + HEAP_BYTES, setting * LEVEL_BYTES, hasEnded);
  if (status !== BLOCK_ENDED) return status;
  if (origin >= columnLength) return Status.DAMAGED;
  unsort(heap, columnLength, origin);
  if (isRandomised) unrandomise(heap + HEAP_BYTES, columnLength);
  beginRuns(heap + HEAP_BYTES, columnLength);
  crc = 0;
  part = RUNS;
  return IN_PROGRESS;
}

function readRuns(wanted: usize): i32 {
  const status = expandRuns(wanted);
  crc = mirroredCrc(crc, UNPACKED, unpacked);
  if (status !== BLOCK_ENDED) return status;
  extendDigest(rotl<u32>(digest, 1) ^ statedCrc, 1);
  part = BETWEEN;
  return reversed(crc) === statedCrc ? IN_PROGRESS : Status.BAD_CHECKSUM;
}

/** Takes one part of a stream. */
export function unbzip2(wanted: usize, hasEnded: bool): i32 {
  if (part === BEFORE_STREAM) return readStart(hasEnded);
  if (part === BETWEEN) return readMark();
  if (part === COLUMN) return readColumn(hasEnded);
  if (part === RUNS) return readRuns(wanted);
  const status = part === ALPHABET ? readAlphabet() : readCodes();
  if (status !== IN_PROGRESS) return status;
  part = part === ALPHABET ? CODES : COLUMN;
  if (part === COLUMN) beginColumn();
  return IN_PROGRESS;
}
