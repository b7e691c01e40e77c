// What the threads that help the main one can be given to do. They last until the program ends.
#pragma once

#include <stdatomic.h>

#include "layer.h"

// Keeps what one thread writes often off the cache lines of the others.
#define OWN_LINE _Alignas(128)

// A run of numbered tasks, which are claimed in order.
typedef struct {
  OWN_LINE _Atomic uint64_t claimed;
  OWN_LINE _Atomic uint64_t shared;
} Tasks;

// Claims up to `most` of the tasks below `end`; returns how many, and sets the first.
uint64_t claim(Tasks *tasks, uint64_t end, uint64_t most, uint64_t *first);

// Offers the tasks below `end` to as many of `threads - 1` helpers as will start.
void share(Tasks *tasks, uint64_t end, int threads);

// The main thread's wait for a flag that a helper sets with `announce`. It may return early.
void await(atomic_bool *flag);
void announce(atomic_bool *flag);

// The two kinds of task, in queue.c and survey.c. Each function does one, if any is on offer.
extern Tasks job_tasks, survey_tasks;
bool help_with_job(int thread);
bool help_with_survey(void);

// Makes a helper's kernel, before it starts.
bool prepare_counter(int thread);
