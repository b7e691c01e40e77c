// Each thread's instance of the kernel.

#include "counters.h"

static Counter *counters[ALL_THREADS];

Counter *counter_of(int thread) { return counters[thread]; }

bool prepare_counter(int thread) {
  if (counters[thread]) return true;
  if (thread > 0) prepare_counter(0);
  const Kernel *kernel = thread > 0 ? counters[0]->kernel : best_kernel();
  uint8_t *memory = thread == 0 ? main_memory : reserve_memory(MEMORY_SIZE);
  if (!memory) return false;
  counters[thread] = kernel->create(memory);
  counters[thread]->kernel = kernel;
  counters[thread]->is_extra = thread >= FIRST_EXTRA;
  return true;
}

void release_counter(int thread) {
  Counter *counter = counters[thread];
  if (!counter) return;
  counters[thread] = NULL;
  counters[0]->bytes_read += counter->bytes_read;
  release_heap(counter);
  release_zstd(counter);
  release_memory(counter->memory, MEMORY_SIZE);
}

double count_bytes_read(void) {
  int64_t total = 0;
  for (int thread = 0; thread < ALL_THREADS; thread++) {
    if (counters[thread]) total += counters[thread]->bytes_read;
  }
  return (double)total;
}
