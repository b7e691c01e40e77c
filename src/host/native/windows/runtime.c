// The POSIX functions that scriptc's runtime calls and Windows lacks.

#include "runtime.h"

#include <string.h>

#include "layer.h"
#include "win32.h"

// The program only measures intervals, so the start of the clock does not matter.
int clock_gettime(int clock, struct timespec *now) {
  (void)clock;
  int64_t milliseconds = nanoseconds_now() / 1000000;
  *now = (struct timespec){(time_t)(milliseconds / 1000), (long)(milliseconds % 1000) * 1000000};
  return 0;
}

char *stpcpy(char *to, const char *from) {
  size_t length = strlen(from);
  return (char *)memcpy(to, from, length + 1) + length;
}

// The linker wants these before it finds that nothing reaches them.
int nanosleep(const struct timespec *duration, struct timespec *left) {
  (void)duration, (void)left;
  die("internal error: nanosleep is not linked");
}

void arc4random_buf(void *into, size_t size) {
  (void)into, (void)size;
  die("internal error: arc4random_buf is not linked");
}
