#include "pace.h"

#include "counters.h"

// Enough hits for a report, while extra threads run that may no longer be needed.
#define HITS_TO_REPORT 16

#define LONGEST_MAIN_WAIT_MS 100

bool is_timing;
atomic_bool has_news;

static _Atomic int64_t reported[TIMING_COUNT];
static atomic_bool is_in_order;

// The thread whose turn it is, and the job that each thread is in line with. Both hold one more than the
// number, which leaves zero for none.
static atomic_int turn_holder;
static _Atomic uint64_t line[MAX_THREADS];

static atomic_bool is_main_in_line;

void count_start_timing(void) { is_timing = prepare_counter(0); }

bool count_has_new_timings(void) { return has_news && atomic_exchange(&has_news, false); }

double count_take_timing(double index) {
  double sum = (double)atomic_exchange(&reported[(int)index], 0);
  return index < TIMING_SMALL_WAIT ? sum : sum / 1000;
}

void count_set_pace(bool in_order, double readers) {
  if (atomic_exchange(&is_in_order, in_order) && !in_order) wake(TURN_FREED);
  allow_readers((int)readers);
}

void report_timings(Meter *meter) {
  bool may_end_order = meter->timings[TIMING_LARGE_WORK] >= REPORT_NANOSECONDS && is_in_order;
  bool may_end_extras = meter->timings[TIMING_SMALL_HITS] >= HITS_TO_REPORT && has_extras();
  if (!meter->has_stalled && !may_end_order && !may_end_extras) return;
  meter->has_stalled = false;
  for (int index = 0; index < TIMING_COUNT; index++) {
    reported[index] += meter->timings[index];
    meter->timings[index] = 0;
  }
  announce(&has_news);
  if (is_main_in_line) wake(TURN_FREED);
}

void join_line(int thread, uint64_t job) { line[thread] = job + 1; }

void leave_line(int thread) {
  line[thread] = 0;
  if (turn_holder == thread + 1) turn_holder = 0;
  if (is_in_order) wake(TURN_FREED);
}

bool may_read_large(int thread) {
  if (!is_in_order || turn_holder == thread + 1) return true;
  for (int other = 0; other < MAX_THREADS; other++) {
    uint64_t job = line[other];
    if (job != 0 && job < line[thread]) return false;
  }
  int nobody = 0;
  return atomic_compare_exchange_strong(&turn_holder, &nobody, thread + 1);
}

void await_turn(int thread) {
  lock();
  if (thread > 0) {
    while (!may_read_large(thread)) wait_for(TURN_FREED, FOR_EVER);
  } else {
    is_main_in_line = true;
    if (!has_news && !may_read_large(thread)) wait_for(TURN_FREED, LONGEST_MAIN_WAIT_MS);
    is_main_in_line = false;
  }
  unlock();
}

double count_read_ahead(double fd, double position, double length) {
  static uint8_t *scratch;
  if (!scratch && !(scratch = reserve_memory(INPUT_SIZE))) return 0;
  Meter meter = {0};
  start_call(&meter);
  // A failure is left for the job that reads these bytes to meet and report.
  int got = read_file((int)fd, scratch, (int)length, (int64_t)position);
  return (double)stall_time(&meter, got) / 1000;
}
