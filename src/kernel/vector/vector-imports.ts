// Stands in for vector.ts in the native build. src/host/native/vector.h defines these functions at
// the processor's own width, and the C compiler inlines them.

export declare function lanes(): i32;
export declare function read(at: usize, offset: i32): v128;
export declare function table(at: usize): v128;
export declare function splat(byte: i32): v128;
export declare function and(a: v128, b: v128): v128;
export declare function andNot(a: v128, b: v128): v128;
export declare function or(a: v128, b: v128): v128;
export declare function add(a: v128, b: v128): v128;
export declare function subtract(a: v128, b: v128): v128;
export declare function equal(a: v128, b: v128): v128;
export declare function less(a: v128, b: v128): v128;
export declare function larger(a: v128, b: v128): v128;
export declare function highNibbles(v: v128): v128;
export declare function lookup(entries: v128, nibbles: v128): v128;
export declare function topBits(v: v128): u64;
export declare function sum(v: v128): u32;
export declare function shuffleBits(): i32;
export declare function wideTable(at: usize): v128;
export declare function shuffle(entries: v128, bytes: v128): v128;
export declare function countEqual(counters: v128, a: v128, b: v128): v128;
export declare function isZero(v: v128): bool;
export declare function write(at: usize, offset: i32, v: v128): void;
export declare function xor(a: v128, b: v128): v128;
export declare function multipliesCarryless(): bool;
export declare function foldProducts(a: v128, b: v128): v128;
export declare function hasCrcInstruction(): bool;
export declare function crcOfWord(state: u32, word: u64): u32;
export declare function parities(bits: u64): u64;
