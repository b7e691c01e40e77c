// System calls on files and directories.

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <stdatomic.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "layer.h"

// A path that is too long stays too long, so that the system is the one to refuse it.
static const char *terminated(const uint8_t *path, size_t length) {
  static char copy[PATH_MAX + 1];
  if (length > PATH_MAX) length = PATH_MAX;
  memcpy(copy, path, length);
  copy[length] = '\0';
  return copy;
}

// After a failed call: whether to make it again, having waited if the descriptor was not ready.
static bool should_retry(int fd, short event) {
  if (errno != EAGAIN) return errno == EINTR;
  return poll(&(struct pollfd){.fd = fd, .events = event}, 1, -1) >= 0 || errno == EINTR;
}

int open_path(const char *path) {
  int fd;
  do fd = open(path, O_RDONLY | O_NOCTTY);
  while (fd < 0 && errno == EINTR);
  return fd < 0 ? -errno : fd;
}

ssize_t read_patiently(int fd, uint8_t *into, size_t length, off_t position) {
  ssize_t got;
  do got = position < 0 ? read(fd, into, length) : pread(fd, into, length, position);
  while (got < 0 && should_retry(fd, POLLIN));
  return got < 0 ? -errno : got;
}

static double size_or_kind(int status, const struct stat *info) {
  if (status != 0) return KIND_UNKNOWN;
  if (S_ISREG(info->st_mode)) return (double)info->st_size;
  return S_ISDIR(info->st_mode) ? KIND_DIRECTORY : KIND_OTHER;
}

double count_stat_path(uint8_t *path, size_t length) {
  struct stat info;
  return size_or_kind(stat(terminated(path, length), &info), &info);
}

static struct {
  const char *paths;
  uint8_t *results;
  size_t count;
  atomic_size_t next;
} survey;

static void *stat_some(void *unused) {
  // Taken in runs, so that threads seldom touch the same cache line.
  const size_t run = 32;
  const char *path = survey.paths;
  size_t at = 0;
  for (size_t first; (first = atomic_fetch_add(&survey.next, run)) < survey.count;) {
    for (; at < first + run && at < survey.count; at++, path += strlen(path) + 1) {
      if (at < first) continue;
      struct stat info;
      double result = size_or_kind(stat(path, &info), &info);
      memcpy(survey.results + at * sizeof result, &result, sizeof result);
    }
  }
  return unused;
}

void count_stat_paths(uint8_t *paths, size_t paths_size, uint8_t *results, size_t results_size,
                      double threads) {
  (void)paths_size;
  survey.paths = (char *)paths;
  survey.results = results;
  survey.count = results_size / sizeof(double);
  survey.next = 0;
  int helpers = 0;
  while (helpers + 1 < threads && add_helper(stat_some, NULL)) helpers++;
  stat_some(NULL);
  wait_for_helpers(helpers);
}

double count_stat_open(double fd) {
  struct stat info;
  return size_or_kind(fstat((int)fd, &info), &info);
}

double count_open_file(uint8_t *path, size_t length) { return open_path(terminated(path, length)); }

double count_close_file(double fd) { return close((int)fd) == 0 || errno == EINTR ? 0 : -errno; }

double count_read_some(double fd, uint8_t *into, size_t length) {
  return (double)read_patiently((int)fd, into, length, -1);
}

double count_skip_bytes(double fd, double distance) {
  off_t offset = lseek((int)fd, (off_t)distance, SEEK_CUR);
  return offset < 0 ? -errno : (double)offset;
}

double count_write_all(double fd, uint8_t *bytes, size_t length) {
  for (size_t at = 0; at < length;) {
    ssize_t written = write((int)fd, bytes + at, length - at);
    if (written >= 0) at += (size_t)written;
    else if (!should_retry((int)fd, POLLOUT)) return -errno;
  }
  return 0;
}

bool count_is_terminal(double fd) { return isatty((int)fd); }

bool count_is_in_background(void) {
  pid_t foreground = tcgetpgrp(STDERR_FILENO);
  return foreground > 0 && foreground != getpgrp();
}

static DIR *directory;

double count_open_directory(uint8_t *path, size_t length) {
  directory = opendir(terminated(path, length));
  return directory ? 0 : -errno;
}

static bool is_directory(const struct dirent *entry) {
  struct stat info;
  if (entry->d_type != DT_UNKNOWN) return entry->d_type == DT_DIR;
  return fstatat(dirfd(directory), entry->d_name, &info, AT_SYMLINK_NOFOLLOW) == 0 &&
         S_ISDIR(info.st_mode);
}

double count_read_directory(uint8_t *into, size_t size) {
  // Some file systems pass NAME_MAX: theirs is a limit on characters, not bytes.
  const size_t longest_entry = 4 * NAME_MAX + 8;
  size_t used = 0;
  while (directory && used + longest_entry <= size) {
    errno = 0;
    const struct dirent *entry = readdir(directory);
    if (!entry) {
      int error = errno;
      closedir(directory);
      directory = NULL;
      if (error != 0) return -error;
    } else if (strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0) {
      size_t length = strnlen(entry->d_name, longest_entry - 2);
      into[used] = is_directory(entry) ? 'd' : '-';
      memcpy(into + used + 1, entry->d_name, length);
      into[used + 1 + length] = '\0';
      used += length + 2;
    }
  }
  return (double)used;
}
