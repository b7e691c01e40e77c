// Under a limit on memory, what one thread can count must be counted with any number. So when the main
// thread gets no memory, it takes back all that a run on one thread would never have used.
#pragma once

#include <stddef.h>

// Only the main thread may call these.
void take_back_memory(void);

// The same, when the program's own data has outgrown the limit. No thread is started again.
void go_on_alone(void);

// As `realloc`, but it ends the program if there is no memory even then.
void *must_reallocate(void *block, size_t size);
