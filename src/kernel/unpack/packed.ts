// The compressed bytes that have been read and not yet used. Nothing is used until all of it is
// there, so where a read ends changes nothing.

import { is } from "../vector/blocks";
import { lanes, read, topBits } from "../vector/vector";
import { PACKED } from "./layout";

/** This many bytes are enough to recognise a boundary, in any format. */
export const BOUNDARY_SIZE: usize = 64;

/**
 * The position of the next unread bit: its byte's address times eight, plus its place in that byte. It is
 * never past the end.
 */
export let cursor: usize = 0;
export let packedEnd: usize = 0;

export function beginPacked(): void {
  cursor = 8 * PACKED;
  packedEnd = PACKED;
}

export function next(): usize {
  return cursor >> 3;
}

export function available(): usize {
  return packedEnd - next();
}

export function moveTo(bit: usize): void {
  cursor = bit;
}

export function skip(bytes: usize): void {
  cursor += 8 * bytes;
}

/**
 * Loads at least 57 bits, the first lowest. Those past the end of the input are stale, so the caller must
 * check that it used none.
 */
export function bitsAt(bit: usize): u64 {
  return load<u64>(bit >> 3) >> (bit & 7);
}

export function isPastEnd(bit: usize): bool {
  return bit > 8 * packedEnd;
}

/** Moves what is left to the front, and returns where INPUT_SIZE more bytes can go. */
export function makeRoom(): usize {
  const left = available();
  if (next() > PACKED) memory.copy(PACKED, next(), left);
  cursor = 8 * PACKED + (cursor & 7);
  packedEnd = PACKED + left;
  return packedEnd;
}

/** Records that this many more bytes have been read into the buffer. */
export function takePacked(length: usize): void {
  packedEnd += length;
}

/**
 * Skips ahead toward the next `byte`, by at least one byte. It stops once fewer than BOUNDARY_SIZE are
 * left.
 */
export function skipToward(byte: i32): void {
  const found = topBits(is(read(next(), 1), byte));
  skip(min(found === 0 ? <usize>lanes() : 1 + <usize>ctz(found), available() - BOUNDARY_SIZE + 1));
}
