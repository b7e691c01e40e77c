// Threads that last for one task. Tasks nest: names are examined while a batch is being counted.

#include <pthread.h>
#include <sched.h>
#include <unistd.h>

#include "layer.h"

#define STACK_SIZE (256 * 1024)

static pthread_t helpers[MAX_THREADS];
static int team_size = 1;

bool add_helper(void *(*task)(void *), void *argument) {
  pthread_attr_t attributes;
  if (team_size == MAX_THREADS || pthread_attr_init(&attributes) != 0) return false;
  pthread_attr_setstacksize(&attributes, STACK_SIZE);
  bool has_started = pthread_create(&helpers[team_size], &attributes, task, argument) == 0;
  pthread_attr_destroy(&attributes);
  team_size += has_started;
  return has_started;
}

void wait_for_helpers(int count) {
  while (count-- > 0) pthread_join(helpers[--team_size], NULL);
}

double count_available_cores(void) {
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) return CPU_COUNT(&allowed);
  long online = sysconf(_SC_NPROCESSORS_ONLN);
  return online > 0 ? (double)online : 1;
}
