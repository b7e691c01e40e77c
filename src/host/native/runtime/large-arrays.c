// Beside the other data, these need neither a system call nor page tables of their own. They are in a file
// apart so that they can be linked after all the small variables, which then share a few pages.

#include "layer.h"

_Alignas(16) char first_chunk[POOL_CHUNK];
Job ring[MAX_JOBS];
double reports[MOST_REPORTS][TIMING_COUNT];
_Alignas(4096) uint8_t main_memory[MEMORY_SIZE];
