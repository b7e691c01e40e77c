// The operations of src/kernel/far.ts. A far address is a pointer.
#pragma once

#include "vector.h"

// As for vectors, the host is the start of the kernel's memory.
struct w2c_heap;

#define FAR(type, name, ...) \
  __attribute__((always_inline)) static inline type w2c_heap_##name(struct w2c_heap *host, ##__VA_ARGS__)

#define FAR_LOAD(type, name, Stored) \
  FAR(type, name, uint64_t at) {     \
    Stored value;                    \
    memcpy(&value, (void *)at, sizeof value); \
    return value;                    \
  }

#define FAR_STORE(type, name, Stored)       \
  FAR(void, name, uint64_t at, type given) { \
    Stored value = given;                   \
    memcpy((void *)at, &value, sizeof value); \
  }

FAR_LOAD(uint32_t, farByte, uint8_t)
FAR_LOAD(uint32_t, farU32, uint32_t)
FAR_LOAD(v128, readFar, v128)
FAR_STORE(uint32_t, setFarByte, uint8_t)
FAR_STORE(uint32_t, setFarU32, uint32_t)
FAR_STORE(uint64_t, setFarU64, uint64_t)
FAR_STORE(v128, writeFar, v128)

FAR(void, copyFromFar, uint32_t to, uint64_t from, uint32_t length) {
  memcpy(address((struct w2c_vector *)host, to, length), (void *)from, length);
}

FAR(void, copyToFar, uint64_t to, uint32_t from, uint32_t length) {
  memcpy((void *)to, address((struct w2c_vector *)host, from, length), length);
}

FAR(void, prefetch, uint64_t at) { __builtin_prefetch((void *)at); }

// kernel.c has this one, which needs the thread's counter.
static uint64_t w2c_heap_reserveFar(struct w2c_heap *host, uint32_t size);
