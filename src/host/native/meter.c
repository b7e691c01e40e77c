#include "meter.h"

void forget_sleeps(Meter *meter) {
  meter->sleeps = times_slept();
  meter->idle_time = nanoseconds_now() - thread_time();
  meter->knows_sleeps = true;
}

void start_call(Meter *meter) {
  if (!meter->knows_sleeps) forget_sleeps(meter);
  meter->started = nanoseconds_now();
}

// A busy processor or a CPU quota also makes a call slow, but the thread does not sleep in it.
int64_t stall_time(Meter *meter, int bytes) {
  int64_t took = nanoseconds_now() - meter->started;
  int64_t from_memory = STALL_NANOSECONDS + (bytes > 0 ? bytes / STALL_BYTES_PER_NANOSECOND : 0);
  meter->started = 0;
  if (took <= from_memory) return 0;
  int64_t sleeps_before = meter->sleeps, idle_before = meter->idle_time;
  forget_sleeps(meter);
  if (meter->sleeps == SLEEPS_UNKNOWN) return took > UNCONFIRMED_STALL_FACTOR * from_memory ? took : 0;
  if (meter->sleeps == sleeps_before) return 0;
  // On a quick disk, much of a stalled read is the system's own work on this thread.
  int64_t idle = meter->idle_time - idle_before;
  return idle <= 0 ? 0 : idle < took ? idle : took;
}

void end_call(Meter *meter, int fd, int bytes) {
  int64_t wait = stall_time(meter, bytes);
  if (wait == 0) {
    if (meter->size_class == LARGE_FILE) return;
    meter->timings[TIMING_SMALL_HITS]++;
    meter->calls_since_stall += is_wary(meter);
    return;
  }
  meter->has_stalled = true;
  meter->calls_since_stall = 0;
  // Asking costs little beside the wait.
  if (meter->size_class == UNSIZED_FILE) meter->size_class = size_class_of(count_stat_open(fd));
  if (meter->size_class == LARGE_FILE) {
    meter->timings[TIMING_LARGE_WAIT] += wait;
  } else {
    meter->timings[TIMING_SMALL_STALLS]++;
    meter->timings[TIMING_SMALL_WAIT] += wait;
  }
}
