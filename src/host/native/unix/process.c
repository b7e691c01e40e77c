#include <sys/mman.h>
#include <unistd.h>

#include "unix.h"

int main(int argc, char **argv) {
  (void)argc;
  return run_program(argv);
}

// Skips the runtime's tidying of a heap that is about to vanish.
void count_exit_now(double status) { _exit((int)status); }

void *reserve_memory(size_t size) {
  void *memory = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANON, -1, 0);
  return memory == MAP_FAILED ? NULL : memory;
}
