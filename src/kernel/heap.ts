// The heap: one large block of memory that a thread gets only when a format needs it, for an xz dictionary,
// a bzip2 block or the native build's zstd window. In WebAssembly it is the end of the kernel's own memory, which
// grows. The native build takes these functions from src/host/native/kernel/heap.h, and maps the block elsewhere.

import { MEMORY_PAGES, WASM_PAGE_SIZE } from "./protocol/limits";

const START: u64 = MEMORY_PAGES * WASM_PAGE_SIZE;

/**
 * Makes the heap at least this large. Returns its address, or zero if there is no memory. What it held
 * before is lost.
 */
export function reserveHeap(size: u32): u64 {
  const missing = <i32>((START + size + WASM_PAGE_SIZE - 1) / WASM_PAGE_SIZE) - memory.size();
  return missing > 0 && memory.grow(missing) < 0 ? 0 : START;
}

/** A hint that this address will soon be read. It does no harm if the address is invalid. */
export function prefetch(_at: u64): void {}

export function heapByte(at: u64): u32 {
  return load<u8>(<usize>at);
}

export function setHeapByte(at: u64, value: u32): void {
  store<u8>(<usize>at, value);
}

export function heapU32(at: u64): u32 {
  return load<u32>(<usize>at);
}

export function setHeapU32(at: u64, value: u32): void {
  store<u32>(<usize>at, value);
}

export function setHeapU64(at: u64, value: u64): void {
  store<u64>(<usize>at, value);
}

export function readHeap(at: u64): v128 {
  return v128.load(<usize>at);
}

export function writeHeap(at: u64, v: v128): void {
  v128.store(<usize>at, v);
}

export function copyFromHeap(to: usize, from: u64, length: usize): void {
  memory.copy(to, <usize>from, length);
}

export function copyToHeap(to: u64, from: usize, length: usize): void {
  memory.copy(<usize>to, from, length);
}
