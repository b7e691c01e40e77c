// The memory of the main thread's kernel. Beside the other data, it needs neither a system call nor
// page tables of its own. It is a file apart so that it can be linked after all the small variables.

#include "layer.h"

_Alignas(4096) uint8_t main_memory[MEMORY_SIZE];
