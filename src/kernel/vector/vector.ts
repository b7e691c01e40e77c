// Every vector operation the kernel uses, as 128-bit WebAssembly SIMD. None moves a byte between
// lanes, so the native build can swap in wider vectors (src/host/native/kernel/vector.h) under the same rules.

export function lanes(): i32 {
  return 16;
}

export function read(at: usize, offset: i32): v128 {
  return v128.load(at + offset);
}

export function write(at: usize, offset: i32, v: v128): void {
  v128.store(at + offset, v);
}

/** Sixteen bytes, ready for `lookup`. */
export function table(at: usize): v128 {
  return v128.load(at);
}

export function splat(byte: i32): v128 {
  return i8x16.splat(<i8>byte);
}

export function and(a: v128, b: v128): v128 {
  return v128.and(a, b);
}

export function andNot(a: v128, b: v128): v128 {
  return v128.andnot(a, b);
}

export function or(a: v128, b: v128): v128 {
  return v128.or(a, b);
}

export function xor(a: v128, b: v128): v128 {
  return v128.xor(a, b);
}

export function add(a: v128, b: v128): v128 {
  return i8x16.add(a, b);
}

export function subtract(a: v128, b: v128): v128 {
  return i8x16.sub(a, b);
}

export function equal(a: v128, b: v128): v128 {
  return i8x16.eq(a, b);
}

/** Compares as signed bytes. */
export function less(a: v128, b: v128): v128 {
  return i8x16.lt_s(a, b);
}

/** The larger as unsigned bytes. */
export function larger(a: v128, b: v128): v128 {
  return i8x16.max_u(a, b);
}

export function highNibbles(v: v128): v128 {
  return i8x16.shr_u(v, 4);
}

export function lookup(entries: v128, nibbles: v128): v128 {
  return i8x16.swizzle(entries, nibbles);
}

/** How many low bits of a byte `shuffle` goes by: 4 or 6; or 0 if it is too slow to be worth using. */
export function shuffleBits(): i32 {
  return 0;
}

/** The first 2^`shuffleBits` of 64 bytes, ready for `shuffle`. */
export function wideTable(at: usize): v128 {
  return v128.load(at);
}

/** As `lookup`, by each byte's low bits. When they are four, a byte past ASCII may give zero. */
export function shuffle(entries: v128, bytes: v128): v128 {
  return lookup(entries, and(bytes, splat(0x0f)));
}

/** Adds one to the lanes of `counters` where `a` and `b` are equal. */
export function countEqual(counters: v128, a: v128, b: v128): v128 {
  return subtract(counters, equal(a, b));
}

export function isZero(v: v128): bool {
  return !v128.any_true(v);
}

/** The top bit of each lane, first lane lowest. */
export function topBits(v: v128): u64 {
  return <u64>(<u32>i8x16.bitmask(v));
}

/** Adds the lanes as unsigned bytes. */
export function sum(v: v128): u32 {
  const quads = i32x4.extadd_pairwise_i16x8_u(i16x8.extadd_pairwise_i8x16_u(v));
  const halves = i64x2.extract_lane(quads, 0) + i64x2.extract_lane(quads, 1);
  return <u32>halves + <u32>(halves >>> 32);
}

/** Each bit becomes the parity of itself and those below it. */
export function parities(bits: u64): u64 {
  let result = bits;
  for (let distance: u64 = 1; distance < 64; distance *= 2) result ^= result << distance;
  return result;
}

// WebAssembly has neither of the two aids to a checksum.

export function multipliesCarryless(): bool {
  return false;
}

/** In each sixteen bytes: the carry-less product of the low halves, plus that of the high ones. */
export function foldProducts(_a: v128, _b: v128): v128 {
  return unreachable();
}

export function hasCrcInstruction(): bool {
  return false;
}

/** The state of a CRC-32 after eight more bytes. */
export function crcOfWord(_state: u32, _word: u64): u32 {
  return unreachable();
}
