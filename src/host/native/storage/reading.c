// How a kernel gets its input, and all else that comes with a job.

#include "storage/reading.h"

#include <stdlib.h>
#include <string.h>

#include "jobs/counters.h"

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
  unmap(&job->kept);
}

void add_to_bytes_read(Counter *counter, int64_t length) {
  atomic_store_explicit(&counter->bytes_read, counter->bytes_read + length, memory_order_relaxed);
}

static int read_kept(Counter *counter, uint8_t *into, int length) {
  size_t left = counter->job->kept.size - (size_t)counter->streamed;
  int got = left < (size_t)length ? (int)left : length;
  memcpy(into, counter->job->kept.start + counter->streamed, got);
  return got;
}

int read_input(Counter *counter, uint8_t *into, int length, int64_t position) {
  Job *job = counter->job;
  bool is_kept = (size_t)counter->streamed < job->kept.size;
  int got = is_kept ? read_kept(counter, into, length) : read_file(job->opened, into, length, position);
  if (got <= 0) return got;
  add_to_bytes_read(counter, got);
  if (position == STREAM) tune_stream(job->opened, got, counter->streamed);
  counter->only_read = counter->streamed == 0 ? into : NULL;
  counter->streamed += got;
  return got;
}

double count_read_at(double fd, uint8_t *into, size_t size, double position) {
  return read_file((int)fd, into, (int)size, (int64_t)position);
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

// Some mounts bypass the page cache, so the one read that an extra thread has made is handed over too.
void rewind_input(Counter *counter) {
  Job *job = counter->job;
  size_t size = (size_t)counter->streamed;
  if (size == 0) return;
  add_to_bytes_read(counter, -counter->streamed);
  unmap(&job->kept);
  bool is_for_window = counter->thread >= FIRST_EXTRA && job->fields[JOB_FIELD_SIZE_CLASS] == UNTIMED;
  uint8_t *copy = is_for_window && counter->only_read && has_spare_memory() ? reserve_memory(size) : NULL;
  if (copy) job->kept = (Mapping){memcpy(copy, counter->only_read, size), size};
  else if (job->fields[JOB_FIELD_FROM] == STREAM) count_seek_to(job->opened, 0);
}

atomic_bool is_help_wanted;

bool keep_window(Job *job, const uint8_t *window, size_t size) {
  if (!job->window && !(job->window = malloc(WINDOW_ROOM))) return false;
  memcpy(job->window, window, size);
  job->window_size = size;
  return true;
}

static uint8_t prefixes[MOST_PREFIXES * LONGEST_PREFIX];

void count_set_prefixes(uint8_t *slots, size_t size) {
  memcpy(prefixes, slots, size < sizeof prefixes ? size : sizeof prefixes);
}

void read_prefixes(uint8_t *into) { memcpy(into, prefixes, sizeof prefixes); }
