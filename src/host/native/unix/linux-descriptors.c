// Makes opening and closing cheap for a thread that reads many files. It closes them in batches,
// and a helper takes a table of descriptors for itself, since threads contend for a shared one.

#include <string.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "unix.h"

#define FILES_BEFORE_BATCHING 128
#define BATCH_SIZE 32

// Linux has had the call since 5.9, under this number on every processor.
#define CLOSE_RANGE 436
#define UNSHARE_FIRST 2

// `self` is the process, so these are the main thread's.
#define MAIN_TABLE "/proc/self/fd/"

static _Thread_local bool has_own_table, is_batching;

static bool take_own_table(void) {
  if (access(MAIN_TABLE, X_OK) != 0) return false;
  has_own_table = syscall(CLOSE_RANGE, STDERR_FILENO + 1, ~0U, UNSHARE_FIRST) == 0;
  return has_own_table;
}

static void consider_batching(void) {
  static _Thread_local int files;
  if (files == FILES_BEFORE_BATCHING || ++files < FILES_BEFORE_BATCHING) return;
  struct rlimit limit;
  if (getrlimit(RLIMIT_NOFILE, &limit) != 0 || limit.rlim_cur < 4 * MAX_THREADS) return;
  is_batching = syscall(SYS_gettid) == getpid() || take_own_table();
}

// A small file takes four system calls, and this saves nearly one.
void retire_file(int fd) {
  static _Thread_local uint64_t retired;
  if (!is_batching || fd <= STDERR_FILENO || fd >= 64) {
    close_file(fd);
    consider_batching();
    return;
  }
  if (__builtin_popcountll(retired |= UINT64_C(1) << fd) < BATCH_SIZE) return;
  while (retired != 0) {
    int first = __builtin_ctzll(retired), end = first + __builtin_ctzll(~(retired >> first));
    if (syscall(CLOSE_RANGE, first, end - 1, 0) != 0) {
      for (int each = first; each < end; each++) close_file(each);
    }
    retired &= retired + (UINT64_C(1) << first);
  }
}

int open_for_thread(int fd) {
  if (!has_own_table) return fd;
  char path[sizeof MAIN_TABLE + 10] = MAIN_TABLE;
  char *digit = path + strlen(MAIN_TABLE);
  for (int rest = fd; rest >= 10; rest /= 10) digit++;
  for (int rest = fd; digit >= path + strlen(MAIN_TABLE); rest /= 10) *digit-- = (char)('0' + rest % 10);
  int own = open_file(path);
  if (own != fd) return own;
  // Under the same number it would be taken for the main thread's, and left open.
  own = dup(fd);
  if (own < 0) own = failure();
  close_file(fd);
  return own;
}
