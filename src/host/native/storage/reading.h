#pragma once

#include "layer.h"

// Readies the file of the job in hand to be read again from its start, by another thread.
void rewind_input(Counter *counter);

void close_input(Job *job);
