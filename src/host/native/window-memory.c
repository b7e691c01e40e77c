// Gets the large blocks of memory that unpacking needs: dictionaries, bzip2's blocks and zstd's windows.
//
// Under a limit on memory, what one thread can count must be counted with any number. So a job that has
// others beside it gives up early, and the program runs it again alone. Only a job that is alone takes
// memory back from the other threads.

#include "layer.h"

// What the threads must leave for the program's own names and rows.
#define SPARE_MEMORY (8 * 1024 * 1024)

void (*take_back_memory)(bool is_for_zstd);

bool has_spare_memory(void) {
  void *spare = reserve_memory(SPARE_MEMORY);
  if (spare) release_memory(spare, SPARE_MEMORY);
  return spare != NULL;
}

void *reserve_window(Counter *counter, size_t size, bool is_for_zstd) {
  void *window = reserve_memory(size);
  if (counter->is_alone) {
    if (window) return window;
    take_back_memory(is_for_zstd);
    return reserve_memory(size);
  }
  if (!window || has_spare_memory()) return window;
  release_memory(window, size);
  return NULL;
}
