// The little of a WebAssembly runtime that wasm2c's output needs for this kernel.
#pragma once

#include <string.h>

#include "layer.h"

// Outside src/kernel/unpack/, which says why it stays within its buffers, no address in the kernel
// depends on the input, bar table indexes that are in range by their width.
// So only the sanitised build checks bounds; to wasm2c, "guard pages" means "do not check".
#define WASM_RT_MEMCHECK_GUARD_PAGES (!__has_feature(address_sanitizer))

#define LIKELY(condition) __builtin_expect(!!(condition), 1)
#define UNLIKELY(condition) __builtin_expect(!!(condition), 0)
#define wasm_rt_memcpy memcpy
#define wasm_rt_is_initialized() true
#define wasm_rt_free_memory(memory) (void)(memory)
#define wasm_rt_trap(reason) die("internal error: the kernel trapped")

enum { WASM_RT_I32, WASM_RT_I64, WASM_RT_F32, WASM_RT_F64, WASM_RT_V128 };
typedef const char *wasm_rt_func_type_t;

typedef struct {
  uint8_t *data;
  uint64_t size;
} wasm_rt_memory_t;

// A kernel's instance is at the start of its memory. Were the start kept in a pointer, any store
// might have changed it, and it would be loaded again after each.
#define MEMORY_OF(memory) ((uint8_t *)(memory) - offsetof(w2c_kernel, w2c_memory))

// It is there beforehand.
#define wasm_rt_allocate_memory(memory, ...) (memory)->size = MEMORY_SIZE
