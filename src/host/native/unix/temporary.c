// The temporary file that a large zip is copied to.

#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "unix.h"

#define TEMPLATE "/count-XXXXXX"

static const char *directory(void) {
  const char *chosen = getenv("TMPDIR");
  return chosen && *chosen ? chosen : "/tmp";
}

double count_temporary_directory(uint8_t *into, size_t size) {
  size_t length = strnlen(directory(), size);
  memcpy(into, directory(), length);
  return (double)length;
}

// Linux can make a file that never has a name, though not on every file system. Elsewhere the name is removed at once.
static int open_unnamed(void) {
#ifdef O_TMPFILE
  int unnamed = open(directory(), O_TMPFILE | O_EXCL | O_RDWR, 0600);
  if (unnamed >= 0) return unnamed;
#endif
  char path[PATH_MAX + sizeof TEMPLATE];
  strcpy(path + (size_t)count_temporary_directory((uint8_t *)path, PATH_MAX), TEMPLATE);
  int fd = mkstemp(path);
  if (fd < 0) return failure();
  unlink(path);
  return fd;
}

double count_open_temporary(void) {
  // Past the limit on a file's size, the write must fail, and not end the program.
  signal(SIGXFSZ, SIG_IGN);
  int fd = open_unnamed();
  if (fd < 0 || fd > STDERR_FILENO) return fd;
  // A standard stream is closed, and what is written to that must not end up in this file.
  int moved = fcntl(fd, F_DUPFD, STDERR_FILENO + 1);
  if (moved < 0) moved = failure();
  close(fd);
  return moved;
}
