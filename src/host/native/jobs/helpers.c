#include "jobs/helpers.h"

#include "jobs/counters.h"

// Some tens of microseconds: about what sleeping and being woken cost.
#define SPINS 1000

atomic_bool must_stop;

static Tasks *_Atomic on_offer;
static atomic_int thread_count = 1;
static bool was_refused;
static Thread started[ALL_THREADS];
static int most_threads = 1;
static atomic_int threads_running, sleepers;
static atomic_bool is_main_waiting;

static int extra_count;
static atomic_int readers_allowed, extras_running, extras_busy, extra_sleepers;

static void relax(void) {
#ifdef __x86_64__
  __builtin_ia32_pause();
#else
  __asm__ volatile("isb");
#endif
}

uint64_t claim(Tasks *tasks, uint64_t end, uint64_t most, uint64_t *first) {
  for (*first = tasks->claimed; *first < end;) {
    uint64_t count = end - *first < most ? end - *first : most;
    if (atomic_compare_exchange_weak(&tasks->claimed, first, *first + count)) return count;
  }
  return 0;
}

static uint64_t tasks_unclaimed(void) {
  uint64_t count = 0;
  for (Tasks *tasks = on_offer; tasks; tasks = tasks->next) {
    uint64_t claimed = tasks->claimed, shared = tasks->shared;
    if (claimed < shared) count += shared - claimed;
  }
  return count;
}

static int tasks_declined(void) {
  int count = 0;
  for (Tasks *tasks = on_offer; tasks; tasks = tasks->next) count += tasks->declined;
  return count;
}

static bool has_work(void) { return tasks_unclaimed() > 0 || tasks_declined() > 0; }

// A declined task keeps its place among the readers, since its file is still open.
static int places_for_extras(void) { return readers_allowed - thread_count - tasks_declined(); }

static bool do_one_task(int thread) {
  for (Tasks *tasks = on_offer; tasks; tasks = tasks->next) {
    if (tasks->help(thread)) return true;
  }
  return false;
}

static void serve(void) {
  int thread = ++threads_running;
  for (;;) {
    while (!must_stop && do_one_task(thread)) {}
    if (must_stop) return;
    for (int spin = 0; spin < SPINS && !has_work(); spin++) relax();
    if (has_work()) continue;
    lock();
    sleepers++;
    while (!has_work() && !must_stop) wait_for(WORK_POSTED, FOR_EVER);
    sleepers--;
    unlock();
  }
}

// Places are taken under the lock, so that there are never too many.
static void serve_as_extra(void) {
  int thread = FIRST_EXTRA + extras_running++;
  lock();
  for (;;) {
    extra_sleepers++;
    while (!must_stop && (extras_busy >= places_for_extras() || tasks_unclaimed() == 0)) wait_for(EXTRA_WORK_POSTED, FOR_EVER);
    extra_sleepers--;
    if (must_stop) break;
    extras_busy++;
    unlock();
    do_one_task(thread);
    lock();
    extras_busy--;
  }
  unlock();
}

void wake(Condition condition) {
  // Taking the lock means that whoever was about to wait is now waiting.
  lock();
  unlock();
  wake_all(condition);
}

static bool start(int thread, void (*task)(void)) {
  was_refused = !prepare_counter(thread) || !start_thread(task, &started[thread]);
  int running = thread_count + extra_count + !was_refused;
  if (running > most_threads) most_threads = running;
  return !was_refused;
}

static void offer_to_extras(void) {
  uint64_t unclaimed = tasks_unclaimed();
  if (unclaimed == 0) return;
  if (extra_sleepers > 0 && extras_busy < places_for_extras()) wake(EXTRA_WORK_POSTED);
  while (extra_count < places_for_extras() && (uint64_t)extra_count < unclaimed && !was_refused) {
    extra_count += start(FIRST_EXTRA + extra_count, serve_as_extra);
  }
}

void allow_readers(int readers) {
  static int asked;
  if (readers == asked) return;
  asked = readers;
  int room = readers > 0 ? room_for_readers() : 0;
  readers_allowed = readers < room ? readers : room;
  if (has_extras()) offer_to_extras();
}

bool has_extras(void) { return readers_allowed > 0; }

void wake_main(void) {
  if (is_main_waiting) wake(WORK_DONE);
}

void announce_declined(void) {
  if (sleepers > 0) wake(WORK_POSTED);
  wake_main();
}

void wake_extra(void) { wake_one(EXTRA_WORK_POSTED); }

int share(Tasks *tasks, Help *help, uint64_t end, int threads) {
  if (!tasks->help) {
    tasks->help = help;
    tasks->next = on_offer;
    on_offer = tasks;
  }
  tasks->shared = end;
  if (sleepers > 0 && threads > 1) wake(WORK_POSTED);
  while (thread_count < threads && thread_count < MAX_THREADS && !was_refused) {
    thread_count += start(thread_count, serve);
  }
  if (has_extras()) offer_to_extras();
  return thread_count;
}

void refuse_threads(void) { was_refused = true; }

void stop_threads(void) {
  must_stop = true;
  for (int condition = 0; condition < CONDITION_COUNT; condition++) wake(condition);
  for (int thread = 1; thread < ALL_THREADS; thread++) {
    if (thread < thread_count || (thread >= FIRST_EXTRA && thread < FIRST_EXTRA + extra_count)) join_thread(started[thread]);
  }
  // Threads number themselves as they come to run, so no counter is free until all have ended. One may also
  // have been prepared for a thread that was then refused.
  for (int thread = 1; thread < ALL_THREADS; thread++) release_counter(thread);
  must_stop = false;
  thread_count = 1;
  threads_running = extras_running = extra_count = 0;
}

void await(atomic_bool *flag) {
  for (int spin = 0; spin < SPINS && !*flag; spin++) relax();
  if (*flag) return;
  lock();
  is_main_waiting = true;
  if (!*flag && tasks_declined() == 0) wait_for(WORK_DONE, LONGEST_MAIN_WAIT_MS);
  is_main_waiting = false;
  unlock();
}

void announce(atomic_bool *flag) {
  *flag = true;
  wake_main();
}

double count_threads_started(void) { return most_threads; }
