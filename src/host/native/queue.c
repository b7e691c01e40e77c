// The queue of jobs, as src/host/host.ts describes it: a ring that the main thread fills and empties.

#include <stdlib.h>
#include <string.h>

#include "counters.h"
#include "helpers.h"

#define LONGEST_BURST_MS 4
#define TABLE_SIZE (sizeof(double) * (FIELD_COUNT - FIELD_TABLE))

typedef struct {
  OWN_LINE atomic_bool is_done;
  int fd;
  Order order;
  // NULL if `fd` is already open; otherwise `usual_path`, or allocated.
  char *path;
  // The fields from FIELD_TABLE on, which few jobs have; otherwise NULL.
  double *table;
  char usual_path[104];
  double result[FIELD_TABLE];
} Job;

static Tasks job_tasks;
static Job ring[MAX_JOBS];

// The main thread's own.
static uint64_t added, taken;
static Job *in_hand;

static Job *start_next(Counter *counter, uint64_t end) {
  uint64_t number;
  if (claim(&job_tasks, end, 1, &number) == 0) return NULL;
  Job *job = &ring[number % MAX_JOBS];
  if (job->path) counter->fd = open_file(job->path);
  else counter->fd = job->order.from == STREAM ? job->fd : open_for_thread(job->fd);
  counter->streamed = 0;
  counter->kernel->start_job(counter->instance, &job->order);
  return job;
}

static void finish(Counter *counter, Job *job) {
  memcpy(job->result, counter->result, sizeof job->result);
  if (job->table) memcpy(job->table, counter->result + FIELD_TABLE, TABLE_SIZE);
  if (counter->fd < 0) job->result[FIELD_ERROR] = -counter->fd;
  else if (counter->fd != job->fd) close_file(counter->fd);
  if (job->order.mode & MODE_UNPACK) {
    release_large_far(counter);
    release_large_zstd(counter);
  }
  announce(&job->is_done);
}

static bool help_with_job(int thread) {
  Counter *counter = counter_of(thread);
  Job *job = start_next(counter, job_tasks.shared);
  if (!job) return false;
  while (counter->kernel->step(counter->instance)) {}
  finish(counter, job);
  return true;
}

void count_add_job(uint8_t *path, size_t length, double fd, double mode, double delimiter,
                   double from, double to, double packing, double checks) {
  if (added - taken == MAX_JOBS) die("internal error: too many jobs at once");
  Job *job = &ring[added++ % MAX_JOBS];
  atomic_store_explicit(&job->is_done, false, memory_order_relaxed);
  job->fd = (int)fd;
  job->order = (Order){(uint32_t)mode, (uint32_t)delimiter, (uint32_t)packing, (uint32_t)checks, from, to};
  job->table = NULL;
  if (job->order.mode & MODE_WITH_TABLE && !(job->table = malloc(TABLE_SIZE))) die("out of memory");
  job->path = NULL;
  if (length == 0) return;
  job->path = length < sizeof job->usual_path ? job->usual_path : malloc(length + 1);
  if (!job->path) die("out of memory");
  memcpy(job->path, path, length);
  job->path[length] = '\0';
}

void count_share_jobs(double threads) { share(&job_tasks, help_with_job, added, (int)threads); }

// Returns false if there was no job to be had.
static bool step_own_job(void) {
  Counter *counter = counter_of(0);
  if (!in_hand) in_hand = start_next(counter, added);
  if (!in_hand) return false;
  if (!counter->kernel->step(counter->instance)) {
    finish(counter, in_hand);
    in_hand = NULL;
  }
  return true;
}

static bool has_backlog(void) { return added - job_tasks.claimed > MAX_JOBS / 2; }

// System calls push the program's code and data out of the processor's caches, so it is quicker to
// read many files and then report many than to take turns at each.
static void work_off_backlog(void) {
  int64_t until = milliseconds_now() + LONGEST_BURST_MS;
  while (step_own_job() && (in_hand || has_backlog()) && milliseconds_now() < until) {}
}

bool count_work_on_jobs(void) {
  atomic_bool *is_oldest_done = &ring[taken % MAX_JOBS].is_done;
  if (*is_oldest_done) return true;
  prepare_counter(0);
  if (has_backlog()) work_off_backlog();
  else if (!step_own_job()) await(is_oldest_done);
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
