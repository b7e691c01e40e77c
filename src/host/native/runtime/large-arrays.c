// Beside the other data, these need neither a system call nor page tables of their own. They are in a file
// apart so that they can be linked after all the small variables, which then share a few pages.

#include "layer.h"

_Alignas(16) char first_chunk[POOL_CHUNK];
// A run of one job would touch two pages if that job lay across them.
_Alignas(4096) Job ring[MAX_JOBS];
double reports[MOST_REPORTS][TIMING_COUNT];
_Alignas(4096) uint8_t main_memory[MEMORY_SIZE];
Counter *own_counters[MOST_OWN_COUNTERS];
bool is_open[MOST_OWN_COUNTERS];
