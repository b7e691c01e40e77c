#include <stdlib.h>
#include <wchar.h>

#include "win32.h"

// Wildcards are left to src/inputs/wildcards.ts, which knows an operand from an option's value.
int _dowildcard = 0;

int wmain(int argc, wchar_t **argv) {
  char **arguments = calloc((size_t)argc + 1, sizeof *arguments);
  if (!arguments) return 1;
  for (int index = 0; index < argc; index++) {
    size_t length = wcslen(argv[index]);
    if (!(arguments[index] = malloc(3 * length + 1))) return 1;
    to_bytes(argv[index], length, arguments[index]);
  }
  // An empty drive is an error to report, not a reason for a dialogue box.
  SetErrorMode(SEM_FAILCRITICALERRORS);
  return run_program(arguments);
}

void count_exit_now(double status) {
  await_thread_starts();
  ExitProcess((UINT)status);
}

double count_system_kind(void) { return SYSTEM_WINDOWS; }

int64_t nanoseconds_now(void) {
  LARGE_INTEGER ticks, per_second;
  QueryPerformanceCounter(&ticks);
  QueryPerformanceFrequency(&per_second);
  return (int64_t)((double)ticks.QuadPart * 1e9 / (double)per_second.QuadPart);
}

bool tells_sleeps(void) { return false; }
int64_t times_slept(void) { return 0; }
int64_t thread_time(void) { return 0; }

// A process may have millions of handles.
int room_for_readers(void) { return MOST_READERS; }

double count_memory_limit(void) { return (double)UINT64_MAX; }

void *reserve_memory(size_t size) {
  return VirtualAlloc(NULL, size, MEM_RESERVE | MEM_COMMIT, PAGE_READWRITE);
}

void release_memory(void *memory, size_t size) {
  (void)size;
  VirtualFree(memory, 0, MEM_RELEASE);
}

bool enables_avx512_lazily(void) { return false; }

bool has_crc_instructions(void) { return IsProcessorFeaturePresent(PF_ARM_V8_CRC32_INSTRUCTIONS_AVAILABLE); }
