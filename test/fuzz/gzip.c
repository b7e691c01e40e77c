// gzip, against zlib; and Deflate64, against deflate64.h.

#include <zlib.h>

#define FORMAT FORMAT_GZIP
#define SIGNATURE "\x1f\x8b"
#define RANGE_SETTING 0
#include "harness.h"

#include "deflate64.h"

uint64_t reserve_heap(Counter *counter, size_t size) { die("gzip asked for heap memory"); }

static void *zlib_allocate(void *unused, unsigned count, unsigned size) { return calloc(count, size); }
static void zlib_free(void *unused, void *memory) { free(memory); }

static int verdict_of(z_stream *stream, int status) {
  if (stream->avail_out == 0) return NOT_COMPARED;
  if (status == Z_STREAM_END) return 0;
  if (status != Z_DATA_ERROR) return STATUS_CUT_OFF;
  if (strcmp(stream->msg, "incorrect header check") == 0) return STATUS_GARBAGE;
  if (strstr(stream->msg, "length check")) return STATUS_WRONG_LENGTH;
  return strstr(stream->msg, " check") ? STATUS_BAD_CHECKSUM : STATUS_DAMAGED;
}

static int ask_library(bool mends) {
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
    verdict = *stream.next_in == 0x1f ? verdict_of(&stream, inflate(&stream, Z_NO_FLUSH)) : STATUS_GARBAGE;
    if ((verdict != STATUS_BAD_CHECKSUM && verdict != STATUS_WRONG_LENGTH) || !mends) continue;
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

static void compare(int ours, size_t our_size, int theirs) {
  if (our_size != expected_size) die("more or less content than zlib's");
  // zlib reads on through a code of code lengths that is empty, and refuses it only later.
  if (ours != theirs && !(ours == STATUS_DAMAGED && theirs == STATUS_CUT_OFF)) die("another verdict than zlib's");
}

// Returns the bit at which it left a window, or zero.
static double run_by_blocks(Counter *counter, int role, size_t first_bit, size_t to) {
  file_read = first_bit / 8;
  start(counter, (double[JOB_FIELD_COUNT]){
    [JOB_FIELD_MODE] = MODE_UNPACK,
    [JOB_FIELD_ROLE] = role,
    [JOB_FIELD_FROM] = file_read,
    [JOB_FIELD_TO] = to,
    [JOB_FIELD_FORMAT] = FORMAT,
    [JOB_FIELD_FIRST_BIT] = first_bit % 8,
    [JOB_FIELD_MEMBER_SIZE] = GZIP_WINDOW,
  });
  while (step(counter) == STEP_GOING && counter->result[FIELD_BYTES] < 4 * MOST_CONTENT) {}
  return counter->result[FIELD_LAST_BIT];
}

// The input is read from where a plain header would end, so that the seeds are near to Deflate64 too.
static void run_as_deflate64(Counter *counter) {
  file_read = file_size < 10 ? 0 : 10;
  int theirs = decode_deflate64(file_read);
  if (theirs == TOO_LONG) return;
  start(counter, (double[JOB_FIELD_COUNT]){
    [JOB_FIELD_MODE] = MODE_UNPACK | MODE_LINES,
    [JOB_FIELD_FROM] = file_read,
    [JOB_FIELD_TO] = TO_END,
    [JOB_FIELD_END] = file_size,
    [JOB_FIELD_METHOD] = METHOD_DEFLATE64,
  });
  size_t our_size;
  int ours = follow_kernel(counter, &our_size);
  if (our_size != expected_size) die("more or less Deflate64 content than the plain decoder's");
  if ((ours == STATUS_OK) != (theirs == WHOLE)) die("another verdict on Deflate64 than the plain decoder's");
}

// A scout's cells, filled in from any window, must be what the loop for bytes gives from that window.
static void try_more(Counter *counter, size_t from) {
  static uint16_t cells[GZIP_WINDOW];
  run_as_deflate64(counter);
  size_t to = from + 1 + (file_size - from) / 2;
  double last_bit = run_by_blocks(counter, ROLE_SCOUT, 8 * from, to), length = counter->result[FIELD_BYTES];
  if (last_bit == 0) return;
  uint8_t *window = counter->job->window;
  memcpy(cells, window, sizeof cells);
  size_t used = counter->result[FIELD_IS_SUMMARY_WHOLE] ? (size_t)counter->result[FIELD_SUMMARY_BLOCKS] : GZIP_WINDOW;
  used = used < OVERLAP ? OVERLAP : used > GZIP_WINDOW ? GZIP_WINDOW : used;
  for (size_t place = 0; place < GZIP_WINDOW; place++) window[place] = place % 251;
  // It checks the lengths and checksums that the scout passed over, so it may fail.
  if (run_by_blocks(counter, ROLE_BLOCKS, (size_t)counter->result[FIELD_FIRST_BIT], to) == 0) return;
  if (counter->result[FIELD_LAST_BIT] != last_bit || counter->result[FIELD_BYTES] != length) die("the scout ended elsewhere");
  for (size_t place = GZIP_WINDOW - used; place < GZIP_WINDOW; place++) {
    uint16_t cell = cells[place];
    if (window[place] != (cell < PLACEHOLDER ? cell : (cell - PLACEHOLDER) % 251)) die("the scout's window differs");
  }
}
