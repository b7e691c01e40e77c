// What the files of the C layer that suit every system share.
#pragma once

#include <stdatomic.h>

#include "system.h"

#define MEMORY_SIZE (MEMORY_PAGES * WASM_PAGE_SIZE)

// Keeps what one thread writes often off the cache lines of the others.
#define OWN_LINE _Alignas(128)

typedef struct {
  uint8_t *start;
  size_t size;
} Mapping;

static inline void unmap(Mapping *mapping) {
  if (mapping->start) release_memory(mapping->start, mapping->size);
  *mapping = (Mapping){0};
}

#define NOT_OPENED INT32_MIN
#define TABLE_SIZE (sizeof(double) * (FIELD_COUNT - FIELD_TABLE))

typedef struct Counter Counter;

typedef struct {
  OWN_LINE atomic_bool is_done;
  // A slice that is handed back goes on from where it was, since its own kernel has kept its state.
  bool has_started;
  int fd;
  // The descriptor that the job reads, or a failure, or NOT_OPENED.
  int opened;
  uint64_t number;
  // NULL if `fd` is already open; otherwise `usual_path`, or allocated.
  char *path;
  // The fields from FIELD_TABLE on, which few jobs have; otherwise NULL.
  double *table;
  // The job's own kernel, or NULL.
  Counter *counter;
  // These three are the program's.
  uint8_t *window;
  Mapping carried, output;
  double fields[JOB_FIELD_COUNT];
  char usual_path[96];
  double result[FIELD_TABLE];
} Job;

typedef struct Kernel Kernel;

// An instance of the kernel, which is a thread's or one job's own, and the job that it has in hand.
struct Counter {
  const Kernel *kernel;
  int thread;
  uint8_t *memory, *scratch;
  double *fields, *result;
  Job *job;
  // How much the job has read from its file, has added to the progress figure, and has read of what it carries.
  int64_t streamed, shown;
  size_t carried_read;
  // What is left of the job's output.
  Mapping output;
  // The kernel's heap, and zstd's decoder.
  Mapping heap, zstd;
  // How much the thread has read, over all its jobs. The main thread reads it, for progress.
  _Atomic int64_t bytes_read;
};

// The kernel as compiled for one instruction set. src/kernel/index.ts has its functions.
struct Kernel {
  const char *name;
  int bits;
  // Makes an instance in `memory`, which is MEMORY_SIZE zeroed bytes.
  Counter *(*create)(uint8_t *memory);
  void (*start_job)(Counter *counter, bool is_extra);
  int (*step)(Counter *counter);
  bool (*is_watching)(Counter *counter);
  void (*start_calls)(Counter *counter);
  void (*end_calls)(Counter *counter, int calls);
  int (*run_routine)(Counter *counter, int routine, size_t length);
};

// runtime/large-arrays.c has these: pool.c's first chunk, the queue's ring, pace.c's, the main thread's kernel, and
// the kernels of jobs that pause. One of those that is closed is kept for the next job, with its heap.
#define MOST_OWN_COUNTERS 4096
extern Counter *own_counters[MOST_OWN_COUNTERS];
extern bool is_open[MOST_OWN_COUNTERS];
#define POOL_CHUNK (256 * 1024)
extern char first_chunk[POOL_CHUNK];
extern Job ring[MAX_JOBS];
extern double reports[MOST_REPORTS][TIMING_COUNT];
extern uint8_t main_memory[MEMORY_SIZE];

// The widest one that this processor runs.
const Kernel *best_kernel(void);

// src/kernel/system.ts and heap.ts, for every kernel.
int open_input(Counter *counter);
int read_input(Counter *counter, uint8_t *into, int length, int64_t position);
int read_carried(Counter *counter, uint8_t *into, int length);
void pass_on(Counter *counter, const uint8_t *content, size_t size);
void add_to_bytes_read(Counter *counter, int64_t length);
extern atomic_int help_on_offer;
bool take_turn(Counter *counter);
bool is_in_order(void);
bool has_extras(void);
void report_timings(const double timings[TIMING_COUNT]);
int start_zstd(Counter *counter);
int decode_zstd(Counter *counter, const uint8_t *piece, size_t length);
uint8_t *zstd_content(Counter *counter);
void read_prefixes(uint8_t *into);
uint64_t reserve_heap(Counter *counter, size_t size);

// Returns the bytes with a NUL after them. The copy lasts until the next call, and only the main thread may
// call it.
const char *terminated(const uint8_t *bytes, size_t length);

_Noreturn void die(const char *reason);
