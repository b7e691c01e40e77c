#include <sys/mman.h>
#include <time.h>
#include <unistd.h>

#include "unix.h"

int main(int argc, char **argv) {
  (void)argc;
  return run_program(argv);
}

// Skips the runtime's tidying of a heap that is about to vanish.
void count_exit_now(double status) { _exit((int)status); }

int64_t milliseconds_now(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return now.tv_sec * INT64_C(1000) + now.tv_nsec / 1000000;
}

void *reserve_memory(size_t size) {
  void *memory = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANON, -1, 0);
  return memory == MAP_FAILED ? NULL : memory;
}

void release_memory(void *memory, size_t size) { munmap(memory, size); }
