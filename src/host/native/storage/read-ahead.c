// The buffer that the main thread reads ahead into, for `Storage` in src/host/host.ts.

#include <string.h>

#include "jobs/counters.h"

static Mapping buffer;
static _Atomic int64_t end;

int64_t read_ahead_end(void) { return end; }

void copy_read_ahead(uint8_t *into, int length, size_t offset) { memcpy(into, buffer.start + offset, length); }

void count_close_read_ahead(void) {
  end = 0;
  unmap(&buffer);
}

bool count_open_read_ahead(double size) {
  buffer = (Mapping){reserve_memory((size_t)size), (size_t)size};
  if (!has_spare_memory()) unmap(&buffer);
  return buffer.start != NULL;
}

static double last_wait;

double count_read_ahead_wait(void) { return last_wait; }

double count_read_ahead(double fd, double position, double length, double offset) {
  if (!buffer.start) return -LINUX_ENOMEM;
  Counter *counter = counter_of(0);
  counter->kernel->start_calls(counter);
  int got = read_file((int)fd, buffer.start + (size_t)offset, (int)length, (int64_t)position);
  last_wait = counter->kernel->wait_of(counter, 1, (int)length);
  if (got > 0) end = (int64_t)position + got;
  return got;
}
