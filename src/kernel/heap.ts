// Far memory: one stretch that is got only when a format needs it, for a dictionary or a block. Here it
// is the end of the kernel's own; the native build swaps in far-imports.ts, and keeps it elsewhere.

import { MEMORY_PAGES } from "./protocol/limits";

const PAGE = 65536;
const START: u64 = MEMORY_PAGES * PAGE;

/** Returns its address, or zero if it cannot be had. What it held before is lost. */
export function reserveFar(size: u32): u64 {
  const missing = <i32>((START + size + PAGE - 1) / PAGE) - memory.size();
  return missing > 0 && memory.grow(missing) < 0 ? 0 : START;
}

/** A hint that this will soon be read. It need not be in far memory at all. */
export function prefetch(_at: u64): void {}

export function farByte(at: u64): u32 {
  return load<u8>(<usize>at);
}

export function setFarByte(at: u64, value: u32): void {
  store<u8>(<usize>at, value);
}

export function farU32(at: u64): u32 {
  return load<u32>(<usize>at);
}

export function setFarU32(at: u64, value: u32): void {
  store<u32>(<usize>at, value);
}

export function setFarU64(at: u64, value: u64): void {
  store<u64>(<usize>at, value);
}

export function readFar(at: u64): v128 {
  return v128.load(<usize>at);
}

export function writeFar(at: u64, v: v128): void {
  v128.store(<usize>at, v);
}

export function copyFromFar(to: usize, from: u64, length: usize): void {
  memory.copy(to, <usize>from, length);
}

export function copyToFar(to: u64, from: usize, length: usize): void {
  memory.copy(<usize>to, from, length);
}
