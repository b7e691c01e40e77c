// What each system provides, besides the functions of ffi.ts that are only system calls. unix/ and
// windows/ implement it. Paths are NUL-ended bytes, and failures are minus a Linux errno.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "bindings.h"

int open_file(const char *path);
int close_file(int fd);

// A descriptor for the main thread's `fd` that this thread can read without waiting for others. It
// is `fd` itself, which must be left open, or another.
int open_for_thread(int fd);

// Waits for input even on a non-blocking descriptor. STREAM means the descriptor's own offset.
int read_file(int fd, uint8_t *into, int length, int64_t position);

// Called with each read of a stream, and how much has come before, in case its pipe should grow.
void tune_stream(int fd, int length, int64_t so_far);

// The size of a regular file, and otherwise one of the KIND_ values. Links are followed.
double examine_path(const char *path);

// One directory is open at a time. `next_entry` sets the name and returns an ENTRY_ value, or else
// closes the directory and returns zero or a failure.
int open_directory(const char *path);
int next_entry(const char **name);

// Since some fixed moment.
int64_t nanoseconds_now(void);

// How often this thread has given up the processor to wait; being preempted does not count.
int64_t times_slept(void);

// The processor time that this thread has had, in nanoseconds.
int64_t thread_time(void);

// False if the last two always give zero.
bool tells_sleeps(void);

// Tells the system that the file will be read from start to end.
void advise_sequential(int fd);

// How many threads, each with an open file, the limit on descriptors leaves room for.
int room_for_readers(void);

// Zeroed, and untouched until used; NULL if there is none.
void *reserve_memory(size_t size);
void release_memory(void *memory, size_t size);

typedef uintptr_t Thread;

// Returns false if the system refuses.
bool start_thread(void (*task)(void), Thread *started);

// Waits for the thread's task to return, and frees its stack.
void join_thread(Thread thread);

// One lock, and the conditions that are waited for under it.
typedef enum { WORK_POSTED, WORK_DONE, EXTRA_WORK_POSTED, TURN_FREED, CONDITION_COUNT } Condition;
#define FOR_EVER (-1)
void lock(void);
void unlock(void);
void wait_for(Condition condition, int milliseconds);
void wake_one(Condition condition);
void wake_all(Condition condition);

// Whether the system will start saving AVX-512 state at its first use, though it is not yet.
bool enables_avx512_lazily(void);

// On arm64, where the first version of the architecture left them optional.
bool has_crc_instructions(void);

// The system's entry point calls this with the arguments as bytes.
int run_program(char **arguments);
