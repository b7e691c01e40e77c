// xz, against liblzma.

#include <lzma.h>

#define FORMAT FORMAT_XZ
#define SIGNATURE "\xfd" "7zXZ"
#define RANGE_SETTING (file_size > 7 ? file[7] & 15 : 0)
#include "harness.h"

#define MOST_MEMORY (4 * 1024 * 1024)

// Exactly as much as was asked for, so that ASan sees its ends.
uint64_t reserve_heap(Counter *counter, size_t size) {
  free(counter->heap);
  counter->heap = size <= MOST_MEMORY ? malloc(size) : NULL;
  return (uint64_t)counter->heap;
}

static void mend(size_t from, size_t length, size_t at) {
  if (from + length > file_size || at + 4 > file_size) return;
  uint32_t crc = lzma_crc32(file + from, length, 0);
  memcpy(file + at, &crc, 4);
}

// The first stream's header and first block's, and the last stream's index and footer.
static void mend_checksums(void) {
  if (file_size < 32) return;
  mend(6, 2, 8);
  if (file[12] != 0) mend(12, 4 * file[12], 12 + 4 * file[12]);
  size_t footer = file_size - 12, index = 4 * (size_t)file[footer + 4];
  if (footer >= 16 + index) mend(footer - 4 - index, index, footer - 4);
  mend(footer + 4, 6, footer);
}

static int ask_library(bool mends) {
  static lzma_stream stream = LZMA_STREAM_INIT;
  if (mends) mend_checksums();
  uint32_t flags = LZMA_CONCATENATED | LZMA_TELL_UNSUPPORTED_CHECK;
  if (lzma_stream_decoder(&stream, MOST_MEMORY, flags) != LZMA_OK) die("liblzma did not start");
  stream.next_in = file, stream.avail_in = file_size;
  stream.next_out = expected, stream.avail_out = MOST_CONTENT;
  lzma_ret status;
  do status = lzma_code(&stream, LZMA_FINISH);
  while (status == LZMA_OK);
  expected_size = MOST_CONTENT - stream.avail_out;
  if (stream.avail_out == 0 || status == LZMA_MEMLIMIT_ERROR) return NOT_COMPARED;
  // A filter other than LZMA2 is refused before any content of its block is compared.
  return status == LZMA_STREAM_END ? 0 : status == LZMA_BUF_ERROR ? STATUS_CUT_OFF : STATUS_DAMAGED;
}

// liblzma has one word for all damage, and each finds some kinds of it sooner than the other.
static void compare(int ours, size_t our_size, int theirs) {
  if (ours == STATUS_REFUSED) return;
  if ((ours == 0) != (theirs == 0)) die("another verdict than liblzma's");
  if (ours == theirs && ours != STATUS_DAMAGED && our_size != expected_size) die("more or less content than liblzma's");
}

static void try_more(Counter *counter, size_t from) {}
