// Starts the compiled program. scriptc's own `process.argv` has no argv[0] and loses bytes that are
// not UTF-8.

#include <string.h>

#include "layer.h"

// The compiled program's `main`, renamed by the build.
int program_main(int argc, char **argv);

static char **arguments;

int run_program(char **given) {
  static char *nameless[] = {"count", NULL};
  arguments = given[0] ? given : nameless;
  return program_main(1, arguments);
}

// The build calls these in place of the runtime's set-up of stdio and exit handlers. The program
// uses neither, and on Windows that set-up changes the console's code page.
void skip_scr_init(void) {}
void skip_scr_lib_init(int argc, char **argv) { (void)argc, (void)argv; }

double count_arguments_size(void) {
  size_t size = 0;
  for (char **each = arguments; *each; each++) size += strlen(*each) + 1;
  return (double)size;
}

void count_copy_arguments(uint8_t *into, size_t size) {
  (void)size;
  for (char **each = arguments; *each; each++) {
    size_t length = strlen(*each) + 1;
    memcpy(into, *each, length);
    into += length;
  }
}

void die(const char *reason) {
  const char *name = arguments[0];
  for (const char *at = name; *at; at++) {
    if (*at == '/' || *at == '\\') name = at + 1;
  }
  const char *parts[] = {name, ": ", reason, "\n"};
  for (int part = 0; part < 4; part++) count_write_all(2, (uint8_t *)parts[part], strlen(parts[part]));
  count_exit_now(1);
  __builtin_unreachable();
}
