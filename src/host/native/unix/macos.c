#include <errno.h>
#include <sys/sysctl.h>

#include "linux-errno.h"
#include "unix.h"

double count_system_kind(void) { return SYSTEM_MACOS; }

// Darwin has two numbers for "not supported", where Linux has one.
int failure(void) { return -linux_errno(errno == EOPNOTSUPP ? ENOTSUP : errno); }

static int setting(const char *name) {
  int value = 0;
  size_t size = sizeof value;
  return sysctlbyname(name, &value, &size, NULL, 0) == 0 ? value : 0;
}

// Darwin leaves the state out of XCR0 until a thread's first AVX-512 instruction traps. Before 21.3
// it could lose the mask registers in a signal handler, but this program installs none.
bool enables_avx512_lazily(void) { return setting("hw.optional.avx512bw") != 0; }

// All Apple silicon has them.
bool has_crc_instructions(void) { return true; }

// A pipe grows by itself here.
void tune_stream(int fd, int length, int64_t so_far) { (void)fd, (void)length, (void)so_far; }

// Darwin counts these only for the whole process.
bool tells_sleeps(void) { return false; }
int64_t times_slept(void) { return 0; }
int64_t thread_time(void) { return 0; }

// Read-ahead is on by default, and has no larger setting.
void advise_sequential(int fd) { (void)fd; }

double count_available_cores(void) {
  int cores = setting("hw.activecpu");
  return cores > 0 ? cores : 1;
}
