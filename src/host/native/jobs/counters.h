#pragma once

#include "layer.h"

// The main thread is number zero, and the helpers follow it. The extra threads have their own numbers.
#define FIRST_EXTRA MAX_THREADS
#define ALL_THREADS (FIRST_EXTRA + MOST_READERS)

Counter *counter_of(int thread);

// Makes a thread's counter, before that starts. Only the main thread calls it, and its own never fails.
bool prepare_counter(int thread);

// Returns the handle of a counter for one job alone, or -1 if there is no memory for it.
int open_own_counter(void);
Counter *own_counter(int handle);

// Frees those of them that no job has, and the main thread's heap if that is not in use.
void release_idle_counters(void);

// Frees a thread's counter, if it has one, once that thread has ended.
void release_counter(int thread);

// Gives back a window that is too large to keep from one job to the next.
void release_large_windows(Counter *counter);
