// Each thread's instance of the kernel.

#include "jobs/counters.h"

// What the threads must leave for the program's own names and rows, so that it seldom has to stop them.
#define SPARE_MEMORY (8 * 1024 * 1024)

static Counter *counters[ALL_THREADS], *unpacker;

Counter *counter_of(int thread) { return counters[thread]; }

bool count_has_spare_memory(void) {
  void *spare = reserve_memory(SPARE_MEMORY);
  if (spare) release_memory(spare, SPARE_MEMORY);
  return spare != NULL;
}

static Counter *new_counter(int thread, uint8_t *memory) {
  if (!memory) return NULL;
  const Kernel *kernel = counters[0] ? counters[0]->kernel : best_kernel();
  Counter *counter = kernel->create(memory);
  counter->kernel = kernel;
  counter->thread = thread;
  return counter;
}

bool prepare_counter(int thread) {
  if (!counters[0]) counters[0] = new_counter(0, main_memory);
  if (!counters[thread] && count_has_spare_memory()) counters[thread] = new_counter(thread, reserve_memory(MEMORY_SIZE));
  return counters[thread];
}

Counter *prepare_unpacker(void) { return unpacker ? unpacker : (unpacker = new_counter(0, reserve_memory(MEMORY_SIZE))); }

void release_large_windows(Counter *counter) {
  if (counter->heap.size > LARGE_WINDOW + WINDOW_OVERHEAD) unmap(&counter->heap);
}

void release_counter(int thread) {
  Counter *counter = counters[thread];
  if (!counter) return;
  counters[thread] = NULL;
  counters[0]->bytes_read += counter->bytes_read;
  unmap(&counter->heap);
  unmap(&counter->zstd);
  release_memory(counter->memory, MEMORY_SIZE);
}

double count_bytes_read(void) {
  int64_t total = unpacker ? unpacker->bytes_read : 0;
  for (int thread = 0; thread < ALL_THREADS; thread++) {
    if (counters[thread]) total += counters[thread]->bytes_read;
  }
  return (double)total;
}
