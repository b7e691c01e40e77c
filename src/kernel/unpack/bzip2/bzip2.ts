// bzip2's streams and blocks. It accepts and refuses what libbz2 1.0.8 does, but for randomised blocks.

import { reserveFar } from "../../heap";
import * as Failure from "../../protocol/failure";
import * as Format from "../../protocol/format";
import { BZIP2_BLOCK, BZIP2_END, BZIP2_MAGIC } from "../../sniff/packings";
import { BLOCK, maskOf } from "../../vector/blocks";
import { UNPACKED } from "../layout";
import { unpacked } from "../output";
import { available, BOUNDARY_SIZE, cursor, moveTo, next, skip } from "../packed";
import { BLOCK_ENDED, GOING, HUNGRY } from "../status";
import { setting, useSetting } from "../stream";
import { addLink, closeChain } from "../summary";
import { hasBits, takeBits, topBitsAt } from "./bits";
import { mirroredCrc, reversed } from "./checksum";
import { readAlphabet, readCodes } from "./codes";
import { beginColumn, columnLength, decodeColumn } from "./column";
import { FAR_BYTES, FAR_LANES, FAR_LANES_EXTENT, LEVEL_BYTES } from "./layout";
import { beginRuns, spellRuns } from "./runs";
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
let far: u64 = 0;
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

/** A block starts at any bit. Its mark cannot overlap itself within a byte, so the byte is enough to name it. */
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
  if ((load<u32>(next()) ^ BZIP2_MAGIC) & known) return Failure.GARBAGE;
  if (available() < 4) return HUNGRY;
  const level = <u32>load<u8>(next(), 3) - 0x30;
  if (level < 1 || level > 9) return Failure.GARBAGE;
  useSetting(level);
  skip(4);
  part = BETWEEN;
  return GOING;
}

function readMark(): i32 {
  if (!hasBits(MARK_BITS)) return HUNGRY;
  const isEnd = markAt(cursor) === BZIP2_END;
  if (!isEnd && !isAtBzip2Block()) return Failure.DAMAGED;
  if (!hasBits(MARK_BITS + (isEnd ? 32 : 32 + 1 + 24))) return HUNGRY;
  moveTo(cursor + MARK_BITS);
  statedCrc = takeBits(32);
  if (isEnd) {
    moveTo((cursor + 7) & ~7);
    part = BEFORE_STREAM;
    return closeChain(statedCrc, -1) ? GOING : Failure.BAD_CHECKSUM;
  }
  if (takeBits(1) !== 0) return Failure.REFUSED + Format.BZIP2;
  origin = takeBits(24);
  part = ALPHABET;
  far = reserveFar(FAR_LANES + FAR_LANES_EXTENT);
  return far === 0 ? Failure.NO_MEMORY : GOING;
}

function readColumn(hasEnded: bool): i32 {
  const status = decodeColumn(far + FAR_BYTES, setting * LEVEL_BYTES, hasEnded);
  if (status !== BLOCK_ENDED) return status;
  if (origin >= columnLength) return Failure.DAMAGED;
  unsort(far, columnLength, origin);
  beginRuns(far + FAR_BYTES, columnLength);
  crc = 0;
  part = RUNS;
  return GOING;
}

function readRuns(wanted: usize): i32 {
  const status = spellRuns(wanted);
  crc = mirroredCrc(crc, UNPACKED, unpacked);
  if (status !== BLOCK_ENDED) return status;
  addLink(statedCrc);
  part = BETWEEN;
  return reversed(crc) === statedCrc ? GOING : Failure.BAD_CHECKSUM;
}

/** Takes one part of a stream. */
export function unbzip2(wanted: usize, hasEnded: bool): i32 {
  if (part === BEFORE_STREAM) return readStart(hasEnded);
  if (part === BETWEEN) return readMark();
  if (part === COLUMN) return readColumn(hasEnded);
  if (part === RUNS) return readRuns(wanted);
  const status = part === ALPHABET ? readAlphabet() : readCodes();
  if (status !== GOING) return status;
  part = part === ALPHABET ? CODES : COLUMN;
  if (part === COLUMN) beginColumn();
  return GOING;
}
