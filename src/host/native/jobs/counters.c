// The instances of the kernel: one for each thread, and one for each job that pauses.

#include "jobs/counters.h"

// What the threads must leave for the program's own names and rows, so that it seldom has to stop them.
#define SPARE_MEMORY (8 * 1024 * 1024)

static Counter *counters[ALL_THREADS];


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

Counter *own_counter(int handle) { return own_counters[handle]; }

int open_own_counter(void) {
  int handle = 0;
  while (handle < MOST_OWN_COUNTERS && is_open[handle]) handle++;
  if (handle == MOST_OWN_COUNTERS) return -1;
  prepare_counter(0);
  if (!own_counters[handle]) own_counters[handle] = new_counter(0, reserve_memory(MEMORY_SIZE));
  is_open[handle] = own_counters[handle];
  return is_open[handle] ? handle : -1;
}

void count_close_kernel(double kernel) {
  is_open[(int)kernel] = false;
  release_large_windows(own_counters[(int)kernel]);
}

void release_large_windows(Counter *counter) {
  if (counter->heap.size > LARGE_WINDOW + WINDOW_OVERHEAD) unmap(&counter->heap);
}

static void release(Counter **place) {
  Counter *counter = *place;
  if (!counter) return;
  *place = NULL;
  counters[0]->bytes_read += counter->bytes_read;
  unmap(&counter->heap);
  unmap(&counter->zstd);
  release_memory(counter->memory, MEMORY_SIZE);
}

void release_counter(int thread) { release(&counters[thread]); }

void release_idle_counters(void) {
  if (counters[0] && !counters[0]->job) unmap(&counters[0]->heap);
  for (int handle = 0; handle < MOST_OWN_COUNTERS; handle++) {
    if (!is_open[handle]) release(&own_counters[handle]);
  }
}

double count_bytes_read(void) {
  int64_t total = 0;
  for (int handle = 0; handle < MOST_OWN_COUNTERS; handle++) {
    if (own_counters[handle]) total += own_counters[handle]->bytes_read;
  }
  for (int thread = 0; thread < ALL_THREADS; thread++) {
    if (counters[thread]) total += counters[thread]->bytes_read;
  }
  return (double)total;
}
