// What the files of the C layer that suit every system share.
#pragma once

#include "meter.h"
#include "system.h"

#define MEMORY_SIZE (MEMORY_PAGES * 65536)

extern uint8_t main_memory[MEMORY_SIZE];

typedef struct Kernel Kernel;

// One thread's instance of the kernel, and the file that it is reading.
typedef struct {
  const Kernel *kernel;
  void *instance;
  uint8_t *memory;
  double *result;
  struct ZSTD_DCtx_s *zstd;
  void *heap;
  size_t heap_size;
  int fd;
  // An extra thread gets neither a heap nor zstd, since 32 of those would be too large.
  bool is_extra;
  // No other job is running beside the one in hand.
  bool is_alone;
  int64_t streamed;
  // There are two, since the main thread may examine names while it has a job in hand.
  Meter meter, stat_meter;
  // How much the thread has read, over all its jobs. The main thread reads it, for progress.
  _Atomic int64_t bytes_read;
} Counter;

// The kernel as compiled for one instruction set.
struct Kernel {
  const char *name;
  int bits;
  // Makes an instance in `memory`, which is MEMORY_SIZE zeroed bytes.
  Counter *(*create)(uint8_t *memory);
  void (*start_job)(void *instance, const double fields[JOB_FIELD_COUNT]);
  bool (*step)(void *instance);
};

// The widest one that this processor runs.
const Kernel *best_kernel(void);

// src/kernel/system.ts, for every kernel.
int read_input(Counter *counter, uint8_t *into, int length, int64_t position);
void read_prefixes(uint8_t *into);
void discount_read(Counter *counter, int length);
int start_zstd(Counter *counter);
int decode_zstd(Counter *counter, uint32_t from, uint32_t length, uint32_t to, uint32_t room);

uint64_t reserve_heap(Counter *counter, size_t size);
void release_heap(Counter *counter);
void release_zstd(Counter *counter);

// Returns NULL if the job may not have that much memory.
void *reserve_window(Counter *counter, size_t size, bool is_for_zstd);
bool has_spare_memory(void);

// Frees all that the job that is running alone does not need. The queue sets it, before any such job.
extern void (*take_back_memory)(bool is_for_zstd);

// Called after each job, to give back a window that is too large to keep.
void release_large_heap(Counter *counter);
void release_large_zstd(Counter *counter);

// Returns the bytes with a NUL after them. The copy lasts until the next call, and only the main thread may
// call it.
const char *terminated(const uint8_t *bytes, size_t length);

_Noreturn void die(const char *reason);
