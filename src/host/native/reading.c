// How a kernel gets its input.

#include <stdatomic.h>
#include <string.h>

#include "layer.h"

int read_input(Counter *counter, uint8_t *into, int length, int64_t position) {
  if (counter->fd < 0) return counter->fd;
  int got = read_file(counter->fd, into, length, position);
  if (counter->meter.started) end_call(&counter->meter, counter->fd, got);
  if (got <= 0) return got;
  atomic_store_explicit(&counter->bytes_read, counter->bytes_read + got, memory_order_relaxed);
  if (position == STREAM) tune_stream(counter->fd, got, counter->streamed);
  counter->streamed += got;
  return got;
}

void discount_read(Counter *counter, int length) {
  atomic_store_explicit(&counter->bytes_read, counter->bytes_read - length, memory_order_relaxed);
}

static uint8_t prefixes[MOST_PREFIXES * LONGEST_PREFIX];

void count_set_prefixes(uint8_t *slots, size_t size) {
  memcpy(prefixes, slots, size < sizeof prefixes ? size : sizeof prefixes);
}

void read_prefixes(uint8_t *into) { memcpy(into, prefixes, sizeof prefixes); }
