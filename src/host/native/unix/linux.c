#include <errno.h>
#include <fcntl.h>
#include <sched.h>
#include <stdatomic.h>
#include <sys/resource.h>
#include <unistd.h>

#include "unix.h"

#define LONG_STREAM (8 * 1024 * 1024)
#define DEFAULT_PIPE_SIZE (64 * 1024)

#define FILES_BEFORE_BATCHING 256
#define BATCH_SIZE 32
// Its number on every processor.
#define CLOSE_RANGE 436

double count_system_kind(void) { return SYSTEM_LINUX; }

int failure(void) { return -errno; }

bool enables_avx512_lazily(void) { return false; }

// A full pipe means that the writer is waiting for us; with more room both sleep less often. All of
// a user's pipes share 64 MiB, so it grows only to one read, and only for a long stream.
void tune_stream(int fd, int length, int64_t so_far) {
  static _Thread_local bool has_tried;
  if (so_far == 0) has_tried = false;
  if (has_tried || so_far < LONG_STREAM || length != DEFAULT_PIPE_SIZE) return;
  has_tried = true;
  if (fcntl(fd, F_GETPIPE_SZ) == DEFAULT_PIPE_SIZE) fcntl(fd, F_SETPIPE_SZ, INPUT_SIZE);
}

// Whether there are enough files to gain by closing them in batches, and descriptors to spare.
static bool may_batch(void) {
  static atomic_int files;
  static atomic_bool has_spare;
  if (files < FILES_BEFORE_BATCHING && ++files == FILES_BEFORE_BATCHING) {
    struct rlimit limit;
    has_spare = getrlimit(RLIMIT_NOFILE, &limit) == 0 && limit.rlim_cur >= 4 * MAX_THREADS;
  }
  return has_spare;
}

// A small file takes four system calls, and this saves nearly one.
void retire_file(int fd) {
  static _Atomic uint64_t retired;
  if (fd <= STDERR_FILENO || fd >= 64 || !may_batch()) {
    close_file(fd);
    return;
  }
  if (__builtin_popcountll(retired |= UINT64_C(1) << fd) < BATCH_SIZE) return;
  for (uint64_t left = atomic_exchange(&retired, 0); left != 0;) {
    int first = __builtin_ctzll(left), end = first + __builtin_ctzll(~(left >> first));
    // Linux has had the call since 5.9.
    if (syscall(CLOSE_RANGE, first, end - 1, 0) != 0) {
      for (int each = first; each < end; each++) close_file(each);
    }
    left &= left + (UINT64_C(1) << first);
  }
}

double count_available_cores(void) {
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) return CPU_COUNT(&allowed);
  long online = sysconf(_SC_NPROCESSORS_ONLN);
  return online > 0 ? (double)online : 1;
}
