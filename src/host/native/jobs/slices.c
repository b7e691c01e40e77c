// The kernels of jobs that pause, as src/host/host.ts describes them. queue.c runs the slices that are queued.

#include <string.h>

#include "jobs/counters.h"
#include "runtime/shortage.h"
#include "storage/reading.h"

double count_open_kernel(void) {
  int handle = open_own_counter();
  if (handle >= 0) return handle;
  take_back_memory();
  return open_own_counter();
}

void count_run_slice(double kernel, uint8_t *fields, size_t size, double fd, uint8_t *carried, size_t carried_size,
                     uint8_t *window, size_t window_size, uint8_t *output, size_t room) {
  Counter *counter = own_counter((int)kernel);
  Job job = {.fd = (int)fd, .opened = (int)fd, .carried = {carried, carried_size}, .output = {output, room}};
  job.window = window_size > 0 ? window : NULL;
  memcpy(job.fields, fields, size);
  counter->thread = 0;
  begin_job(counter, &job);
  while (counter->kernel->step(counter) != STEP_DONE) {}
  counter->job = NULL;
}

double count_slice_result(double kernel, double field) { return own_counter((int)kernel)->result[(int)field]; }
