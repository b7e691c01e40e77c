// gzip's CRC-32 (RFC 1952, 8). A long text is first reduced to a short one with the same remainder.

import {
  crcOfWord,
  hasCrcInstruction,
  lanes,
  multipliesCarryless,
  read,
  write,
  xor,
} from "../vector/vector";
import { fold, ownFactors } from "./fold";
import {
  CRC_FACTORS,
  CRC_PIECE,
  CRC_REACH,
  CRC_SCRATCH,
  CRC_TABLE,
  CRC_TABLE_SIZE,
} from "./layout";

/** The polynomial, with its highest power in the lowest bit. Every remainder here is written that way. */
const POLYNOMIAL: u32 = 0xedb88320;
const ONE: u32 = 0x80000000;

let isPrepared = false;

function timesPowerOfX(start: u32, power: i32): u32 {
  let product = start;
  for (let step = 0; step < power; step++) product = (product >> 1) ^ (POLYNOMIAL & -(product & 1));
  return product;
}

/**
 * Stores the two factors that move the halves of a 16-byte piece `distance` bytes further on, without
 * changing the remainder.
 */
function storeFactors(at: usize, distance: i32): void {
  store<u64>(at, (<u64>timesPowerOfX(ONE, 8 * distance + 32)) << 1);
  store<u64>(at, (<u64>timesPowerOfX(ONE, 8 * distance - 32)) << 1, 8);
}

function remainderOf(byte: u32, bytesAfter: u32): u32 {
  return load<u32>(CRC_TABLE + 4 * (256 * bytesAfter + (byte & 0xff)));
}

function afterByte(state: u32, byte: u32): u32 {
  return (state >> 8) ^ remainderOf(state ^ byte, 0);
}

function remainderOfFour(bytes: u32, bytesAfter: u32): u32 {
  const front = remainderOf(bytes, bytesAfter + 3) ^ remainderOf(bytes >> 8, bytesAfter + 2);
  return front ^ remainderOf(bytes >> 16, bytesAfter + 1) ^ remainderOf(bytes >> 24, bytesAfter);
}

function afterWord(state: u32, word: u64): u32 {
  if (hasCrcInstruction()) return crcOfWord(state, word);
  return remainderOfFour(<u32>(word >> 32), 0) ^ remainderOfFour(state ^ <u32>word, 4);
}

function prepare(): void {
  for (let byte: u32 = 0; byte < 256; byte++)
    store<u32>(CRC_TABLE + 4 * byte, timesPowerOfX(byte, 8));
  // Each further table is for a byte with one more after it.
  for (let at = CRC_TABLE + 4 * 256; at < CRC_TABLE + CRC_TABLE_SIZE; at += 4) {
    store<u32>(at, afterByte(load<u32>(at - 4 * 256), 0));
  }
  isPrepared = true;
}

function byMultiplying(state: u32, start: usize, end: usize): u32 {
  const factors = ownFactors(CRC_FACTORS);
  if (load<u64>(factors) === 0) {
    storeFactors(factors, 4 * lanes());
    storeFactors(factors + 16, lanes());
  }
  fold(state, start, end, factors);
  return stepThrough(0, CRC_SCRATCH, CRC_SCRATCH + lanes());
}

function stepThrough(initial: u32, start: usize, end: usize): u32 {
  let state = initial;
  let at = start;
  for (; at + 8 <= end; at += 8) state = afterWord(state, load<u64>(at));
  for (; at < end; at++) state = afterByte(state, load<u8>(at));
  return state;
}

/**
 * Writes to `to` the text at `from`, plus what earlier pieces have moved onto it, which is in the scratch
 * buffer.
 */
function addMoved(to: usize, from: usize, length: usize): void {
  for (let at: usize = 0; at < length; at += lanes()) {
    const moved = CRC_SCRATCH + at;
    const far = xor(read(moved, 0), read(moved, 16 * 89));
    const near = xor(read(moved, 16 * 117), read(moved, 16 * 155));
    write(to + at, 0, xor(xor(far, near), read(from + at, 0)));
  }
}

/**
 * The CRC of a long text where there is no carry-less multiplication. It needs whole vectors, and more than
 * CRC_REACH bytes.
 *
 * gzip's polynomial divides x^300 + x^155 + x^117 + x^89 + 1, and so it divides the 128th power of that
 * too. This means that a piece of sixteen bytes can be dropped, if it is added at four places further on.
 * That takes nothing but exclusive or, and leaves a short tail for the tables.
 */
function byAdding(state: u32, start: usize, end: usize): u32 {
  const fresh = CRC_SCRATCH + CRC_REACH;
  const tail = end - CRC_REACH;
  memory.fill(CRC_SCRATCH, 0, CRC_REACH);
  store<u32>(CRC_SCRATCH, state);
  for (let at = start; at < tail; at += CRC_PIECE) {
    const length = min<usize>(CRC_PIECE, tail - at);
    addMoved(fresh, at, length);
    memory.copy(CRC_SCRATCH, CRC_SCRATCH + length, CRC_REACH);
  }
  // The tail stays, so none of it moves on.
  memory.fill(fresh, 0, CRC_REACH);
  addMoved(fresh + CRC_REACH, tail, CRC_REACH);
  return stepThrough(0, fresh + CRC_REACH, fresh + 2 * CRC_REACH);
}

/** Extends a checksum by these bytes. The checksum of nothing is zero. */
export function crc32(crc: u32, start: usize, length: usize): u32 {
  if (!isPrepared) prepare();
  const whole = length & -lanes();
  if (whole < <usize>(multipliesCarryless() ? 4 * lanes() : CRC_REACH + 1024)) {
    return ~stepThrough(~crc, start, start + length);
  }
  const end = start + whole;
  const state = multipliesCarryless()
    ? byMultiplying(~crc, start, end)
    : byAdding(~crc, start, end);
  return ~stepThrough(state, end, start + length);
}
