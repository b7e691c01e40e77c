// Arguments and exit. scriptc's own `process.argv` has no argv[0] and loses bytes that are not UTF-8.

#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "layer.h"

// The compiled program's `main`, renamed by the build.
int program_main(int argc, char **argv);

static char **arguments;

int main(int argc, char **argv) {
  static char *nameless[] = {"count", NULL};
  arguments = argc > 0 ? argv : nameless;
  return program_main(1, arguments);
}

double count_arguments_size(void) {
  size_t size = 0;
  for (char **each = arguments; *each; each++) size += strlen(*each) + 1;
  return (double)size;
}

void count_copy_arguments(uint8_t *into, size_t size) {
  (void)size;
  char *next = (char *)into;
  for (char **each = arguments; *each; each++) next = stpcpy(next, *each) + 1;
}

// Skips the runtime's tidying of a heap that is about to vanish.
void count_exit_now(double status) { _exit((int)status); }

void die(const char *reason) {
  fprintf(stderr, "count: %s\n", reason);
  _exit(1);
}
