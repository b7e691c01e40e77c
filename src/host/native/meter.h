// Times one thread's calls on storage, and tells the stalls from the hits.
#pragma once

#include "system.h"

typedef struct {
  // Of the file in hand. It is NOT_STORED while nothing is timed.
  int size_class;
  int calls_since_stall;
  bool has_stalled, knows_sleeps;
  // When the call in hand began, or zero.
  int64_t started;
  // As last seen: `times_slept`, and the clock less `thread_time`, which rises only while the thread is off the processor.
  int64_t sleeps, idle_time;
  // The TIMING_ values that the thread has not yet reported, with times in nanoseconds.
  int64_t timings[TIMING_COUNT];
} Meter;

void start_call(Meter *meter);

// Records that the call has given so many bytes of `fd`.
void end_call(Meter *meter, int fd, int bytes);

// The nanoseconds that the call waited if it stalled, and otherwise zero.
int64_t stall_time(Meter *meter, int bytes);

// Call it after a sleep of our own, so that this is not taken for a wait for storage.
void forget_sleeps(Meter *meter);

// Whether storage has stalled lately, or is still unknown to this thread.
static inline bool is_wary(const Meter *meter) { return meter->calls_since_stall < WARY_FILES; }

static inline int size_class_of(double size) { return size > SMALL_SIZE ? LARGE_FILE : SMALL_FILE; }
