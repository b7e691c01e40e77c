// Holds the native kernel's gzip to zlib: the same bytes, and the same verdict. An input is three
// bytes of settings, and then a gzip file without its first two. All of the kernel's memory is
// poisoned, bar the regions that src/kernel/unpack/layout.ts declares.

#include <sanitizer/asan_interface.h>
#include <stdio.h>
#include <stdlib.h>
#include <zlib.h>

#include "kernel.c"
#include "regions.h"

#define SETTINGS 3
// Enough to fill the kernel's buffer a few times; more would only slow the search.
#define MOST_CONTENT (3 * INPUT_SIZE)
#define TOO_LONG (-1)
#define PACKED_SLACK LAYOUT_PACKED_SLACK

static uint8_t *file, expected[MOST_CONTENT];
static size_t file_size, file_read, expected_size, read_sizes[2], reads;
static uint8_t *unpacked, *packed_end;

void die(const char *reason) {
  fprintf(stderr, "fuzz: %s\n", reason);
  abort();
}

double count_stat_open(double fd) { return KIND_OTHER; }
void read_prefixes(uint8_t *into) { die("no comments were asked for"); }
int start_zstd(Counter *counter) { die("gzip was taken for zstd"); }
int decode_zstd(Counter *counter, uint32_t from, uint32_t length, uint32_t to, uint32_t room) { die("gzip was taken for zstd"); }

int read_input(Counter *counter, uint8_t *into, int length, int64_t position) {
  size_t got = read_sizes[reads++ % 2];
  if (got > (size_t)length) got = length;
  if (got > file_size - file_read) got = file_size - file_read;
  if (into + length + PACKED_SLACK > packed_end) die("a read could overflow its buffer");
  // What lies past the input is off limits too, as far as it is worth poisoning each time.
  ASAN_UNPOISON_MEMORY_REGION(into, got + PACKED_SLACK);
  if (into + got + 2 * PACKED_SLACK < packed_end) ASAN_POISON_MEMORY_REGION(into + got + PACKED_SLACK, PACKED_SLACK);
  memcpy(into, file + file_read, got);
  file_read += got;
  return (int)got;
}

static void *zlib_allocate(void *unused, unsigned count, unsigned size) { return calloc(count, size); }
static void zlib_free(void *unused, void *memory) { free(memory); }

static int verdict_of(z_stream *stream, int status) {
  if (stream->avail_out == 0) return TOO_LONG;
  if (status == Z_STREAM_END) return 0;
  if (status != Z_DATA_ERROR) return CUT_OFF;
  if (strcmp(stream->msg, "incorrect header check") == 0) return GARBAGE;
  return strstr(stream->msg, " check") ? BAD_CHECKSUM : DAMAGED;
}

// A mutation cannot get a checksum right, so `mends` rewrites those that are wrong.
static int ask_zlib(bool mends) {
  z_stream stream = {.next_in = file, .avail_in = file_size, .next_out = expected, .avail_out = MOST_CONTENT, .zalloc = zlib_allocate, .zfree = zlib_free};
  if (inflateInit2(&stream, 16 + 15) != Z_OK) die("zlib did not start");
  int verdict = 0;
  while (verdict == 0 && stream.avail_in > 0) {
    if (*stream.next_in == 0) {
      stream.next_in++, stream.avail_in--;
      continue;
    }
    z_stream before = stream;
    inflateReset(&stream);
    verdict = *stream.next_in == 0x1f ? verdict_of(&stream, inflate(&stream, Z_NO_FLUSH)) : GARBAGE;
    if (verdict != BAD_CHECKSUM || !mends) continue;
    uint32_t right = strstr(stream.msg, "data") ? crc32(0, before.next_out, stream.total_out) : stream.total_out;
    if (memcmp(stream.next_in - 4, &right, 4) == 0) die("zlib's trailer was not where it seemed");
    memcpy(stream.next_in - 4, &right, 4);
    stream = before;
    verdict = 0;
  }
  expected_size = MOST_CONTENT - stream.avail_out;
  inflateEnd(&stream);
  return verdict;
}

static Counter *poisoned_kernel(void) {
  static _Alignas(4096) uint8_t memory[MEMORY_SIZE];
  Counter *counter = create(memory);
  ASAN_POISON_MEMORY_REGION(memory + sizeof(Instance), MEMORY_SIZE - sizeof(Instance));
  ASAN_UNPOISON_MEMORY_REGION(counter->result, FIELD_COUNT * sizeof(double));
  static const uint32_t regions[][2] = {REGIONS};
  for (size_t index = 0; index < sizeof regions / sizeof *regions; index++) {
    ASAN_UNPOISON_MEMORY_REGION(memory + regions[index][0], regions[index][1]);
  }
  unpacked = memory + LAYOUT_UNPACKED;
  packed_end = memory + LAYOUT_PACKED + LAYOUT_PACKED_SIZE;
  return counter;
}

static int ask_kernel(void) {
  static Counter *counter;
  if (!counter) counter = poisoned_kernel();
  file_read = reads = 0;
  start_job(counter->instance, &(Order){.mode = MODE_UNPACK | MODE_LINES, .from = STREAM, .to = TO_END});
  size_t compared = 0;
  for (bool goes_on = true; goes_on;) {
    goes_on = step(counter->instance);
    size_t given = (size_t)counter->result[FIELD_BYTES];
    if (given > expected_size) die("more content than zlib's");
    if (memcmp(unpacked, expected + compared, given - compared) != 0) die("other content than zlib's");
    compared = given;
  }
  if (compared < expected_size) die("less content than zlib's");
  return (int)counter->result[FIELD_ERROR];
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  if (size < SETTINGS) return -1;
  file_size = size - SETTINGS + 2;
  file = malloc(file_size);
  memcpy(file, "\x1f\x8b", 2);
  memcpy(file + 2, data + SETTINGS, size - SETTINGS);
  for (int turn = 0; turn < 2; turn++) read_sizes[turn] = 1 + data[turn] * data[turn];
  int theirs = ask_zlib(data[2] & 1);
  int ours = theirs == TOO_LONG ? theirs : ask_kernel();
  // zlib reads on through a code of code lengths that is empty, and refuses it only later.
  if (ours != theirs && !(ours == DAMAGED && theirs == CUT_OFF)) die("another verdict than zlib's");
  free(file);
  return 0;
}
