// The CRC-64 of ECMA-182, which is xz's usual check.

import { lanes, multipliesCarryless } from "../../vector/vector";
import { fold, ownFactors } from "../fold";
import { CRC_SCRATCH } from "../layout";
import { CRC64_FACTORS, CRC64_TABLE, CRC64_TABLE_SIZE } from "./layout";

/** The polynomial, with its highest power in the lowest bit. Every remainder here is written that way. */
const POLYNOMIAL: u64 = 0xc96c5795d7870f42;
const ONE: u64 = (<u64>1) << 63;

let isPrepared = false;

function timesPowerOfX(start: u64, power: i32): u64 {
  let product = start;
  for (let step = 0; step < power; step++) product = (product >> 1) ^ (POLYNOMIAL & -(product & 1));
  return product;
}

function remainderOf(byte: u64, bytesAfter: u32): u64 {
  return load<u64>(CRC64_TABLE + 8 * (256 * bytesAfter + (<u32>byte & 0xff)));
}

function prepare(): void {
  for (let byte: u32 = 0; byte < 256; byte++)
    store<u64>(CRC64_TABLE + 8 * byte, timesPowerOfX(byte, 8));
  for (let at = CRC64_TABLE + 8 * 256; at < CRC64_TABLE + CRC64_TABLE_SIZE; at += 8) {
    const shorter = load<u64>(at - 8 * 256);
    store<u64>(at, (shorter >> 8) ^ remainderOf(shorter, 0));
  }
  for (let step = 0; multipliesCarryless() && step < 2; step++) {
    const bits = 8 * lanes() * (step === 0 ? 4 : 1);
    store<u64>(ownFactors(CRC64_FACTORS) + 16 * step, timesPowerOfX(ONE, bits + 63));
    store<u64>(ownFactors(CRC64_FACTORS) + 16 * step, timesPowerOfX(ONE, bits - 1), 8);
  }
  isPrepared = true;
}

function remainderOfFour(bytes: u64, bytesAfter: u32): u64 {
  const front = remainderOf(bytes, bytesAfter + 3) ^ remainderOf(bytes >> 8, bytesAfter + 2);
  return front ^ remainderOf(bytes >> 16, bytesAfter + 1) ^ remainderOf(bytes >> 24, bytesAfter);
}

function stepThrough(initial: u64, start: usize, end: usize): u64 {
  let state = initial;
  let at = start;
  for (; at + 8 <= end; at += 8) {
    const word = state ^ load<u64>(at);
    state = remainderOfFour(word, 4) ^ remainderOfFour(word >> 32, 0);
  }
  for (; at < end; at++) state = (state >> 8) ^ remainderOf(state ^ load<u8>(at), 0);
  return state;
}

/** Extends a checksum by these bytes. The checksum of nothing is zero. */
export function crc64(crc: u64, start: usize, length: usize): u64 {
  if (!isPrepared) prepare();
  const whole = length & -lanes();
  if (!multipliesCarryless() || whole < <usize>(4 * lanes()))
    return ~stepThrough(~crc, start, start + length);
  fold(~crc, start, start + whole, ownFactors(CRC64_FACTORS));
  return ~stepThrough(
    stepThrough(0, CRC_SCRATCH, CRC_SCRATCH + lanes()),
    start + whole,
    start + length,
  );
}
