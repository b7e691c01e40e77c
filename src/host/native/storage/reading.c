// How a kernel gets its input, and all else that comes with a job.

#include "storage/reading.h"

#include <string.h>

#include "jobs/counters.h"

void begin_job(Counter *counter, Job *job) {
  counter->job = job;
  counter->streamed = counter->shown = counter->carried_read = 0;
  counter->output = job->output;
  memcpy(counter->fields, job->fields, sizeof job->fields);
  counter->kernel->start_job(counter, counter->thread >= FIRST_EXTRA);
}

int open_input(Counter *counter) {
  Job *job = counter->job;
  if (job->opened == NOT_OPENED) {
    // Ranges that take turns never wait for each other's reads, and opening again can be a round trip.
    bool is_sole_reader = job->fields[JOB_FIELD_FROM] == STREAM || is_in_order();
    job->opened = job->path ? open_file(job->path) : is_sole_reader ? job->fd : open_for_thread(job->fd);
  }
  return job->opened < 0 ? job->opened : 0;
}

void close_input(Job *job) {
  if (job->opened >= 0 && job->opened != job->fd) close_file(job->opened);
}

void add_to_bytes_read(Counter *counter, int64_t length) {
  counter->shown += length;
  atomic_store_explicit(&counter->bytes_read, counter->bytes_read + length, memory_order_relaxed);
}

int read_input(Counter *counter, uint8_t *into, int length, int64_t position) {
  Job *job = counter->job;
  int got = read_file(job->opened, into, length, position);
  if (got <= 0) return got;
  if (position == STREAM) tune_stream(job->opened, got, counter->streamed);
  counter->streamed += got;
  return got;
}

double count_read_at(double fd, uint8_t *into, size_t size, double position) {
  static int64_t streamed;
  int got = read_file((int)fd, into, (int)size, (int64_t)position);
  if (position != STREAM) return got;
  if (got > 0) tune_stream((int)fd, got, streamed);
  streamed = got > 0 ? streamed + got : 0;
  return got;
}

int read_carried(Counter *counter, uint8_t *into, int length) {
  Mapping *carried = &counter->job->carried;
  size_t left = carried->size - counter->carried_read, got = left < (size_t)length ? left : (size_t)length;
  if (got > 0) memcpy(into, carried->start + counter->carried_read, got);
  counter->carried_read += got;
  return (int)got;
}

void pass_on(Counter *counter, const uint8_t *content, size_t size) {
  if (size > counter->output.size) die("internal error: no room for the content");
  memcpy(counter->output.start, content, size);
  counter->output.start += size;
  counter->output.size -= size;
}

void rewind_input(Counter *counter) {
  Job *job = counter->job;
  add_to_bytes_read(counter, -counter->shown);
  if (counter->streamed > 0 && job->fields[JOB_FIELD_FROM] == STREAM) count_seek_to(job->opened, 0);
}

atomic_int help_on_offer;

static uint8_t prefixes[MOST_PREFIXES * LONGEST_PREFIX];

void count_set_prefixes(uint8_t *slots, size_t size) {
  memcpy(prefixes, slots, size < sizeof prefixes ? size : sizeof prefixes);
}

void read_prefixes(uint8_t *into) { memcpy(into, prefixes, sizeof prefixes); }
