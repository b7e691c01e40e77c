// Feeds the kernel: a stream on the main thread, or a queue of jobs on several. Files are read, not
// mapped, so one that shrinks gives a short read and never SIGBUS.

#include <fcntl.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "layer.h"

#define DEFAULT_PIPE_SIZE (64 * 1024)
#define LARGE_PIPE_SIZE (256 * 1024)
#define LONG_STREAM (8 * 1024 * 1024)

// As in src/host/host.ts.
typedef struct {
  ssize_t path; // An offset into `paths`, or -1.
  int fd;
  uint32_t mode;
  off_t from, to, context;
  bool is_last;
  double result[FIELD_COUNT];
} Job;

static const Kernel *kernel;
static Counter counters[MAX_THREADS];
static int thread_count;
static char *paths;
static size_t paths_used, paths_size;
static Job jobs[MAX_JOBS];
static int job_count;
static atomic_int next_job;
static bool has_tried_larger_pipe;

static Counter *counter_for(int thread) {
  if (!kernel) kernel = best_kernel();
  if (counters[thread].instance || kernel->create(&counters[thread])) return &counters[thread];
  if (thread == 0) die("out of memory");
  return NULL;
}

static ssize_t feed(Counter *counter, int fd, off_t wanted, off_t position) {
  ssize_t length = read_patiently(fd, counter->input, (size_t)wanted, position);
  if (length > 0) kernel->feed(counter->instance, (uint32_t)length);
  return length;
}

void count_kernel_begin(double mode) {
  Counter *counter = counter_for(0);
  kernel->begin(counter->instance, (uint32_t)mode);
  has_tried_larger_pipe = false;
}

double count_kernel_feed(double fd) {
  ssize_t length = feed(&counters[0], (int)fd, INPUT_SIZE, -1);
  // A full pipe means that the writer is waiting for us; with more room both sleep less often.
  bool is_long = counters[0].result[FIELD_BYTES] >= LONG_STREAM;
  if (length == DEFAULT_PIPE_SIZE && is_long && !has_tried_larger_pipe) {
    has_tried_larger_pipe = true;
    fcntl((int)fd, F_SETPIPE_SZ, LARGE_PIPE_SIZE);
  }
  return (double)length;
}

void count_kernel_end(void) {
  kernel->end(counters[0].instance, true);
  memcpy(jobs[0].result, counters[0].result, sizeof jobs[0].result);
}

static ssize_t feed_range(Counter *counter, int fd, const Job *job) {
  if (job->context > 0) {
    ssize_t length = feed(counter, fd, job->context, job->from - job->context);
    kernel->forget(counter->instance);
    if (length < job->context) return length;
  }
  for (off_t at = job->from; job->is_last || at < job->to;) {
    bool fills_input = job->is_last || job->to - at > INPUT_SIZE;
    ssize_t length = feed(counter, fd, fills_input ? INPUT_SIZE : job->to - at, at);
    if (length <= 0) return length;
    at += length;
  }
  return 0;
}

static void run_job(Counter *counter, Job *job) {
  kernel->begin(counter->instance, job->mode);
  int fd = job->path >= 0 ? open_path(paths + job->path) : job->fd;
  ssize_t status = fd < 0 ? fd : feed_range(counter, fd, job);
  if (job->path >= 0 && fd >= 0) close(fd);
  kernel->end(counter->instance, job->is_last);
  memcpy(job->result, counter->result, sizeof job->result);
  if (status < 0) job->result[FIELD_ERROR] = (double)-status;
}

static void *drain_queue(void *counter) {
  for (int job = next_job++; job < job_count; job = next_job++) run_job(counter, &jobs[job]);
  return NULL;
}

static ssize_t keep_path(const uint8_t *path, size_t length) {
  size_t start = paths_used;
  paths_used += length + 1;
  if (paths_used > paths_size) {
    paths_size = 2 * paths_used;
    paths = realloc(paths, paths_size);
    if (!paths) die("out of memory");
  }
  memcpy(paths + start, path, length);
  paths[start + length] = '\0';
  return (ssize_t)start;
}

void count_queue_job(uint8_t *path, size_t length, double fd, double mode, double from, double to,
                     double context, bool is_last) {
  if (job_count == MAX_JOBS) die("internal error: too many jobs at once");
  ssize_t kept = length > 0 ? keep_path(path, length) : -1;
  jobs[job_count++] =
      (Job){kept, (int)fd, (uint32_t)mode, (off_t)from, (off_t)to, (off_t)context, is_last, {0}};
}

void count_start_jobs(double wanted) {
  counter_for(0);
  next_job = 0;
  for (thread_count = 1; thread_count < wanted && thread_count < MAX_THREADS; thread_count++) {
    Counter *counter = counter_for(thread_count);
    if (!counter || !add_helper(drain_queue, counter)) break;
  }
}

double count_finish_jobs(void) {
  drain_queue(&counters[0]);
  wait_for_helpers(thread_count - 1);
  int finished = job_count;
  job_count = 0;
  paths_used = 0;
  return finished;
}

double count_threads_started(void) { return thread_count; }

double count_job_result(double job, double field) { return jobs[(int)job].result[(int)field]; }
