// The queue of jobs, as src/host/host.ts describes it: a ring that the main thread fills and empties.

#include <stdlib.h>
#include <string.h>

#include "counters.h"
#include "pace.h"
#include "running.h"

#define LONGEST_BURST_NS 4000000

static Tasks job_tasks;
static Job ring[MAX_JOBS];

// The jobs that extra threads have declined, under the lock. `job_tasks.declined` is how many.
static Job *declined[MOST_READERS];

// The main thread's own.
static uint64_t added, taken;
static Run own_run;

static void hand_back(Job *job) {
  lock();
  declined[job_tasks.declined] = job;
  job_tasks.declined++;
  unlock();
  announce_declined();
}

static Job *take_oldest_declined(void) {
  Job *job = NULL;
  lock();
  if (job_tasks.declined > 0) {
    int last = job_tasks.declined - 1, oldest = last;
    for (int index = 0; index < last; index++) {
      if (declined[index]->number < declined[oldest]->number) oldest = index;
    }
    job = declined[oldest];
    declined[oldest] = declined[last];
    job_tasks.declined = last;
  }
  unlock();
  if (job) wake_extra();
  return job;
}

static Job *next_job(int thread, uint64_t end) {
  Job *job = thread < FIRST_EXTRA && job_tasks.declined > 0 ? take_oldest_declined() : NULL;
  if (job) return job;
  uint64_t number;
  return claim(&job_tasks, end, 1, &number) == 0 ? NULL : &ring[number % MAX_JOBS];
}

static bool help_with_job(int thread) {
  Run run = {.thread = thread, .job = next_job(thread, job_tasks.shared)};
  if (!run.job) return false;
  for (RunState state; (state = advance(&run)) != RUN_DONE;) {
    if (state == RUN_HELD_UP) await_turn(thread);
    if (state != RUN_DECLINED) continue;
    hand_back(run.job);
    break;
  }
  return true;
}

// A job that runs alone is never shared, so it is the main thread's.
static void free_all_but_own_window(bool is_for_zstd) {
  if (is_for_zstd) release_heap(counter_of(0));
  else release_zstd(counter_of(0));
  stop_helpers();
}

static double next_fields[JOB_FIELD_COUNT];

void count_set_job_field(double index, double value) { next_fields[(int)index] = value; }

void count_add_job(uint8_t *path, size_t length, double fd, double size_class) {
  if (added - taken == MAX_JOBS) die("internal error: too many jobs at once");
  Job *job = &ring[added % MAX_JOBS];
  job->number = added++;
  atomic_store_explicit(&job->is_done, false, memory_order_relaxed);
  take_back_memory = free_all_but_own_window;
  job->fd = (int)fd;
  job->size_class = is_timing ? (int)size_class : NOT_STORED;
  job->opened = NOT_OPENED;
  job->mode = (uint32_t)next_fields[JOB_FIELD_MODE];
  memcpy(job->fields, next_fields, sizeof next_fields);
  memset(next_fields, 0, sizeof next_fields);
  job->table = NULL;
  if (job->mode & MODE_WITH_TABLE && !(job->table = malloc(TABLE_SIZE))) die("out of memory");
  job->path = NULL;
  if (length == 0) return;
  job->path = length < sizeof job->usual_path ? job->usual_path : malloc(length + 1);
  if (!job->path) die("out of memory");
  memcpy(job->path, path, length);
  job->path[length] = '\0';
}

void count_share_jobs(double threads) { share(&job_tasks, help_with_job, added, (int)threads); }

// Returns false if there was no job to be had, or it must wait for its turn.
static bool step_own_job(void) {
  if (!own_run.job) own_run = (Run){.job = next_job(0, added)};
  if (!own_run.job) return false;
  RunState state = advance(&own_run);
  if (state == RUN_DONE) own_run.job = NULL;
  return state != RUN_HELD_UP;
}

static bool has_backlog(void) { return added - job_tasks.claimed > MAX_JOBS / 2; }

// System calls push the program's code and data out of the processor's caches, so it is quicker to
// read many files and then report many than to take turns at each.
static bool work_off_backlog(void) {
  int64_t until = nanoseconds_now() + LONGEST_BURST_NS;
  while (step_own_job()) {
    if (has_news || !(own_run.job || has_backlog()) || nanoseconds_now() >= until) return true;
  }
  return false;
}

bool count_work_on_jobs(void) {
  atomic_bool *is_oldest_done = &ring[taken % MAX_JOBS].is_done;
  if (*is_oldest_done) return true;
  prepare_counter(0);
  if (has_backlog() ? work_off_backlog() : step_own_job()) return *is_oldest_done;
  if (own_run.job) await_turn(0);
  else await(is_oldest_done);
  return *is_oldest_done;
}

double count_oldest_result(double field) {
  Job *job = &ring[taken % MAX_JOBS];
  return field < FIELD_TABLE ? job->result[(int)field] : job->table[(int)field - FIELD_TABLE];
}

void count_drop_oldest(void) {
  Job *job = &ring[taken++ % MAX_JOBS];
  if (job->path != job->usual_path) free(job->path);
  if (job->table) free(job->table);
}
