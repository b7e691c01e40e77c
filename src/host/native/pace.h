// Reports the threads' timings to the main one, and holds them to the pace that it then sets.
#pragma once

#include "helpers.h"

extern bool is_timing;

// Set from a report until the main thread has seen it.
extern atomic_bool has_news;

// Passes on the meter's timings, if they could change the pace.
void report_timings(Meter *meter);

// While reading is in order, the jobs on large files take turns. A thread joins the line with its
// job's number. The one that has the turn keeps it until it leaves; then the lowest number is next.
void join_line(int thread, uint64_t job);
void leave_line(int thread);
bool may_read_large(int thread);

// The main thread's wait ends early, since it has progress to draw and the pace to set.
void await_turn(int thread);
