// What the threads that help the main one can be given to do. They last until the program ends, or runs short of memory.
//
// There are as many helpers as the processor can keep busy. While storage is slow there are also
// extra threads, which are there to wait for small files, and decline any task that needs more.
#pragma once

#include "layer.h"

// The main thread draws progress between its waits.
#define LONGEST_MAIN_WAIT_MS 100

// While it is set, the other threads must hand back whatever they have in hand.
extern atomic_bool must_stop;

// Does one task, if any is on offer.
typedef bool Help(int thread);

// A run of numbered tasks, which are claimed in order.
typedef struct Tasks {
  OWN_LINE _Atomic uint64_t claimed;
  OWN_LINE _Atomic uint64_t shared;
  // How many tasks have been handed back, and no other thread has yet taken.
  atomic_int declined;
  // Set when it is first shared.
  Help *help;
  struct Tasks *next;
} Tasks;

// Claims up to `most` of the tasks below `end`; returns how many, and sets the first.
uint64_t claim(Tasks *tasks, uint64_t end, uint64_t most, uint64_t *first);

// Offers the tasks below `end` to as many of `threads - 1` helpers as will start, and to any extra threads.
// Returns how many threads there are, besides those.
int share(Tasks *tasks, Help *help, uint64_t end, int threads);

// Ends the other threads, and frees their memory. `share` starts them again, unless they have been refused.
void stop_threads(void);
void refuse_threads(void);

// Lets extra threads work, until so many tasks are under way in all. Zero rests them.
void allow_readers(int readers);

// Call the first when `declined` has risen, and the second when it has fallen.
void announce_declined(void);
void wake_extra(void);

// Wakes every thread that waits for the condition, or is about to.
void wake(Condition condition);

// The main thread's wait for a flag that a helper sets with `announce`. It may return early.
void await(atomic_bool *flag);
void announce(atomic_bool *flag);
void wake_main(void);
