// LZMA's dictionary: a ring of what has been unpacked.

import {
  copyToFar,
  expectDense,
  farByte,
  readFar,
  reserveFar,
  setFarByte,
  writeFar,
} from "../../vector/far";
import { lanes, splat } from "../../vector/vector";
import { BEFORE_RING, RING_SLACK } from "./layout";

/** A small file does not get past this, and so touches no huge page. */
const SPARSE_START: u32 = 2 * 1024 * 1024;

export let ring: u64 = 0;
export let ringSize: u32 = 0;
/** The longest distance that the block allows. */
export let reach: u32 = 0;
/** Where the next byte goes. */
export let head: u32 = 0;
export let hasWrapped = false;
let isDense = false;

/** `size` is a multiple of 16, since the low bits of `head` stand for those of the position. */
export function reserveDictionary(size: u32): bool {
  reach = size;
  ringSize = size + RING_SLACK;
  const far = reserveFar(BEFORE_RING + ringSize + RING_SLACK);
  if (far === 0) return false;
  isDense = false;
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
  if (!isDense && head > SPARSE_START / 2 && reach > SPARSE_START) {
    expectDense(ring - BEFORE_RING + SPARSE_START, reach - SPARSE_START);
    isDense = true;
  }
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
export function repeat(start: u64, size: u32, at: u32, distance: u32, length: u32): void {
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
