#include "storage/pace.h"

#include <string.h>

atomic_bool has_news;

// `reports` is a ring, under the lock.
static unsigned first_report, report_count;

static atomic_bool takes_turns, is_main_in_line;

// The thread whose turn it is, and the job that each thread is in line with. Both hold one more than the
// number, which leaves zero for none.
static atomic_int turn_holder;
static _Atomic uint64_t line[MAX_THREADS];

void report_timings(const double timings[TIMING_COUNT]) {
  lock();
  if (report_count < MOST_REPORTS) memcpy(reports[(first_report + report_count++) % MOST_REPORTS], timings, sizeof *reports);
  has_news = true;
  unlock();
  wake_main();
  if (is_main_in_line) wake(TURN_FREED);
}

bool count_take_report(uint8_t *into, size_t size) {
  if (!has_news) return false;
  lock();
  memcpy(into, reports[first_report], size);
  has_news = --report_count > 0;
  // Starting again from the front spares a page fault for each page of the ring.
  first_report = has_news ? (first_report + 1) % MOST_REPORTS : 0;
  unlock();
  return true;
}

bool is_in_order(void) { return takes_turns; }

void count_set_pace(bool in_order, double readers) {
  if (atomic_exchange(&takes_turns, in_order) && !in_order) wake(TURN_FREED);
  allow_readers((int)readers);
}

static bool may_read(int thread) {
  if (!takes_turns || turn_holder == thread + 1) return true;
  for (int other = 0; other < MAX_THREADS; other++) {
    uint64_t job = line[other];
    if (job != 0 && job < line[thread]) return false;
  }
  int nobody = 0;
  return atomic_compare_exchange_strong(&turn_holder, &nobody, thread + 1);
}

bool take_turn(Counter *counter) {
  if (line[counter->thread] == 0) line[counter->thread] = counter->job->number + 1;
  return may_read(counter->thread);
}

void leave_line(int thread) {
  if (thread >= MAX_THREADS || line[thread] == 0) return;
  line[thread] = 0;
  if (turn_holder == thread + 1) turn_holder = 0;
  if (takes_turns) wake(TURN_FREED);
}

void await_turn(int thread) {
  lock();
  if (thread == 0) is_main_in_line = true;
  bool is_called_away = thread == 0 ? has_news : must_stop;
  if (!is_called_away && !may_read(thread)) wait_for(TURN_FREED, thread == 0 ? LONGEST_MAIN_WAIT_MS : FOR_EVER);
  if (thread == 0) is_main_in_line = false;
  unlock();
}
