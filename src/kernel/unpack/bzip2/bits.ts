// bzip2's bits, which come highest first.

import { cursor, isPastEnd, moveTo } from "../packed";

/** At least 57 bits, at the top. As with `bitsAt`, those past the end are stale. */
export function topBitsAt(bit: usize): u64 {
  return bswap(load<u64>(bit >> 3)) << (bit & 7);
}

/** Up to 32. The caller has seen that they are there. */
export function takeBits(count: u32): u32 {
  const value = <u32>(topBitsAt(cursor) >> (64 - count));
  moveTo(cursor + count);
  return value;
}

export function hasBits(count: u32): bool {
  return !isPastEnd(cursor + count);
}
