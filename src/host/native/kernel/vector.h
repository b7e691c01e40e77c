// The operations of src/kernel/vector/vector.ts, at the widest size that this file is being compiled for.
#pragma once

#include <string.h>

#include "wasm-rt.h"

#ifdef __x86_64__
#include <immintrin.h>
#else
#include <arm_acle.h>
#include <arm_neon.h>
#endif

#if defined(__AVX512BW__)
#define LANES 64
#define X86(operation) _mm512_##operation
#elif defined(__AVX2__)
#define LANES 32
#define X86(operation) _mm256_##operation
#else
#define LANES 16
#define X86(operation) _mm_##operation
#endif

// wasm2c's name for a vector, whatever its width here.
#define WASM_RT_SIMD_TYPE_DEFINED
typedef uint8_t v128 __attribute__((vector_size(LANES)));
typedef int8_t SignedBytes __attribute__((vector_size(LANES)));
typedef long long Words __attribute__((vector_size(LANES)));

// How wasm2c clears a vector variable.
#define simde_wasm_i64x2_make(low, high) ((v128){0})

// An operation is given the start of the kernel's memory as its host.
struct w2c_vector;

#define OPERATION(type, name, ...)                   \
  __attribute__((always_inline)) static inline type \
      w2c_vector_##name(struct w2c_vector *host, ##__VA_ARGS__)

static inline uint8_t *address(struct w2c_vector *host, int64_t offset, size_t length) {
  if (!WASM_RT_MEMCHECK_GUARD_PAGES && (offset < 0 || offset + length > MEMORY_SIZE)) {
    wasm_rt_trap(WASM_RT_TRAP_OOB);
  }
  return (uint8_t *)host + offset;
}

OPERATION(uint32_t, lanes) { return LANES; }
OPERATION(v128, splat, uint32_t byte) { return (v128){0} + (uint8_t)byte; }
OPERATION(v128, and, v128 a, v128 b) { return a & b; }
OPERATION(v128, andNot, v128 a, v128 b) { return a & ~b; }
OPERATION(v128, or, v128 a, v128 b) { return a | b; }
OPERATION(v128, xor, v128 a, v128 b) { return a ^ b; }
OPERATION(v128, add, v128 a, v128 b) { return a + b; }
OPERATION(v128, subtract, v128 a, v128 b) { return a - b; }
OPERATION(v128, equal, v128 a, v128 b) { return (v128)(a == b); }
OPERATION(v128, less, v128 a, v128 b) { return (v128)((SignedBytes)a < (SignedBytes)b); }
OPERATION(v128, larger, v128 a, v128 b) { return __builtin_elementwise_max(a, b); }
OPERATION(v128, highNibbles, v128 v) { return v >> 4; }

OPERATION(v128, read, uint32_t at, uint32_t offset) {
  v128 bytes;
  memcpy(&bytes, address(host, (int64_t)at + (int32_t)offset, LANES), LANES);
  return bytes;
}

OPERATION(void, write, uint32_t at, uint32_t offset, v128 bytes) {
  memcpy(address(host, (int64_t)at + (int32_t)offset, LANES), &bytes, LANES);
}

// A shuffle works within each sixteen bytes, so each gets a copy of the table.
OPERATION(v128, table, uint32_t at) {
  typedef uint8_t Sixteen __attribute__((vector_size(16)));
  Sixteen entries;
  memcpy(&entries, address(host, at, 16), 16);
#if LANES == 64
  return (v128)_mm512_broadcast_i32x4((__m128i)entries);
#elif LANES == 32
  return (v128)_mm256_broadcastsi128_si256((__m128i)entries);
#else
  return entries;
#endif
}

#ifdef __x86_64__
OPERATION(v128, lookup, v128 entries, v128 nibbles) {
#ifdef __SSSE3__
  return (v128)X86(shuffle_epi8)((Words)entries, (Words)nibbles);
#else
  v128 found;
  for (int lane = 0; lane < LANES; lane++) found[lane] = entries[nibbles[lane]];
  return found;
#endif
}

OPERATION(uint64_t, topBits, v128 v) {
#if LANES == 64
  return _mm512_movepi8_mask((Words)v);
#else
  return (uint32_t)X86(movemask_epi8)((Words)v);
#endif
}

OPERATION(uint32_t, sum, v128 v) {
  return (uint32_t)__builtin_reduce_add((Words)X86(sad_epu8)((Words)v, (Words){0}));
}
#else
OPERATION(v128, lookup, v128 entries, v128 nibbles) { return vqtbl1q_u8(entries, nibbles); }

OPERATION(uint64_t, topBits, v128 v) {
  const v128 weights = {1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128};
  v128 bits = (v128)((SignedBytes)v < 0) & weights;
  return vaddvq_u16(vreinterpretq_u16_u8(vzip1q_u8(bits, vextq_u8(bits, bits, 8))));
}

OPERATION(uint32_t, sum, v128 v) { return vaddlvq_u8(v); }
#endif

#if defined(__AVX512VBMI__)
OPERATION(uint32_t, shuffleBits) { return 6; }
OPERATION(v128, wideTable, uint32_t at) { return w2c_vector_read(host, at, 0); }
OPERATION(v128, shuffle, v128 entries, v128 bytes) { return (v128)_mm512_permutexvar_epi8((Words)bytes, (Words)entries); }
#else
#ifdef __SSSE3__
OPERATION(uint32_t, shuffleBits) { return 4; }
OPERATION(v128, shuffle, v128 entries, v128 bytes) { return w2c_vector_lookup(host, entries, bytes); }
#else
OPERATION(uint32_t, shuffleBits) { return 0; }
OPERATION(v128, shuffle, v128 entries, v128 bytes) { return w2c_vector_lookup(host, entries, bytes & 0x0f); }
#endif
OPERATION(v128, wideTable, uint32_t at) { return w2c_vector_table(host, at); }
#endif

OPERATION(v128, countEqual, v128 counters, v128 a, v128 b) {
#if LANES == 64
  // No counter gets near its limit; but of a plain addition, clang would make two instructions.
  __mmask64 matches = _mm512_cmpeq_epi8_mask((Words)a, (Words)b);
  return (v128)_mm512_mask_adds_epu8((Words)counters, matches, (Words)counters, _mm512_set1_epi8(1));
#else
  return counters - (v128)(a == b);
#endif
}

OPERATION(uint32_t, isZero, v128 v) {
#ifdef __x86_64__
  return w2c_vector_topBits(host, (v128)(v != 0)) == 0;
#else
  return vmaxvq_u32((uint32x4_t)v) == 0;
#endif
}

OPERATION(uint64_t, parities, uint64_t bits) {
#ifdef __PCLMUL__
  return (uint64_t)_mm_cvtsi128_si64(_mm_clmulepi64_si128(_mm_cvtsi64_si128((long long)bits), _mm_set1_epi8(-1), 0));
#else
  for (int distance = 1; distance < 64; distance *= 2) bits ^= bits << distance;
  return bits;
#endif
}

#if defined(__VPCLMULQDQ__)
OPERATION(uint32_t, multipliesCarryless) { return true; }
OPERATION(v128, foldProducts, v128 a, v128 b) {
  return (v128)(X86(clmulepi64_epi128)((Words)a, (Words)b, 0x00) ^ X86(clmulepi64_epi128)((Words)a, (Words)b, 0x11));
}
#elif defined(__PCLMUL__)
OPERATION(uint32_t, multipliesCarryless) { return true; }
OPERATION(v128, foldProducts, v128 a, v128 b) {
  union { v128 whole; __m128i parts[LANES / 16]; } left = {a}, right = {b};
  for (int part = 0; part < LANES / 16; part++) {
    __m128i x = left.parts[part], y = right.parts[part];
    left.parts[part] = _mm_clmulepi64_si128(x, y, 0x00) ^ _mm_clmulepi64_si128(x, y, 0x11);
  }
  return left.whole;
}
#else
OPERATION(uint32_t, multipliesCarryless) { return false; }
OPERATION(v128, foldProducts, v128 a, v128 b) { __builtin_trap(); }
#endif

#ifdef __ARM_FEATURE_CRC32
OPERATION(uint32_t, hasCrcInstruction) { return true; }
OPERATION(uint32_t, crcOfWord, uint32_t state, uint64_t word) { return __crc32d(state, word); }
#else
OPERATION(uint32_t, hasCrcInstruction) { return false; }
OPERATION(uint32_t, crcOfWord, uint32_t state, uint64_t word) { __builtin_trap(); }
#endif
