#pragma once

#include "layer.h"

// Fills `window`, which is an empty one of the counter's. Returns NULL if the job may not have that much memory.
void *reserve_window(Counter *counter, Mapping *window, size_t size);
