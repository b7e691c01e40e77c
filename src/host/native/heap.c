// Each thread's heap. It is kept from job to job, unless it is large.

#include "layer.h"

void release_heap(Counter *counter) {
  if (counter->heap) release_memory(counter->heap, counter->heap_size);
  counter->heap = NULL;
  counter->heap_size = 0;
}

uint64_t reserve_heap(Counter *counter, size_t size) {
  if (counter->is_extra) return 0;
  if (size > counter->heap_size) {
    release_heap(counter);
    counter->heap = reserve_window(counter, size, false);
    if (!counter->heap) return 0;
    counter->heap_size = size;
  }
  return (uint64_t)counter->heap;
}

void release_large_heap(Counter *counter) {
  if (counter->heap_size > LARGE_WINDOW + WINDOW_OVERHEAD) release_heap(counter);
}
