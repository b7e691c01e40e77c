#include <sys/mman.h>
#include <sys/resource.h>
#include <time.h>
#include <unistd.h>

#include "unix.h"

// For the standard streams, a list of names, a directory and an ignore file.
#define SPARE_DESCRIPTORS 8

int main(int argc, char **argv) {
  (void)argc;
  return run_program(argv);
}

// Skips the runtime's tidying of a heap that is about to vanish.
void count_exit_now(double status) { _exit((int)status); }

int64_t nanoseconds_now(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return now.tv_sec * INT64_C(1000000000) + now.tv_nsec;
}

int room_for_readers(void) {
  struct rlimit files;
  if (getrlimit(RLIMIT_NOFILE, &files) != 0) return 0;
  return files.rlim_cur < MOST_READERS + SPARE_DESCRIPTORS ? (int)files.rlim_cur - SPARE_DESCRIPTORS : MOST_READERS;
}

double count_memory_limit(void) {
  struct rlimit space = {.rlim_cur = RLIM_INFINITY}, data = space;
  getrlimit(RLIMIT_AS, &space);
  getrlimit(RLIMIT_DATA, &data);
  return (double)(space.rlim_cur < data.rlim_cur ? space.rlim_cur : data.rlim_cur);
}

void *reserve_memory(size_t size) {
  void *memory = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANON, -1, 0);
  return memory == MAP_FAILED ? NULL : memory;
}

void release_memory(void *memory, size_t size) { munmap(memory, size); }
