// Examines many paths at once, on several threads.

#include <string.h>

#include "counters.h"
#include "pace.h"

// Paths are claimed in runs, so that threads seldom touch the same cache line. While storage may be
// slow they are claimed singly, since a run would then be a long wait for one thread.
#define RUN 32

static Tasks survey_tasks;

static struct {
  // Each cell holds the offset of its path until it holds the result.
  uint8_t *table;
  uint64_t first_task, end;
  _Atomic uint64_t unfinished;
  atomic_bool is_done;
} survey;

static bool examine_run(int thread, uint64_t end) {
  Meter *meter = is_timing ? &counter_of(thread)->stat_meter : NULL;
  uint64_t first, count = claim(&survey_tasks, end, meter && is_wary(meter) ? 1 : RUN, &first);
  if (count == 0) return false;
  if (meter) start_call(meter);
  uint8_t *cell = survey.table + (first - survey.first_task) * sizeof(double);
  for (uint64_t index = 0; index < count; index++, cell += sizeof(double)) {
    size_t offset;
    memcpy(&offset, cell, sizeof offset);
    double result = examine_path((char *)survey.table + offset);
    memcpy(cell, &result, sizeof result);
  }
  if (meter) {
    end_call(meter, -1, 0);
    report_timings(meter);
  }
  if ((survey.unfinished -= count) == 0) announce(&survey.is_done);
  return true;
}

static bool help_with_survey(int thread) { return examine_run(thread, survey_tasks.shared); }

bool count_finish_stats(void) {
  while (examine_run(0, survey.end)) {
    if (has_news) return false;
  }
  if (survey.end == 0) return true;
  await(&survey.is_done);
  return survey.is_done;
}

void count_start_stats(uint8_t *table, size_t size, double path_count, double threads) {
  (void)size;
  while (!count_finish_stats()) {}
  size_t count = (size_t)path_count;
  if (count == 0) return;
  for (size_t index = 0, offset = count * sizeof(double); index < count; index++) {
    memcpy(table + index * sizeof(double), &offset, sizeof offset);
    offset += strlen((char *)table + offset) + 1;
  }
  survey.table = table;
  survey.first_task = survey.end;
  survey.end += count;
  survey.unfinished = count;
  survey.is_done = false;
  share(&survey_tasks, help_with_survey, survey.end, (int)threads);
}
