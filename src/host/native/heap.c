// Each thread's far memory. It is kept from job to job, unless it is large.

#include "layer.h"

static void release(Counter *counter) {
  if (counter->far) release_memory(counter->far, counter->far_size);
  counter->far = NULL;
  counter->far_size = 0;
}

uint64_t reserve_far(Counter *counter, size_t size) {
  if (counter->is_extra) return 0;
  if (size > counter->far_size) {
    release(counter);
    counter->far = reserve_memory(size);
    if (!counter->far) return 0;
    counter->far_size = size;
  }
  return (uint64_t)counter->far;
}

void release_large_far(Counter *counter) {
  if (counter->far_size > LARGE_WINDOW + WINDOW_OVERHEAD) release(counter);
}
