// bzip2, against libbz2.

#include <bzlib.h>

#define FORMAT FORMAT_BZIP2
#define SIGNATURE "BZh"
#define RANGE_SETTING 9
#include "harness.h"

#define STEP 256

uint64_t reserve_heap(Counter *counter, size_t size) {
  if (counter->heap) return (uint64_t)counter->heap;
  uint8_t *heap = counter->heap = malloc(size);
  ASAN_POISON_MEMORY_REGION(heap, size);
  ASAN_UNPOISON_MEMORY_REGION(heap + LAYOUT_HEAP_BYTES, LAYOUT_HEAP_BYTES_EXTENT);
  ASAN_UNPOISON_MEMORY_REGION(heap + LAYOUT_HEAP_ROWS, LAYOUT_HEAP_ROWS_EXTENT);
  for (size_t lane = 0; lane < LAYOUT_LANES; lane++) {
    ASAN_UNPOISON_MEMORY_REGION(heap + LAYOUT_HEAP_LANES + lane * LAYOUT_LANE_LENGTH, LAYOUT_LARGEST_BLOCK + LAYOUT_VECTOR);
  }
  return (uint64_t)heap;
}

// It asks for the same two sizes each time, and ASan is slow to give megabytes.
static void *allocate(void *kept, int count, int size) {
  static _Alignas(16) uint8_t state[128 * 1024], rows[4 * 900000];
  return count * size <= sizeof state ? state : rows;
}
static void keep(void *kept, void *memory) {}

// A block that fails its checksum is still compared whole, so nothing needs mending.
static int ask_library(bool mends) {
  // Anything else would be counted as text.
  if (file_size < 10 || file[3] < '1' || file[3] > '9') return NOT_COMPARED;
  if (memcmp(file + 4, "1AY&SY", 6) != 0 && memcmp(file + 4, "\x17rE8P\x90", 6) != 0) return NOT_COMPARED;
  size_t at = 0;
  expected_size = 0;
  while (at < file_size) {
    if (file[at] == 0) {
      at++;
      continue;
    }
    bz_stream stream = {.next_in = (char *)file + at, .avail_in = file_size - at, .bzalloc = allocate, .bzfree = keep};
    if (BZ2_bzDecompressInit(&stream, 0, 0) != BZ_OK) die("libbz2 did not start");
    int status = BZ_OK;
    while (status == BZ_OK && stream.avail_out == 0) {
      if (expected_size + STEP > MOST_CONTENT) return NOT_COMPARED;
      stream.next_out = (char *)expected + expected_size, stream.avail_out = STEP;
      status = BZ2_bzDecompress(&stream);
      expected_size += STEP - stream.avail_out;
    }
    at = file_size - stream.avail_in;
    if (status != BZ_STREAM_END) return status == BZ_OK ? STATUS_CUT_OFF : status == BZ_DATA_ERROR_MAGIC ? STATUS_GARBAGE : STATUS_DAMAGED;
  }
  return 0;
}

static void compare(int ours, size_t our_size, int theirs) {
  // Where the input ends in a fault, either may be the first to be noticed.
  bool is_fault = ours == STATUS_DAMAGED || ours == STATUS_BAD_CHECKSUM || ours == STATUS_CUT_OFF;
  if (is_fault ? theirs != STATUS_DAMAGED && theirs != STATUS_CUT_OFF : ours != theirs) die("another verdict than libbz2's");
  // After a last run that lacks its count, libbz2 makes one up, and then refuses without counting its last step.
  size_t leeway = ours == STATUS_DAMAGED && our_size > 0 ? STEP : 0;
  if (our_size > expected_size + leeway || expected_size > our_size + leeway) die("more or less content than libbz2's");
}

static void try_more(Counter *counter, size_t from) {}
