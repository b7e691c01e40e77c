// Passes the threads' timings to the main one, and holds them to the pace that it then sets.
//
// While reading is in order, the jobs on large files take turns. A thread joins the line with its
// job's number. The one that has the turn keeps it until it leaves; then the lowest number is next.
#pragma once

#include "jobs/helpers.h"

// Set while reports wait for the main thread.
extern atomic_bool has_news;

void leave_line(int thread);

// It may return early. The main thread's wait soon does, since it has progress to draw and the pace to set.
void await_turn(int thread);
