// Included ahead of the compiled program and its runtime. Every index, `%` and `&` of theirs goes through
// these two functions, which the C library makes slow by allowing for any number.
#pragma once

#include <math.h>
#include <stdint.h>

__attribute__((always_inline)) static inline double quick_trunc(double value) {
  // From 2^52 on, every number is whole.
  return fabs(value) < 0x1p52 ? copysign((double)(int64_t)value, value) : value;
}

static inline double quick_fmod(double left, double right) {
  if (left >= 0 && left < right) return left;
  if (!(left > 0 && left < 0x1p52 && right >= 1 && right < 0x1p52)) return fmod(left, right);
  int64_t dividend = (int64_t)left, divisor = (int64_t)right;
  return dividend == left && divisor == right ? (double)(dividend % divisor) : fmod(left, right);
}

#define trunc quick_trunc
#define fmod quick_fmod
