// Gets the large blocks of memory that unpacking needs: dictionaries, bzip2's blocks and zstd's windows.
//
// A job that has others beside it gives up early, and the program runs it again alone. Only a job that is
// alone, and so is the main thread's, takes memory back from the other threads.

#include "kernel/window-memory.h"

#include "jobs/counters.h"
#include "runtime/shortage.h"

void *reserve_window(Counter *counter, Mapping *window, size_t size) {
  // One for each of 32 extra threads would be too much.
  if (counter->thread >= FIRST_EXTRA) return NULL;
  bool is_alone = (uint32_t)counter->fields[JOB_FIELD_FLAGS] & FLAG_ALONE;
  uint8_t *start = reserve_memory(size);
  if (!start && is_alone) {
    unmap(&counter->heap);
    take_back_memory();
    start = reserve_memory(size);
  }
  if (start) *window = (Mapping){start, size};
  if (!is_alone && !count_has_spare_memory()) unmap(window);
  return window->start;
}

// The heap is kept from job to job, unless it is large.
uint64_t reserve_heap(Counter *counter, size_t size) {
  if (size <= counter->heap.size) return (uint64_t)counter->heap.start;
  unmap(&counter->heap);
  return (uint64_t)reserve_window(counter, &counter->heap, size);
}
