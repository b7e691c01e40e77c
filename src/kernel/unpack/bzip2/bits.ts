// bzip2's bits, which come highest first.

import { cursor, isPastEnd, moveTo } from "../packed";

/** Loads at least 57 bits, the first highest. As with `bitsAt`, those past the end of the input are stale. */
export function topBitsAt(bit: usize): u64 {
  return bswap(load<u64>(bit >> 3)) << (bit & 7);
}

/** Takes up to 32 bits. The caller must have checked that they are there. */
export function takeBits(count: u32): u32 {
  const value = <u32>(topBitsAt(cursor) >> (64 - count));
  moveTo(cursor + count);
  return value;
}

export function hasBits(count: u32): bool {
  return !isPastEnd(cursor + count);
}
