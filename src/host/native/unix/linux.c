#include <errno.h>
#include <fcntl.h>
#include <sched.h>
#include <stdatomic.h>
#include <sys/auxv.h>
#include <sys/resource.h>
#include <time.h>
#include <unistd.h>

#include "unix.h"

#define LONG_STREAM (8 * 1024 * 1024)
#define DEFAULT_PIPE_SIZE (64 * 1024)
#define MOST_NAPS 6

double count_system_kind(void) { return SYSTEM_LINUX; }

int failure(void) { return -errno; }

bool enables_avx512_lazily(void) { return false; }

#ifdef __aarch64__
bool has_crc_instructions(void) { return getauxval(AT_HWCAP) & HWCAP_CRC32; }
#endif

// A full pipe means that the writer is waiting for us; with more room both sleep less often. All of
// a user's pipes share 64 MiB, so it grows only to one read, and only for a long stream.
void tune_stream(int fd, int length, int64_t so_far) {
  static _Thread_local bool has_tried;
  if (so_far == 0) has_tried = false;
  if (has_tried || so_far < LONG_STREAM || length != DEFAULT_PIPE_SIZE) return;
  has_tried = true;
  if (fcntl(fd, F_GETPIPE_SZ) == DEFAULT_PIPE_SIZE) fcntl(fd, F_SETPIPE_SZ, INPUT_SIZE);
}

int64_t times_slept(void) {
  struct rusage usage = {0};
  getrusage(RUSAGE_THREAD, &usage);
  return usage.ru_nvcsw;
}

// gVisor answers, but always with zero. A nap can end before the thread has slept, so it gets a few tries.
bool tells_sleeps(void) {
  static atomic_bool is_known, does;
  for (int nap = 0; !is_known && !does && nap < MOST_NAPS; nap++) {
    if (times_slept() > 0) does = true;
    else nanosleep(&(struct timespec){.tv_nsec = 1000 << nap}, NULL);
  }
  is_known = true;
  return does;
}

int64_t thread_time(void) {
  struct timespec time = {0};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return time.tv_sec * INT64_C(1000000000) + time.tv_nsec;
}

// This doubles the kernel's read-ahead for the file.
void advise_sequential(int fd) { posix_fadvise(fd, 0, 0, POSIX_FADV_SEQUENTIAL); }

double count_available_cores(void) {
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) return CPU_COUNT(&allowed);
  long online = sysconf(_SC_NPROCESSORS_ONLN);
  return online > 0 ? (double)online : 1;
}
