#pragma once

#include "layer.h"

// The main thread is number zero, and the helpers follow it. The extra threads have their own numbers.
#define FIRST_EXTRA MAX_THREADS
#define ALL_THREADS (FIRST_EXTRA + MOST_READERS)

Counter *counter_of(int thread);

// Makes a thread's counter, before that starts. Only the main thread calls it.
bool prepare_counter(int thread);

// Frees a helper's counter, if it has one, once that thread has ended.
void release_counter(int thread);
