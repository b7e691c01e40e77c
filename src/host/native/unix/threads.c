#include <pthread.h>
#include <time.h>

#include "unix.h"

// A multiple of Apple silicon's 16 KiB pages, as macOS requires.
#define STACK_SIZE (256 * 1024)

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t conditions[CONDITION_COUNT] = {[0 ... CONDITION_COUNT - 1] = PTHREAD_COND_INITIALIZER};

static void *run_task(void *task) {
  ((void (*)(void))task)();
  return NULL;
}

bool start_thread(void (*task)(void), Thread *started) {
  pthread_t thread;
  pthread_attr_t attributes;
  if (pthread_attr_init(&attributes) != 0) return false;
  pthread_attr_setstacksize(&attributes, STACK_SIZE);
  bool has_started = pthread_create(&thread, &attributes, run_task, (void *)task) == 0;
  pthread_attr_destroy(&attributes);
  if (has_started) *started = (Thread)thread;
  return has_started;
}

void join_thread(Thread thread) { pthread_join((pthread_t)thread, NULL); }

void lock(void) { pthread_mutex_lock(&mutex); }
void unlock(void) { pthread_mutex_unlock(&mutex); }
void wake_one(Condition condition) { pthread_cond_signal(&conditions[condition]); }
void wake_all(Condition condition) { pthread_cond_broadcast(&conditions[condition]); }

void wait_for(Condition condition, int milliseconds) {
  if (milliseconds == FOR_EVER) {
    pthread_cond_wait(&conditions[condition], &mutex);
    return;
  }
  struct timespec deadline;
  clock_gettime(CLOCK_REALTIME, &deadline);
  int64_t nanoseconds = deadline.tv_nsec + milliseconds * INT64_C(1000000);
  deadline.tv_sec += nanoseconds / 1000000000;
  deadline.tv_nsec = nanoseconds % 1000000000;
  pthread_cond_timedwait(&conditions[condition], &mutex, &deadline);
}
