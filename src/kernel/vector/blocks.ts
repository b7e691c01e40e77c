// The units that the loops step by, and the byte tests that they share. A block is 64 bytes, so that a mask
// of one bit for each fits a u64; a group is four blocks.
//
// A loop may read up to a block before its text, where the previous bytes are, and up to a group after it,
// where zeros are.

import {
  add,
  countEqual,
  equal,
  lanes,
  larger,
  less,
  or,
  read,
  splat,
  subtract,
  topBits,
} from "./vector";

/** One bit of a u64 for each byte. */
export const BLOCK = 64;

/**
 * Text is tested for pure ASCII a group at a time. By the block, the answer for French would change too
 * often for the processor to predict.
 */
export const GROUP = 256;

export const TAB = 0x09;
export const LF = 0x0a;
export const FF = 0x0c;
export const CR = 0x0d;
export const SPACE = 0x20;

/** What stands before a text, as if a line had just ended: no word, line or character is open. */
export const LINE_FEEDS: u64 = 0x0a0a0a0a0a0a0a0a;

/**
 * Loops count matches in one byte for each lane. This is where a loop must stop and add those up, before
 * one can pass 255.
 */
export function counterLimit(at: usize, end: usize): usize {
  return min<usize>(at + 240 * lanes(), end);
}

export function is(v: v128, byte: i32): v128 {
  return equal(v, splat(byte));
}

export function inRange(v: v128, first: i32, last: i32): v128 {
  return less(add(v, splat(0x80 - first)), splat(0x81 + last - first));
}

/** Where a block holds `byte`. */
export function maskOf(at: usize, byte: i32): u64 {
  let mask: u64 = 0;
  for (let lane = 0; lane < BLOCK; lane += lanes())
    mask |= topBits(is(read(at, lane), byte)) << lane;
  return mask;
}

/** Lane by lane, the largest of a block's bytes. */
export function largestInBlock(at: usize, offset: i32): v128 {
  let largest = read(at, offset);
  if (lanes() < 64) largest = larger(largest, read(at, offset + 32));
  if (lanes() < 32) largest = larger(largest, larger(read(at, offset + 16), read(at, offset + 48)));
  return largest;
}

export function largestInGroup(at: usize): v128 {
  const front = larger(largestInBlock(at, 0), largestInBlock(at, BLOCK));
  return larger(front, larger(largestInBlock(at, 2 * BLOCK), largestInBlock(at, 3 * BLOCK)));
}

export function isAscii(bytes: v128): bool {
  return topBits(bytes) === 0;
}

export function hasAtLeast(bytes: v128, byte: i32): bool {
  return topBits(inRange(bytes, byte, 0xff)) !== 0;
}

/** Adds to each lane's counter how many of a block's vectors hold `byte` there. */
export function withMatches(counters: v128, at: usize, offset: i32, byte: i32): v128 {
  if (lanes() === 64) return countEqual(counters, read(at, offset), splat(byte));
  let hits = add(is(read(at, offset), byte), is(read(at, offset + 32), byte));
  if (lanes() < 32) {
    hits = add(hits, add(is(read(at, offset + 16), byte), is(read(at, offset + 48), byte)));
  }
  return subtract(counters, hits);
}

/**
 * The bits of `mask` that run on, unbroken, from one of the `starts`. Adding a start to the mask carries
 * through exactly those bits, and clears them.
 */
export function runsFrom(starts: u64, mask: u64): u64 {
  return mask & ~(mask + (starts & mask));
}

/** The bits of the block at `at` that come before `end`. */
export function bitsBefore(at: usize, end: usize): u64 {
  return end - at < <usize>BLOCK ? ((<u64>1) << (end - at)) - 1 : <u64>-1;
}

/** Where a block holds a space, or a byte from tab to CR. */
export function whiteSpaceIn(at: usize): u64 {
  let mask: u64 = 0;
  for (let lane = 0; lane < BLOCK; lane += lanes()) {
    const bytes = read(at, lane);
    mask |= topBits(or(is(bytes, SPACE), inRange(bytes, TAB, CR))) << lane;
  }
  return mask;
}
