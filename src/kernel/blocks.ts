// The units that the loops step by, and the byte tests they share. A loop may read up to a block
// before its text, where the previous bytes are, and up to a group after it, where zeros are.

import { add, equal, lanes, less, or, read, splat, topBits } from "./vector";

/** One bit of a u64 for each byte. */
export const BLOCK = 64;

/** Text is tested for pure ASCII a group at a time: by the block, French would defeat prediction. */
export const GROUP = 256;

export const TAB = 0x09;
export const LF = 0x0a;
export const FF = 0x0c;
export const CR = 0x0d;
export const SPACE = 0x20;

/** Where to stop and add up per-lane counters, before one can pass 255. */
export function counterLimit(at: usize, end: usize): usize {
  return min<usize>(at + 240 * lanes(), end);
}

export function is(v: v128, byte: i32): v128 {
  return equal(v, splat(byte));
}

export function inRange(v: v128, first: i32, last: i32): v128 {
  return less(add(v, splat(0x80 - first)), splat(0x81 + last - first));
}

/** The bitwise or of a block's vectors. */
export function foldBlock(at: usize, offset: i32): v128 {
  let all = read(at, offset);
  if (lanes() < 64) all = or(all, read(at, offset + 32));
  if (lanes() < 32) all = or(all, or(read(at, offset + 16), read(at, offset + 48)));
  return all;
}

export function isAsciiGroup(at: usize): bool {
  const front = or(foldBlock(at, 0), foldBlock(at, BLOCK));
  const back = or(foldBlock(at, 2 * BLOCK), foldBlock(at, 3 * BLOCK));
  return topBits(or(front, back)) === 0;
}

/** Minus the number of a block's vectors that hold `byte`, lane by lane. */
export function matchesInBlock(at: usize, offset: i32, byte: i32): v128 {
  let hits = is(read(at, offset), byte);
  if (lanes() < 64) hits = add(hits, is(read(at, offset + 32), byte));
  if (lanes() < 32) {
    hits = add(hits, add(is(read(at, offset + 16), byte), is(read(at, offset + 48), byte)));
  }
  return hits;
}
