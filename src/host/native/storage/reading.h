#pragma once

#include "layer.h"

// Readies the file of the job in hand to be read again from its start, by another thread.
void rewind_input(Counter *counter);

void close_input(Job *job);

// Gives a kernel a job, or the next slice of the one that it has paused.
void begin_job(Counter *counter, Job *job);
