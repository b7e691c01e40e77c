// Stands in for heap.ts in the native build, where src/host/native/heap.h defines these functions.

export declare function reserveHeap(size: u32): u64;
export declare function prefetch(at: u64): void;
export declare function heapByte(at: u64): u32;
export declare function setHeapByte(at: u64, value: u32): void;
export declare function heapU32(at: u64): u32;
export declare function setHeapU32(at: u64, value: u32): void;
export declare function setHeapU64(at: u64, value: u64): void;
export declare function readHeap(at: u64): v128;
export declare function writeHeap(at: u64, v: v128): void;
export declare function copyFromHeap(to: usize, from: u64, length: usize): void;
export declare function copyToHeap(to: u64, from: usize, length: usize): void;
