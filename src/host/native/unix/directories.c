#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "layer.h"
#include "unix.h"

static DIR *directory;

int open_directory(const char *path) {
  directory = opendir(path);
  return directory ? 0 : failure();
}

static int kind_of(const struct dirent *entry) {
  if (entry->d_type == DT_REG) return ENTRY_FILE;
  if (entry->d_type != DT_UNKNOWN) return entry->d_type == DT_DIR ? ENTRY_DIRECTORY : ENTRY_OTHER;
  struct stat info;
  if (fstatat(dirfd(directory), entry->d_name, &info, AT_SYMLINK_NOFOLLOW) != 0) return ENTRY_OTHER;
  if (S_ISREG(info.st_mode)) return ENTRY_FILE;
  return S_ISDIR(info.st_mode) ? ENTRY_DIRECTORY : ENTRY_OTHER;
}

int next_entry(const char **name) {
  errno = 0;
  const struct dirent *entry = readdir(directory);
  if (entry) {
    *name = entry->d_name;
    return kind_of(entry);
  }
  int status = errno == 0 ? 0 : failure();
  closedir(directory);
  return status;
}

double count_real_path(uint8_t *path, size_t length, uint8_t *into, size_t size) {
  if (size < PATH_MAX || !realpath(terminated(path, length), (char *)into)) return 0;
  return (double)strlen((char *)into);
}

// Only Windows matches names without regard to case.
double count_fold_case(uint8_t *name, size_t length, uint8_t *into, size_t size) {
  (void)name, (void)length, (void)into, (void)size;
  return -1;
}
