// Examines many paths at once, on several threads, for `statAll` in src/host/host.ts.

#include <string.h>

#include "jobs/counters.h"
#include "storage/pace.h"

// Paths are claimed in runs, so that threads seldom touch the same cache line. While storage may be
// slow they are claimed singly, since a run would then be a long wait for one thread.
#define RUN 32

static Tasks stat_tasks;

static struct {
  // Each cell holds the offset of its path until it holds the result.
  uint8_t *table;
  uint64_t first_task, end;
  _Atomic uint64_t unfinished;
  atomic_bool is_done, is_timed;
} batch;

static bool examine_run(int thread, uint64_t end) {
  Counter *timer = batch.is_timed ? counter_of(thread) : NULL;
  uint64_t first, count = claim(&stat_tasks, end, timer && timer->kernel->is_watching(timer) ? 1 : RUN, &first);
  if (count == 0) return false;
  if (timer) timer->kernel->start_calls(timer);
  uint8_t *cell = batch.table + (first - batch.first_task) * sizeof(double);
  for (uint64_t index = 0; index < count; index++, cell += sizeof(double)) {
    size_t offset;
    memcpy(&offset, cell, sizeof offset);
    double result = examine_path((char *)batch.table + offset);
    memcpy(cell, &result, sizeof result);
  }
  if (timer) timer->kernel->end_calls(timer, (int)count);
  if ((batch.unfinished -= count) == 0) announce(&batch.is_done);
  return true;
}

static bool help_with_stats(int thread) { return examine_run(thread, stat_tasks.shared); }

bool count_finish_stats(void) {
  while (examine_run(0, batch.end)) {
    if (has_news) return false;
  }
  if (batch.end == 0) return true;
  await(&batch.is_done);
  return batch.is_done;
}

void count_start_stats(uint8_t *table, size_t size, double path_count, double threads, bool is_timed) {
  (void)size;
  while (!count_finish_stats()) {}
  size_t count = (size_t)path_count;
  if (count == 0) return;
  for (size_t index = 0, offset = count * sizeof(double); index < count; index++) {
    memcpy(table + index * sizeof(double), &offset, sizeof offset);
    offset += strlen((char *)table + offset) + 1;
  }
  batch.is_timed = is_timed && prepare_counter(0);
  batch.table = table;
  batch.first_task = batch.end;
  batch.end += count;
  batch.unfinished = count;
  batch.is_done = false;
  share(&stat_tasks, help_with_stats, batch.end, (int)threads);
}
