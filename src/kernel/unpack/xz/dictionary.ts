// LZMA's dictionary: a ring of what has been unpacked.

import {
  copyToHeap,
  heapByte,
  prefetch,
  readHeap,
  reserveHeap,
  setHeapByte,
  writeHeap,
} from "../../heap";
import { lanes, splat } from "../../vector/vector";
import { BEFORE_RING, MATCHES, RING_SLACK } from "./layout";

export let ring: u64 = 0;
export let ringSize: u32 = 0;
/** The longest distance that the block allows. */
export let longestDistance: u32 = 0;
/** Where the next byte goes. */
export let writeAt: u32 = 0;
export let hasWrapped = false;

/** `size` is a multiple of 16, since the low bits of `writeAt` stand for those of the position. */
export function reserveDictionary(size: u32): bool {
  longestDistance = size;
  ringSize = size + RING_SLACK;
  const heap = reserveHeap(BEFORE_RING + ringSize + RING_SLACK);
  if (heap === 0) return false;
  ring = heap + BEFORE_RING;
  return true;
}

export function emptyDictionary(): void {
  writeAt = 0;
  hasWrapped = false;
  setHeapByte(ring - 1, 0);
}

/** Returns how much can be written before the ring's end, which is at least a byte. */
export function roomInRing(): u32 {
  if (writeAt === ringSize) {
    setHeapByte(ring - 1, heapByte(ring + ringSize - 1));
    writeAt = 0;
    hasWrapped = true;
  }
  return ringSize - writeAt;
}

export function moveWriteAt(to: u32): void {
  writeAt = to;
}

export function append(from: usize, length: u32): void {
  copyToHeap(ring + writeAt, from, length);
  writeAt += length;
}

/** Where the byte is that stands `distance` before `at`. */
export function behind(at: u32, distance: u32, size: u32): u32 {
  return at - distance + (at < distance ? size : 0);
}

/**
 * Copies one match. The caller has checked that its source has been written, and that it ends within the
 * ring.
 */
function repeat(start: u64, size: u32, at: u32, distance: u32, length: u32): void {
  let from = behind(at, distance, size);
  if (from + length <= size && distance >= min<u32>(length, lanes())) {
    for (let done: u32 = 0; done < length; done += lanes())
      writeHeap(start + at + done, readHeap(start + from + done));
  } else if (distance === 1) {
    const run = splat(heapByte(start + from));
    for (let done: u32 = 0; done < length; done += lanes()) writeHeap(start + at + done, run);
  } else {
    for (let done: u32 = 0; done < length; done++) {
      setHeapByte(start + at + done, heapByte(start + from));
      from = from + 1 === size ? 0 : from + 1;
    }
  }
}

/**
 * A match's source is seldom in the processor's cache. So it is prefetched now, and the match is put on a
 * list to be copied later. `waiting` is the end of that list; the new end is returned.
 */
export function postpone(
  start: u64,
  size: u32,
  waiting: usize,
  at: u32,
  distance: u32,
  length: u32,
): usize {
  prefetch(start + behind(at, distance, size));
  store<u32>(waiting, at);
  store<u32>(waiting, distance, 4);
  store<u32>(waiting, length, 8);
  return waiting + 12;
}

/** Copies the matches on the list, which ends at `end`. Returns the end of the now empty list. */
export function copyPostponed(start: u64, size: u32, end: usize): usize {
  for (let at = MATCHES; at < end; at += 12)
    repeat(start, size, load<u32>(at), load<u32>(at, 4), load<u32>(at, 8));
  return MATCHES;
}
