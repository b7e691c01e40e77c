// Stands in for far.ts in the native build, where src/host/native/far.h defines these functions.

export declare function reserveFar(size: u32): u64;
export declare function prefetch(at: u64): void;
export declare function farByte(at: u64): u32;
export declare function setFarByte(at: u64, value: u32): void;
export declare function farU32(at: u64): u32;
export declare function setFarU32(at: u64, value: u32): void;
export declare function setFarU64(at: u64, value: u64): void;
export declare function readFar(at: u64): v128;
export declare function writeFar(at: u64, v: v128): void;
export declare function copyFromFar(to: usize, from: u64, length: usize): void;
export declare function copyToFar(to: u64, from: usize, length: usize): void;
