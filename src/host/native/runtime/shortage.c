#include "runtime/shortage.h"

#include <stdlib.h>

#include "jobs/helpers.h"

void take_back_memory(void) {
  stop_threads();
  count_close_read_ahead();
}

void go_on_alone(void) {
  refuse_threads();
  take_back_memory();
}

void *must_reallocate(void *block, size_t size) {
  void *moved = realloc(block, size);
  if (moved) return moved;
  go_on_alone();
  if (!(moved = realloc(block, size))) die("out of memory");
  return moved;
}
