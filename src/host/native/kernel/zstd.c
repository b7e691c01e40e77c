// zstd, as src/kernel/system.ts asks for it. Each thread keeps its own decoder, whose window is a ring in the
// kernel's heap. The library's streaming calls would own that ring, and copy each whole block out of it.

#define ZSTD_STATIC_LINKING_ONLY
#include <zstd.h>
#include <zstd_errors.h>

#include "kernel/window-memory.h"

// The kernel reads a block in whole vectors, and so up to this far past its end. So does the library, for a match.
#define WIDEST_VECTOR 64

typedef struct {
  bool is_in_frame;
  ZSTD_FrameHeader frame;
  // The ring's size, where the last piece's content starts in it, and where the next one's will.
  size_t size, last, next;
  _Alignas(64) uint8_t library[];
} Decoder;

static Decoder *decoder_of(Counter *counter) { return (Decoder *)counter->zstd.start; }

int start_zstd(Counter *counter) {
  if (!decoder_of(counter)) {
    if (!reserve_window(counter, &counter->zstd, sizeof(Decoder) + ZSTD_estimateDCtxSize())) return STATUS_NO_MEMORY;
    ZSTD_initStaticDCtx(decoder_of(counter)->library, ZSTD_estimateDCtxSize());
  }
  *decoder_of(counter) = (Decoder){0};
  return STATUS_OK;
}

static int status_of(size_t error) {
  switch (ZSTD_getErrorCode(error)) {
  case ZSTD_error_checksum_wrong: return STATUS_BAD_CHECKSUM;
  case ZSTD_error_frameParameter_windowTooLarge: return STATUS_WINDOW_TOO_LARGE;
  default: return STATUS_DAMAGED;
  }
}

// The ring has the size that the streaming calls would give it, so that a damaged frame fails at the same
// block as in Node.
static int begin_frame(Counter *counter, const uint8_t *header, size_t length) {
  Decoder *decoder = decoder_of(counter);
  size_t missing = ZSTD_getFrameHeader(&decoder->frame, header, length);
  if (missing != 0) return status_of(missing);
  if (decoder->frame.dictID != 0) return STATUS_NEEDS_DICTIONARY;
  if (decoder->frame.windowSize > 1ull << LARGEST_ZSTD_WINDOW_LOG) return STATUS_WINDOW_TOO_LARGE;
  size_t needed = ZSTD_decodingBufferSize_min(decoder->frame.windowSize, decoder->frame.frameContentSize);
  if (needed > decoder->size) decoder->size = needed;
  decoder->next = 0;
  ZSTD_decompressBegin((ZSTD_DCtx *)decoder->library);
  return reserve_heap(counter, decoder->size + WIDEST_VECTOR) ? STATUS_OK : STATUS_NO_MEMORY;
}

int decode_zstd(Counter *counter, const uint8_t *piece, size_t length) {
  Decoder *decoder = decoder_of(counter);
  ZSTD_DCtx *library = (ZSTD_DCtx *)decoder->library;
  int status = decoder->is_in_frame ? STATUS_OK : begin_frame(counter, piece, length);
  if (status != STATUS_OK) return -status;
  // The library takes a header apart from what follows it, and only the last part can have content.
  size_t given = 0;
  for (size_t part; length > 0; piece += part, length -= part) {
    part = ZSTD_nextSrcSizeToDecompress(library);
    if (part == 0) return -STATUS_DAMAGED;
    if (part > length) part = length;
    given = ZSTD_decompressContinue(library, counter->heap.start + decoder->next, decoder->size - decoder->next, piece, part);
    if (ZSTD_isError(given)) return -status_of(given);
  }
  decoder->is_in_frame = ZSTD_nextSrcSizeToDecompress(library) > 0;
  decoder->last = decoder->next;
  decoder->next += given;
  bool is_ring = decoder->size < decoder->frame.frameContentSize;
  if (is_ring && decoder->next + decoder->frame.blockSizeMax > decoder->size) decoder->next = 0;
  return (int)given;
}

uint8_t *zstd_content(Counter *counter) { return counter->heap.start + decoder_of(counter)->last; }
