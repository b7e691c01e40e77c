// The operations of src/kernel/heap.ts. A heap address is a pointer.
#pragma once

#include "vector.h"

// As for vectors, the host is the start of the kernel's memory.
struct w2c_heap;

#define HEAP(type, name, ...) \
  __attribute__((always_inline)) static inline type w2c_heap_##name(struct w2c_heap *host, ##__VA_ARGS__)

#define HEAP_LOAD(type, name, Stored) \
  HEAP(type, name, uint64_t at) {     \
    Stored value;                    \
    memcpy(&value, (void *)at, sizeof value); \
    return value;                    \
  }

#define HEAP_STORE(type, name, Stored)       \
  HEAP(void, name, uint64_t at, type given) { \
    Stored value = given;                   \
    memcpy((void *)at, &value, sizeof value); \
  }

HEAP_LOAD(uint32_t, heapByte, uint8_t)
HEAP_LOAD(uint32_t, heapU32, uint32_t)
HEAP_LOAD(v128, readHeap, v128)
HEAP_STORE(uint32_t, setHeapByte, uint8_t)
HEAP_STORE(uint32_t, setHeapU32, uint32_t)
HEAP_STORE(uint64_t, setHeapU64, uint64_t)
HEAP_STORE(v128, writeHeap, v128)

HEAP(void, copyFromHeap, uint32_t to, uint64_t from, uint32_t length) {
  memcpy(address((struct w2c_vector *)host, to, length), (void *)from, length);
}

HEAP(void, copyToHeap, uint64_t to, uint32_t from, uint32_t length) {
  memcpy((void *)to, address((struct w2c_vector *)host, from, length), length);
}

HEAP(void, prefetch, uint64_t at) { __builtin_prefetch((void *)at); }

// kernel.c has this one, which needs the thread's counter.
static uint64_t w2c_heap_reserveHeap(struct w2c_heap *host, uint32_t size);
