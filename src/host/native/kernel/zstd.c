// zstd, as src/kernel/system.ts asks for it. Each thread keeps its own.

#define ZSTD_STATIC_LINKING_ONLY
#include <zstd.h>
#include <zstd_errors.h>

#include "kernel/window-memory.h"

// Without a dictionary, zstd asks only for its decoder, and for a window once it has freed the last one.
static void *allocate(void *opaque, size_t size) {
  Counter *counter = opaque;
  Mapping *empty = &counter->zstd[counter->zstd[0].start != NULL];
  return empty->start ? NULL : reserve_window(counter, empty, size);
}

static void release(void *opaque, void *memory) {
  Counter *counter = opaque;
  if (memory) unmap(&counter->zstd[memory == counter->zstd[1].start]);
}

static ZSTD_DCtx *decoder_of(Counter *counter) { return (ZSTD_DCtx *)counter->zstd[0].start; }

int start_zstd(Counter *counter) {
  if (!decoder_of(counter) && !ZSTD_createDCtx_advanced((ZSTD_customMem){allocate, release, counter})) return STATUS_NO_MEMORY;
  ZSTD_DCtx_reset(decoder_of(counter), ZSTD_reset_session_only);
  ZSTD_DCtx_setParameter(decoder_of(counter), ZSTD_d_windowLogMax, LARGEST_ZSTD_WINDOW_LOG);
  return STATUS_OK;
}

int decode_zstd(Counter *counter, uint32_t from, uint32_t length, uint32_t to, uint32_t room) {
  ZSTD_inBuffer in = {counter->memory + from, length, 0};
  ZSTD_outBuffer out = {counter->memory + to, room, 0};
  switch (ZSTD_getErrorCode(ZSTD_decompressStream(decoder_of(counter), &out, &in))) {
  case ZSTD_error_no_error: return in.pos == length ? (int)out.pos : -STATUS_DAMAGED;
  case ZSTD_error_checksum_wrong: return -STATUS_BAD_CHECKSUM;
  case ZSTD_error_frameParameter_windowTooLarge: return -STATUS_WINDOW_TOO_LARGE;
  case ZSTD_error_dictionary_wrong: return -STATUS_NEEDS_DICTIONARY;
  case ZSTD_error_memory_allocation: return -STATUS_NO_MEMORY;
  default: return -STATUS_DAMAGED;
  }
}
