// LZMA's dictionary: a ring of what has been unpacked.

import {
  copyToFar,
  farByte,
  prefetch,
  readFar,
  reserveFar,
  setFarByte,
  writeFar,
} from "../../heap";
import { lanes, splat } from "../../vector/vector";
import { BEFORE_RING, MATCHES, RING_SLACK } from "./layout";

export let ring: u64 = 0;
export let ringSize: u32 = 0;
/** The longest distance that the block allows. */
export let reach: u32 = 0;
/** Where the next byte goes. */
export let head: u32 = 0;
export let hasWrapped = false;

/** `size` is a multiple of 16, since the low bits of `head` stand for those of the position. */
export function reserveDictionary(size: u32): bool {
  reach = size;
  ringSize = size + RING_SLACK;
  const far = reserveFar(BEFORE_RING + ringSize + RING_SLACK);
  if (far === 0) return false;
  ring = far + BEFORE_RING;
  return true;
}

export function emptyDictionary(): void {
  head = 0;
  hasWrapped = false;
  setFarByte(ring - 1, 0);
}

/** Returns how much can be written before the ring's end, which is at least a byte. */
export function roomInRing(): u32 {
  if (head === ringSize) {
    setFarByte(ring - 1, farByte(ring + ringSize - 1));
    head = 0;
    hasWrapped = true;
  }
  return ringSize - head;
}

export function moveHead(to: u32): void {
  head = to;
}

export function append(from: usize, length: u32): void {
  copyToFar(ring + head, from, length);
  head += length;
}

/** Where the byte is that stands `distance` before `at`. */
export function behind(at: u32, distance: u32, size: u32): u32 {
  return at - distance + (at < distance ? size : 0);
}

/** The distance is within what has been written, and the match ends within the ring. */
function repeat(start: u64, size: u32, at: u32, distance: u32, length: u32): void {
  let from = behind(at, distance, size);
  if (from + length <= size && distance >= min<u32>(length, lanes())) {
    for (let done: u32 = 0; done < length; done += lanes())
      writeFar(start + at + done, readFar(start + from + done));
  } else if (distance === 1) {
    const run = splat(farByte(start + from));
    for (let done: u32 = 0; done < length; done += lanes()) writeFar(start + at + done, run);
  } else {
    for (let done: u32 = 0; done < length; done++) {
      setFarByte(start + at + done, farByte(start + from));
      from = from + 1 === size ? 0 : from + 1;
    }
  }
}

/** A match's source is seldom in the cache, so it is asked for now and copied later. Returns where the next goes. */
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

/** Copies the matches that wait. Returns where the next goes. */
export function catchUp(start: u64, size: u32, end: usize): usize {
  for (let at = MATCHES; at < end; at += 12)
    repeat(start, size, load<u32>(at), load<u32>(at, 4), load<u32>(at, 8));
  return MATCHES;
}
