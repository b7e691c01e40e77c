// Examines many paths at once, on several threads.

#include <string.h>

#include "helpers.h"

// Paths are claimed in runs, so that threads seldom touch the same cache line.
#define RUN 32

Tasks survey_tasks;

static struct {
  const char *paths;
  // Each holds the offset of its path until it holds the result.
  uint8_t *cells;
  uint64_t first_task;
  _Atomic uint64_t unfinished;
  atomic_bool is_done;
} survey;

static bool examine_run(uint64_t end) {
  uint64_t first, count = claim(&survey_tasks, end, RUN, &first);
  if (count == 0) return false;
  uint8_t *cell = survey.cells + (first - survey.first_task) * sizeof(double);
  for (uint64_t index = 0; index < count; index++, cell += sizeof(double)) {
    size_t offset;
    memcpy(&offset, cell, sizeof offset);
    double result = examine_path(survey.paths + offset);
    memcpy(cell, &result, sizeof result);
  }
  if ((survey.unfinished -= count) == 0) announce(&survey.is_done);
  return true;
}

bool help_with_survey(void) { return examine_run(survey_tasks.shared); }

void count_stat_paths(uint8_t *paths, size_t paths_size, uint8_t *results, size_t results_size,
                      double threads) {
  (void)paths_size;
  size_t count = results_size / sizeof(double);
  if (count == 0) return;
  for (size_t index = 0, offset = 0; index < count; index++) {
    memcpy(results + index * sizeof(double), &offset, sizeof offset);
    offset += strlen((char *)paths + offset) + 1;
  }
  survey.paths = (char *)paths;
  survey.cells = results;
  survey.first_task = survey_tasks.claimed;
  survey.unfinished = count;
  survey.is_done = false;
  uint64_t end = survey.first_task + count;
  share(&survey_tasks, end, (int)threads);
  while (examine_run(end)) {}
  while (!survey.is_done) await(&survey.is_done);
}
