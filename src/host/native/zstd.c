// zstd, as src/kernel/system.ts asks for it. Each thread keeps its own.

#define ZSTD_STATIC_LINKING_ONLY
#include <zstd.h>
#include <zstd_errors.h>

#include "layer.h"

// Each block starts with its size, which releasing it needs. The rest keeps what follows aligned.
#define HEADER 64

static void *allocate(void *counter, size_t size) {
  size_t *block = reserve_window(counter, HEADER + size, true);
  if (!block) return NULL;
  *block = HEADER + size;
  return (char *)block + HEADER;
}

static void release(void *counter, void *memory) {
  (void)counter;
  if (!memory) return;
  size_t *block = (size_t *)((char *)memory - HEADER);
  release_memory(block, *block);
}

int start_zstd(Counter *counter) {
  if (counter->is_extra) return LINUX_ENOMEM;
  if (!counter->zstd) counter->zstd = ZSTD_createDCtx_advanced((ZSTD_customMem){allocate, release, counter});
  if (!counter->zstd || ZSTD_isError(ZSTD_DCtx_reset(counter->zstd, ZSTD_reset_session_only))) return LINUX_ENOMEM;
  ZSTD_DCtx_setParameter(counter->zstd, ZSTD_d_windowLogMax, LARGEST_ZSTD_WINDOW_LOG);
  return 0;
}

void release_zstd(Counter *counter) {
  ZSTD_freeDCtx(counter->zstd);
  counter->zstd = NULL;
}

void release_large_zstd(Counter *counter) {
  if (ZSTD_sizeof_DCtx(counter->zstd) > LARGE_WINDOW + WINDOW_OVERHEAD) release_zstd(counter);
}

int decode_zstd(Counter *counter, uint32_t from, uint32_t length, uint32_t to, uint32_t room) {
  ZSTD_inBuffer in = {counter->memory + from, length, 0};
  ZSTD_outBuffer out = {counter->memory + to, room, 0};
  switch (ZSTD_getErrorCode(ZSTD_decompressStream(counter->zstd, &out, &in))) {
  case ZSTD_error_no_error: return in.pos == length ? (int)out.pos : -FAILURE_DAMAGED;
  case ZSTD_error_checksum_wrong: return -FAILURE_BAD_CHECKSUM;
  case ZSTD_error_frameParameter_windowTooLarge: return -FAILURE_WINDOW_TOO_LARGE;
  case ZSTD_error_dictionary_wrong: return -FAILURE_NEEDS_DICTIONARY;
  case ZSTD_error_memory_allocation: return -LINUX_ENOMEM;
  default: return -FAILURE_DAMAGED;
  }
}
