// The unpacker, as src/host/host.ts describes it: a second kernel of the main thread's, with one job.

#include <string.h>

#include "jobs/counters.h"
#include "runtime/shortage.h"

static Job job;

bool count_start_unpacker(uint8_t *fields, size_t size, double fd, uint8_t *carried, size_t carried_size) {
  job = (Job){.fd = (int)fd, .opened = (int)fd, .carried = {carried, carried_size}};
  if (!prepare_unpacker()) take_back_memory();
  Counter *counter = prepare_unpacker();
  if (!counter) return false;
  memcpy(counter->fields, fields, size);
  counter->job = &job;
  counter->streamed = counter->carried_read = 0;
  counter->kernel->start_job(counter, false);
  return true;
}

double count_step_unpacker(uint8_t *into, size_t room) {
  Counter *counter = prepare_unpacker();
  if (!counter->job) return -1;
  counter->output = (Mapping){into, room};
  if (counter->kernel->step(counter) == STEP_DONE) {
    counter->job = NULL;
    release_large_windows(counter);
  }
  return (double)(room - counter->output.size);
}

double count_unpacker_result(double field) { return prepare_unpacker()->result[(int)field]; }
