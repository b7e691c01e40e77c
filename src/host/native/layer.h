// What the files of the C layer share.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/types.h>

#include "bindings.h"

// One thread's instance of the kernel.
typedef struct {
  void *instance;
  uint8_t *input;
  double *result;
} Counter;

// The kernel as compiled for one instruction set.
typedef struct {
  const char *name;
  int bits;
  bool (*create)(Counter *);
  void (*begin)(void *instance, uint32_t mode);
  void (*feed)(void *instance, uint32_t length);
  void (*forget)(void *instance);
  void (*end)(void *instance, bool is_end_of_input);
} Kernel;

// The widest one that this processor runs. The first call must come from the main thread.
const Kernel *best_kernel(void);

// These return minus an errno on failure. A negative position means the descriptor's own offset.
int open_path(const char *path);
ssize_t read_patiently(int fd, uint8_t *into, size_t length, off_t position);

// Starts a thread, if the system allows one; and waits for the last so many that were started.
bool add_helper(void *(*task)(void *), void *argument);
void wait_for_helpers(int count);

_Noreturn void die(const char *reason);
