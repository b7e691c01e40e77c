// What Darwin does that Linux does not, as its man pages fd(4) and sysctl(3) describe it.

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/sysctl.h>
#include <unistd.h>

int __real_open(const char *path, int flags, ...);

// Opening these duplicates the descriptor, offset and all.
int __wrap_open(const char *path, int flags, ...) {
  if (strcmp(path, "/dev/stdin") == 0) return dup(0);
  return strncmp(path, "/dev/fd/", 8) == 0 ? dup(atoi(path + 8)) : __real_open(path, flags);
}

int sysctlbyname(const char *name, void *value, size_t *size, void *new_value, size_t new_size) {
  if (strcmp(name, "hw.activecpu") != 0 || *size != sizeof(int) || new_value || new_size) {
    errno = ENOENT;
    return -1;
  }
  *(int *)value = 3;
  return 0;
}
