// gzip's CRC-32 (RFC 1952, 8), and the CRC-64 of ECMA-182 that xz uses. They differ only in their polynomials and
// in their `Width`, which is u32 or u64. A long text is first reduced to a short one with the same remainder.

import {
  crcOfWord,
  hasCrcInstruction,
  lanes,
  multipliesCarryless,
  read,
  write,
  xor,
} from "../vector/vector";
import { fold } from "./fold";
import { CRC_FACTORS, CRC_PIECE, CRC_REACH, CRC_SCRATCH, CRC_TABLE, CRC64_TABLE } from "./layout";

function isCrc32<Width>(): bool {
  return sizeof<Width>() === 4;
}

/** Every remainder here has its highest power in its lowest bit, and so has the polynomial. */
function timesPowerOfX<Width>(start: u64, power: i32): u64 {
  const polynomial: u64 = isCrc32<Width>() ? 0xedb88320 : 0xc96c5795d7870f42;
  let product = start;
  for (let step = 0; step < power; step++) product = (product >> 1) ^ (polynomial & -(product & 1));
  return product;
}

/** There is a table for each number of bytes that can follow a byte in its word. */
function tableEntry<Width>(index: u32): usize {
  return (isCrc32<Width>() ? CRC_TABLE : CRC64_TABLE) + sizeof<Width>() * index;
}

function remainderOf<Width>(byte: u64, bytesAfter: u32): u64 {
  return <u64>load<Width>(tableEntry<Width>(256 * bytesAfter + (<u32>byte & 0xff)));
}

function afterByte<Width>(state: u64, byte: u64): u64 {
  return (state >> 8) ^ remainderOf<Width>(state ^ byte, 0);
}

function remainderOfFour<Width>(bytes: u64, after: u32): u64 {
  const front = remainderOf<Width>(bytes, after + 3) ^ remainderOf<Width>(bytes >> 8, after + 2);
  const back = remainderOf<Width>(bytes >> 16, after + 1) ^ remainderOf<Width>(bytes >> 24, after);
  return front ^ back;
}

function afterWord<Width>(state: u64, word: u64): u64 {
  if (isCrc32<Width>() && hasCrcInstruction()) return crcOfWord(<u32>state, word);
  const lastFour = (isCrc32<Width>() ? word : state ^ word) >> 32;
  return remainderOfFour<Width>(lastFour, 0) ^ remainderOfFour<Width>(state ^ word, 4);
}

function fillTables<Width>(): void {
  for (let index: u32 = 0; index < 8 * 256; index++) {
    const remainder =
      index < 256
        ? timesPowerOfX<Width>(index, 8)
        : afterByte<Width>(remainderOf<Width>(index, (index >> 8) - 1), 0);
    store<Width>(tableEntry<Width>(index), <Width>remainder);
  }
}

/**
 * Stores the two factors that move the halves of a 16-byte piece `distance` bytes further on, without
 * changing the remainder.
 */
function storeFactors<Width>(at: usize, distance: i32): void {
  const highestPower = 8 * <i32>sizeof<Width>() - 1;
  const one = (<u64>1) << highestPower;
  store<u64>(at, timesPowerOfX<Width>(one, 8 * distance + highestPower));
  store<u64>(at, timesPowerOfX<Width>(one, 8 * distance + highestPower - 64), 8);
}

/** Each vector width has its own factors, since a native kernel may call functions that were compiled for another. */
function byMultiplying<Width>(state: u64, start: usize, end: usize): u64 {
  const factors = CRC_FACTORS + 64 * (lanes() / 32) + (isCrc32<Width>() ? 0 : 32);
  if (load<u64>(factors) === 0) {
    storeFactors<Width>(factors, 4 * lanes());
    storeFactors<Width>(factors + 16, lanes());
  }
  fold(state, start, end, factors);
  return stepThrough<Width>(0, CRC_SCRATCH, CRC_SCRATCH + lanes());
}

function stepThrough<Width>(initial: u64, start: usize, end: usize): u64 {
  let state = initial;
  let at = start;
  for (; at + 8 <= end; at += 8) state = afterWord<Width>(state, load<u64>(at));
  for (; at < end; at++) state = afterByte<Width>(state, load<u8>(at));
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
 * The CRC-32 of a long text where there is no carry-less multiplication. It needs whole vectors, and more than
 * CRC_REACH bytes.
 *
 * gzip's polynomial divides x^300 + x^155 + x^117 + x^89 + 1, and so it divides the 128th power of that
 * too. This means that a piece of sixteen bytes can be dropped, if it is added at four places further on.
 * That takes nothing but exclusive or, and leaves a short tail for the tables.
 */
function byAdding(state: u64, start: usize, end: usize): u64 {
  const fresh = CRC_SCRATCH + CRC_REACH;
  const tail = end - CRC_REACH;
  memory.fill(CRC_SCRATCH, 0, CRC_REACH);
  store<u32>(CRC_SCRATCH, <u32>state);
  for (let at = start; at < tail; at += CRC_PIECE) {
    const length = min<usize>(CRC_PIECE, tail - at);
    addMoved(fresh, at, length);
    memory.copy(CRC_SCRATCH, CRC_SCRATCH + length, CRC_REACH);
  }
  // The tail stays, so none of it moves on.
  memory.fill(fresh, 0, CRC_REACH);
  addMoved(fresh + CRC_REACH, tail, CRC_REACH);
  return stepThrough<u32>(0, fresh + CRC_REACH, fresh + 2 * CRC_REACH);
}

/** Extends a checksum by these bytes. The checksum of nothing is zero. */
export function extendCrc<Width>(crc: Width, start: usize, length: usize): Width {
  if (remainderOf<Width>(1, 0) === 0) fillTables<Width>();
  const whole = length & -lanes();
  let state = <u64>(<Width>~crc);
  let rest = start + whole;
  if (multipliesCarryless() && whole >= <usize>(4 * lanes()))
    state = byMultiplying<Width>(state, start, rest);
  else if (isCrc32<Width>() && whole >= <usize>(CRC_REACH + 1024))
    state = byAdding(state, start, rest);
  else rest = start;
  return <Width>~stepThrough<Width>(state, rest, start + length);
}

export function crc32(crc: u32, start: usize, length: usize): u32 {
  return extendCrc<u32>(crc, start, length);
}
