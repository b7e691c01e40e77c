// Holds the native kernel to a format's own library: the same bytes, and the same verdict. An input is
// three bytes of settings, and then a file without its SIGNATURE. All of the kernel's memory is
// poisoned, bar the regions that the layouts in src/kernel/unpack/ declare.

#include <sanitizer/asan_interface.h>
#include <stdio.h>
#include <stdlib.h>

#include "kernel/kernel.c"
#include "regions.h"

#define SETTINGS 3
// Enough for the largest block; more would only slow the search.
#define MOST_CONTENT (4 * INPUT_SIZE)
// A verdict: the input is not worth comparing.
#define NOT_COMPARED (-1)

static uint8_t *file, expected[MOST_CONTENT];
static size_t file_size, expected_size;

// Each format has these. The first fills `expected`, after mending what a mutation cannot get right.
static int ask_library(bool mends);
static void compare(int ours, size_t our_size, int theirs);
// For any other kind of job that the format has.
static void try_more(Counter *counter, size_t from);

static size_t file_read, read_sizes[2], reads;
static uint8_t *unpacked, *packed_end;

void die(const char *reason) {
  fprintf(stderr, "fuzz: %s\n", reason);
  abort();
}

double count_stat_open(double fd) { return KIND_OTHER; }
int open_input(Counter *counter) { return 0; }
int read_carried(Counter *counter, uint8_t *into, int length) { return 0; }
void pass_on(Counter *counter, const uint8_t *content, size_t size) { die("it passed its content on"); }
void add_to_bytes_read(Counter *counter, int64_t length) {}
// No job here is timed, or read ahead.
int64_t nanoseconds_now(void) { die("it read the clock"); }
int64_t times_slept(void) { die("it was timed"); }
int64_t thread_time(void) { die("it was timed"); }
bool tells_sleeps(void) { die("it was timed"); }
bool is_in_order(void) { die("it was timed"); }
bool has_extras(void) { die("it was timed"); }
void report_timings(const double timings[TIMING_COUNT]) { die("it was timed"); }
void advise_sequential(int fd) { die("it was timed"); }
bool take_turn(Counter *counter) { die("it asked for a turn"); }
atomic_int help_on_offer;
void read_prefixes(uint8_t *into) { die("no comments were asked for"); }
int start_zstd(Counter *counter) { die("it was taken for zstd"); }
int decode_zstd(Counter *counter, const uint8_t *piece, size_t length) { die("it was taken for zstd"); }
uint8_t *zstd_content(Counter *counter) { die("it was taken for zstd"); }

int read_input(Counter *counter, uint8_t *into, int length, int64_t position) {
  size_t got = read_sizes[reads++ % 2];
  if (got > (size_t)length) got = length;
  if (got > file_size - file_read) got = file_size - file_read;
  if (into + length + LAYOUT_PACKED_SLACK > packed_end) die("a read could overflow its buffer");
  // What lies past the input is off limits too, as far as it is worth poisoning each time.
  ASAN_UNPOISON_MEMORY_REGION(into, got + LAYOUT_PACKED_SLACK);
  if (into + got + 2 * LAYOUT_PACKED_SLACK < packed_end) ASAN_POISON_MEMORY_REGION(into + got + LAYOUT_PACKED_SLACK, LAYOUT_PACKED_SLACK);
  memcpy(into, file + file_read, got);
  file_read += got;
  return (int)got;
}

static void start(Counter *counter, const double fields[JOB_FIELD_COUNT]) {
  memcpy(counter->fields, fields, JOB_FIELD_COUNT * sizeof(double));
  start_job(counter, false);
}

static Counter *poisoned_kernel(void) {
  static uint8_t window[2 * GZIP_WINDOW];
  static Job job = {.window = window};
  static _Alignas(4096) uint8_t memory[MEMORY_SIZE];
  Counter *counter = create(memory);
  counter->job = &job;
  // The first job that unpacks loads more tables, which must happen before they are poisoned.
  start(counter, (double[JOB_FIELD_COUNT]){[JOB_FIELD_MODE] = MODE_UNPACK});
  ASAN_POISON_MEMORY_REGION(memory + sizeof(Instance), MEMORY_SIZE - sizeof(Instance));
  ASAN_UNPOISON_MEMORY_REGION(counter->result, (FIELD_COUNT + JOB_FIELD_COUNT) * sizeof(double));
  static const uint32_t regions[][2] = {REGIONS};
  for (size_t index = 0; index < sizeof regions / sizeof *regions; index++) {
    ASAN_UNPOISON_MEMORY_REGION(memory + regions[index][0], regions[index][1]);
  }
  unpacked = memory + LAYOUT_UNPACKED;
  packed_end = memory + LAYOUT_PACKED + LAYOUT_PACKED_SIZE;
  return counter;
}

// Runs the job that has been started, and holds its content to `expected`.
static int follow_kernel(Counter *counter, size_t *size) {
  *size = 0;
  for (bool goes_on = true; goes_on;) {
    goes_on = step(counter) == STEP_GOING;
    size_t given = (size_t)counter->result[FIELD_BYTES];
    size_t shared = given < expected_size ? given : expected_size;
    if (shared > *size && memcmp(unpacked, expected + *size, shared - *size) != 0) die("other content than the library's");
    *size = given;
    if (given > 2 * MOST_CONTENT) return NOT_COMPARED;
  }
  return (int)counter->result[FIELD_STATUS];
}

static int ask_kernel(Counter *counter, size_t *size) {
  file_read = reads = 0;
  start(counter, (double[JOB_FIELD_COUNT]){[JOB_FIELD_MODE] = MODE_UNPACK | MODE_LINES, [JOB_FIELD_FROM] = STREAM, [JOB_FIELD_TO] = TO_END});
  return follow_kernel(counter, size);
}

// A range has nothing to be compared with, but must stay in its buffers too.
static void run_range(Counter *counter, uint8_t setting, size_t from) {
  file_read = from;
  start(counter, (double[JOB_FIELD_COUNT]){
    [JOB_FIELD_MODE] = MODE_UNPACK | MODE_LINES,
    [JOB_FIELD_ROLE] = ROLE_MEMBERS,
    [JOB_FIELD_FROM] = from,
    [JOB_FIELD_TO] = from + file_size / 3,
    [JOB_FIELD_FORMAT] = FORMAT,
    [JOB_FIELD_STREAM_SETTING] = setting,
  });
  while (step(counter) == STEP_GOING && counter->result[FIELD_BYTES] < MOST_CONTENT) {}
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  static Counter *counter;
  if (size < SETTINGS) return -1;
  if (!counter) counter = poisoned_kernel();
  size_t signature = sizeof SIGNATURE - 1, our_size;
  file_size = size - SETTINGS + signature;
  file = malloc(file_size);
  memcpy(file, SIGNATURE, signature);
  memcpy(file + signature, data + SETTINGS, size - SETTINGS);
  for (int turn = 0; turn < 2; turn++) read_sizes[turn] = 1 + data[turn] * data[turn];
  int theirs = ask_library(data[2] & 1);
  if (theirs != NOT_COMPARED) {
    int ours = ask_kernel(counter, &our_size);
    compare(ours, our_size, theirs);
    if (data[2] & 2) run_range(counter, RANGE_SETTING, (data[2] & ~3) % file_size);
    try_more(counter, (data[2] >> 2) % file_size);
  }
  free(file);
  return 0;
}
