#include "running.h"

#include <string.h>

#include "counters.h"
#include "pace.h"

// A file that is better counted in ranges is left before any of it is read. The kernel would leave
// it only after its first reads, and slow storage would then have to start it twice.
static void learn_size(Job *job, Meter *meter) {
  double size = count_stat_open(job->opened);
  meter->size_class = size_class_of(size);
  if (size < LARGE_SIZE || (job->mode & (MODE_LEAVE_LARGE | MODE_UNPACK)) != MODE_LEAVE_LARGE) return;
  close_file(job->opened);
  job->opened = -FAILURE_LEFT_LARGE;
  meter->size_class = NOT_STORED;
  meter->started = 0;
}

static void open_job(Counter *counter, Job *job) {
  Meter *meter = &counter->meter;
  if (meter->size_class == SMALL_FILE || meter->size_class == UNSIZED_FILE) start_call(meter);
  if (job->path) job->opened = open_file(job->path);
  else job->opened = job->fields[JOB_FIELD_FROM] == STREAM ? job->fd : open_for_thread(job->fd);
  bool asks_size = meter->size_class == UNSIZED_FILE && (counter->is_extra || is_wary(meter));
  if (asks_size && job->opened >= 0) learn_size(job, meter);
}

static void begin(Counter *counter, Run *run) {
  Job *job = run->job;
  run->has_begun = true;
  if (job->opened == NOT_OPENED) open_job(counter, job);
  counter->fd = job->opened;
  counter->streamed = 0;
  counter->is_alone = job->fields[JOB_FIELD_IS_ALONE] != 0;
  counter->kernel->start_job(counter->instance, job->fields);
}

static RunState decline(Counter *counter, Job *job) {
  if (job->opened >= 0 && counter->streamed > 0) {
    if (job->fields[JOB_FIELD_FROM] == STREAM) count_seek_to(job->opened, 0);
    discount_read(counter, (int)counter->streamed);
  }
  // A small file is in memory by now, so timing it again would hide the waits.
  job->size_class = counter->meter.size_class == LARGE_FILE ? LARGE_FILE : NOT_STORED;
  return RUN_DECLINED;
}

static RunState finish(Counter *counter, Run *run) {
  Job *job = run->job;
  if (counter->is_extra && counter->result[FIELD_ERROR] == FAILURE_NO_MEMORY) return decline(counter, job);
  memcpy(job->result, counter->result, sizeof job->result);
  if (job->table) memcpy(job->table, counter->result + FIELD_TABLE, TABLE_SIZE);
  if (counter->fd < 0) job->result[FIELD_ERROR] = -counter->fd;
  else if (counter->fd != job->fd) close_file(counter->fd);
  if (job->mode & MODE_UNPACK) {
    release_large_heap(counter);
    release_large_zstd(counter);
  }
  if (run->is_in_line) leave_line(run->thread);
  announce(&job->is_done);
  return RUN_DONE;
}

// A step reads first, if at all, so the read's timing can start with the step's.
static bool step_large(Counter *counter, Run *run) {
  Meter *meter = &counter->meter;
  int64_t waited_before = meter->timings[TIMING_LARGE_WAIT], started = nanoseconds_now();
  meter->started = started;
  bool has_more = counter->kernel->step(counter->instance);
  meter->started = 0;
  int64_t waited = meter->timings[TIMING_LARGE_WAIT] - waited_before;
  meter->timings[TIMING_LARGE_WORK] += nanoseconds_now() - started - waited;
  // A longer read-ahead saves round trips. A solid-state disk has none to save, and is slowed by it.
  if (waited >= BRIEF_WAIT * 1000 && !run->has_advised && !(run->job->mode & MODE_RESUME)) {
    advise_sequential(counter->fd);
    run->has_advised = true;
  }
  return has_more;
}

static bool step_small(Counter *counter) {
  Meter *meter = &counter->meter;
  bool has_more = counter->kernel->step(counter->instance);
  // The step read nothing if the open failed, or if the size was all that was wanted.
  if (meter->started) end_call(meter, counter->fd, 0);
  if (meter->size_class == UNSIZED_FILE && counter->streamed > SMALL_SIZE) meter->size_class = LARGE_FILE;
  return has_more;
}

static RunState advance_large(Counter *counter, Run *run) {
  Job *job = run->job;
  if (counter->is_extra) return decline(counter, job);
  if (!run->is_in_line) join_line(run->thread, job->number);
  run->is_in_line = true;
  if (!may_read_large(run->thread)) {
    run->is_reading_large = false;
    return RUN_HELD_UP;
  }
  if (!run->has_begun) begin(counter, run);
  if (!run->is_reading_large) forget_sleeps(&counter->meter);
  run->is_reading_large = true;
  bool has_more = step_large(counter, run);
  report_timings(&counter->meter);
  return has_more ? RUN_GOING : finish(counter, run);
}

RunState advance(Run *run) {
  Counter *counter = counter_of(run->thread);
  Meter *meter = &counter->meter;
  if (!run->has_begun) {
    meter->size_class = run->job->size_class;
    meter->started = 0;
    // A job without a path is a range of a large file.
    if (counter->is_extra && !run->job->path) return RUN_DECLINED;
    // A file that is known to be large is not even opened before its turn.
    if (meter->size_class != LARGE_FILE) begin(counter, run);
  }
  if (meter->size_class == LARGE_FILE) return advance_large(counter, run);
  bool has_more = step_small(counter);
  if (meter->size_class != NOT_STORED) report_timings(meter);
  return has_more ? RUN_GOING : finish(counter, run);
}
