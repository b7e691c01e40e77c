// The queue of jobs, as src/host/host.ts describes it: a ring that the main thread fills and empties.

#include <stdlib.h>
#include <string.h>

#include "jobs/counters.h"
#include "runtime/shortage.h"
#include "storage/pace.h"
#include "storage/reading.h"

#define LONGEST_BURST_NS 4000000
#define STEPS_OF_BRIEF_JOBS 96
#define LARGEST_BRIEF_PACKED 8192

static Tasks job_tasks;

// The jobs that have been handed back, under the lock. `job_tasks.declined` is how many.
static Job *declined[MOST_READERS + ALL_THREADS];

// The main thread's own.
static uint64_t added, taken;

static void hand_back(Counter *counter) {
  Job *job = counter->job;
  if (!job->counter) {
    memcpy(job->fields, counter->fields, sizeof job->fields);
    rewind_input(counter);
  }
  leave_line(counter->thread);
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

// A job takes the thread's heap along as it starts, and leaves it there as it ends, since this core has that in its cache.
static void swap_heaps(Counter *thread, Counter *own) {
  Mapping heap = thread->heap;
  thread->heap = own->heap;
  own->heap = heap;
}

static bool start_next_job(Counter *counter, uint64_t end) {
  Job *job = counter->job = next_job(counter->thread, end);
  if (!job) return false;
  if (!job->counter) {
    begin_job(counter, job);
  } else if (counter->thread < FIRST_EXTRA) {
    job->counter->thread = counter->thread;
    if (!job->has_started && !((uint32_t)job->fields[JOB_FIELD_FLAGS] & FLAG_RESUME)) swap_heaps(counter, job->counter);
    if (!job->has_started) begin_job(job->counter, job);
    job->has_started = true;
  }
  return true;
}

static int step_job(Counter *counter) {
  Counter *own = counter->job->counter;
  if (!own) return counter->kernel->step(counter);
  return counter->thread < FIRST_EXTRA ? own->kernel->step(own) : STEP_DECLINED;
}

static void post_result(Counter *counter) {
  Job *job = counter->job;
  double *result = job->counter ? job->counter->result : counter->result;
  counter->job = NULL;
  memcpy(job->result, result, sizeof job->result);
  if (job->table) memcpy(job->table, result + FIELD_TABLE, TABLE_SIZE);
  if (job->counter && result[FIELD_NEXT] != NEXT_PAUSED) swap_heaps(counter, job->counter);
  close_input(job);
  release_large_windows(counter);
  leave_line(counter->thread);
  announce(&job->is_done);
}

static bool help_with_job(int thread) {
  Counter *counter = counter_of(thread);
  if (!start_next_job(counter, job_tasks.shared)) return false;
  int step;
  do {
    step = must_stop ? STEP_DECLINED : step_job(counter);
    if (step == STEP_HELD_UP) await_turn(thread);
  } while (step == STEP_GOING || step == STEP_HELD_UP);
  if (step == STEP_DONE) post_result(counter);
  else hand_back(counter);
  return true;
}

void count_add_job(uint8_t *fields, size_t size, uint8_t *path, size_t length, double fd, uint8_t *window, size_t window_size) {
  if (added - taken == MAX_JOBS) die("internal error: too many jobs at once");
  Job *job = &ring[added % MAX_JOBS];
  job->number = added++;
  atomic_store_explicit(&job->is_done, false, memory_order_relaxed);
  job->fd = (int)fd;
  job->opened = NOT_OPENED;
  job->carried = job->output = (Mapping){0};
  job->counter = NULL;
  memcpy(job->fields, fields, size);
  job->table = (uint32_t)job->fields[JOB_FIELD_MODE] & MODE_WITH_TABLE ? must_reallocate(NULL, TABLE_SIZE) : NULL;
  job->window = window_size > 0 ? window : NULL;
  if (help_on_offer) help_on_offer = 0;
  job->path = NULL;
  if (length == 0) return;
  job->path = length < sizeof job->usual_path ? job->usual_path : must_reallocate(NULL, length + 1);
  memcpy(job->path, path, length);
  job->path[length] = '\0';
}

void count_carry(uint8_t *bytes, size_t size) { ring[(added - 1) % MAX_JOBS].carried = (Mapping){bytes, size}; }

void count_lend(uint8_t *output, size_t size, double kernel) {
  Job *job = &ring[(added - 1) % MAX_JOBS];
  job->output = (Mapping){output, size};
  job->counter = kernel < 0 ? NULL : own_counter((int)kernel);
  job->has_started = false;
}

double count_share_jobs(double threads) { return share(&job_tasks, help_with_job, added, (int)threads); }

double count_unfinished_jobs(void) {
  int unfinished = 0;
  for (uint64_t number = taken; number < added && unfinished < MAX_THREADS; number++) unfinished += !ring[number % MAX_JOBS].is_done;
  return unfinished;
}

void count_offer_help(double percent) { help_on_offer = (int)percent; }

// Returns false if there was no job to be had, or it must wait for its turn.
static bool step_own_job(void) {
  Counter *own = counter_of(0);
  if (!own->job && !start_next_job(own, added)) return false;
  int step = step_job(own);
  if (step == STEP_DONE) post_result(own);
  return step != STEP_HELD_UP;
}

// A job that only counts what it carries is over so soon that the program would take longer to look at each.
static bool is_brief(Job *job) {
  if (job->fields[JOB_FIELD_METHOD] > METHOD_STORED && job->carried.size > LARGEST_BRIEF_PACKED) return false;
  return !job->counter && ((uint32_t)job->fields[JOB_FIELD_FLAGS] & (FLAG_ONLY_CARRIED | FLAG_PASS_ON)) == FLAG_ONLY_CARRIED;
}

static bool step_through_brief_jobs(void) {
  if (!step_own_job()) return false;
  for (int steps = 1; steps < STEPS_OF_BRIEF_JOBS; steps++) {
    Job *job = counter_of(0)->job;
    uint64_t next = job_tasks.claimed;
    if (!(job || next < added) || !is_brief(job ? job : &ring[next % MAX_JOBS]) || !step_own_job()) break;
  }
  return true;
}

static bool has_backlog(void) { return added - job_tasks.claimed > MAX_JOBS / 2; }

// System calls push the program's code and data out of the processor's caches, so it is quicker to
// read many files and then report many than to take turns at each.
static bool work_off_backlog(void) {
  int64_t until = nanoseconds_now() + LONGEST_BURST_NS;
  while (step_own_job()) {
    if (has_news || !(counter_of(0)->job || has_backlog()) || nanoseconds_now() >= until) return true;
  }
  return false;
}

bool count_is_job_done(double place) { return ring[(taken + (int)place) % MAX_JOBS].is_done; }

bool count_work_on_jobs(void) {
  atomic_bool *is_oldest_done = &ring[taken % MAX_JOBS].is_done;
  if (*is_oldest_done) return true;
  prepare_counter(0);
  if (has_backlog() ? work_off_backlog() : step_through_brief_jobs()) return *is_oldest_done;
  if (counter_of(0)->job) await_turn(0);
  else await(is_oldest_done);
  return *is_oldest_done;
}

double count_job_result(double place, double field) {
  Job *job = &ring[(taken + (int)place) % MAX_JOBS];
  return field < FIELD_TABLE ? job->result[(int)field] : job->table[(int)field - FIELD_TABLE];
}

double count_run_routine(double routine, uint8_t *given, size_t length, uint8_t *into, size_t size) {
  if (length > ROUTINE_ROOM || size > ROUTINE_ROOM) die("internal error: too much for a routine");
  prepare_counter(0);
  Counter *own = counter_of(0);
  memcpy(own->scratch, given, length);
  int result = own->kernel->run_routine(own, (int)routine, length);
  if (size > 0) memcpy(into, own->scratch, size);
  return result;
}

void count_drop_oldest(void) {
  Job *job = &ring[taken++ % MAX_JOBS];
  if (job->path != job->usual_path) free(job->path);
  if (job->table) free(job->table);
}
