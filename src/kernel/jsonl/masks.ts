// The steps that the fast path and the exact path of JSON Lines share. A mask has one bit for each byte of a
// block, the first byte lowest.

import { BLOCK, is } from "../vector/blocks";
import { lanes, or, read, splat, topBits } from "../vector/vector";

export const OPENER = 0x7b;
export const CLOSER = 0x7d;

/** Where a block holds this curly bracket or its square twin, which differs from it in one bit. */
export function bracketsIn(at: usize, curly: i32): u64 {
  let mask: u64 = 0;
  for (let lane = 0; lane < BLOCK; lane += lanes())
    mask |= topBits(is(or(read(at, lane), splat(0x20)), curly)) << lane;
  return mask;
}

/** How many more brackets have opened than closed, in these bytes of a block. */
export function depthIn(bytes: u64, openers: u64, closers: u64): i64 {
  return <i64>popcnt(openers & bytes) - <i64>popcnt(closers & bytes);
}
