// zlib and zstd, as src/kernel/system.ts asks for them. Each thread keeps its own.

#include <stdlib.h>
#include <string.h>
#include <zlib.h>
#include <zstd.h>
#include <zstd_errors.h>

#include "layer.h"

// The largest window, with a header that zlib tells by itself: as Node's is set.
#define ZLIB_WINDOW_BITS (15 + 32)

struct Decoders {
  int format;
  bool is_done, has_zlib;
  z_stream zlib;
  ZSTD_DCtx *zstd;
};

// zlib is built without its own, and so without its file functions.
static void *zlib_allocate(void *unused, unsigned count, unsigned size) {
  (void)unused;
  return malloc((size_t)count * size);
}

static void zlib_free(void *unused, void *memory) {
  (void)unused;
  free(memory);
}

static bool start_zlib(Decoders *decoders) {
  if (decoders->has_zlib) return inflateReset(&decoders->zlib) == Z_OK;
  decoders->zlib = (z_stream){.zalloc = zlib_allocate, .zfree = zlib_free};
  return decoders->has_zlib = inflateInit2(&decoders->zlib, ZLIB_WINDOW_BITS) == Z_OK;
}

// Its default limit on the window is 128 MiB.
static bool start_zstd(Decoders *decoders) {
  if (!decoders->zstd) decoders->zstd = ZSTD_createDCtx();
  return decoders->zstd && !ZSTD_isError(ZSTD_DCtx_reset(decoders->zstd, ZSTD_reset_session_only));
}

int start_decoder(Counter *counter, int format) {
  if (!counter->decoders && !(counter->decoders = calloc(1, sizeof(Decoders)))) return LINUX_ENOMEM;
  Decoders *decoders = counter->decoders;
  decoders->format = format;
  decoders->is_done = false;
  return (format == GZIP ? start_zlib(decoders) : start_zstd(decoders)) ? 0 : LINUX_ENOMEM;
}

static int decode_zlib(Decoders *decoders, ZSTD_inBuffer *in, ZSTD_outBuffer *out) {
  z_stream *stream = &decoders->zlib;
  stream->next_in = (Bytef *)in->src;
  stream->avail_in = (uInt)in->size;
  stream->next_out = out->dst;
  stream->avail_out = (uInt)out->size;
  int status = inflate(stream, Z_NO_FLUSH);
  in->pos = in->size - stream->avail_in;
  out->pos = out->size - stream->avail_out;
  decoders->is_done = status == Z_STREAM_END;
  if (status == Z_OK || status == Z_STREAM_END || status == Z_BUF_ERROR) return 0;
  if (status == Z_MEM_ERROR) return LINUX_ENOMEM;
  const char *message = stream->msg ? stream->msg : "";
  if (strcmp(message, "incorrect header check") == 0) return GARBAGE;
  return strstr(message, " check") ? BAD_CHECKSUM : DAMAGED;
}

static int decode_zstd(Decoders *decoders, ZSTD_inBuffer *in, ZSTD_outBuffer *out) {
  size_t status = ZSTD_decompressStream(decoders->zstd, out, in);
  // A call that does nothing after a frame asks for the next one.
  if (in->pos > 0 || out->pos > 0) decoders->is_done = status == 0;
  switch (ZSTD_getErrorCode(status)) {
  case ZSTD_error_no_error: return 0;
  case ZSTD_error_prefix_unknown: return GARBAGE;
  case ZSTD_error_checksum_wrong: return BAD_CHECKSUM;
  case ZSTD_error_frameParameter_windowTooLarge: return WINDOW_TOO_LARGE;
  case ZSTD_error_dictionary_wrong: return NEEDS_DICTIONARY;
  case ZSTD_error_memory_allocation: return LINUX_ENOMEM;
  default: return DAMAGED;
  }
}

int decode(Counter *counter, uint32_t from, uint32_t length, uint32_t to, uint32_t room, uint32_t amounts) {
  Decoders *decoders = counter->decoders;
  ZSTD_inBuffer in = {counter->memory + from, length, 0};
  ZSTD_outBuffer out = {counter->memory + to, room, 0};
  int error = (decoders->format == GZIP ? decode_zlib : decode_zstd)(decoders, &in, &out);
  memcpy(counter->memory + amounts, (uint32_t[]){(uint32_t)in.pos, (uint32_t)out.pos}, 8);
  return error;
}

bool is_decoder_done(Counter *counter) { return counter->decoders->is_done; }
