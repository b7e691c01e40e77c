#include "win32.h"

#define STACK_SIZE (256 * 1024)
#define LONGEST_START_MS 5000

static SRWLOCK mutex = SRWLOCK_INIT;
static CONDITION_VARIABLE conditions[CONDITION_COUNT];

static volatile LONG starting;

static DWORD WINAPI run_task(void *task) {
  InterlockedDecrement(&starting);
  ((void (*)(void))task)();
  return 0;
}

bool start_thread(void (*task)(void), Thread *started) {
  HANDLE thread = CreateThread(NULL, STACK_SIZE, run_task, (void *)task, STACK_SIZE_PARAM_IS_A_RESERVATION, NULL);
  if (!thread) return false;
  InterlockedIncrement(&starting);
  *started = (Thread)thread;
  return true;
}

void join_thread(Thread thread) {
  WaitForSingleObject((HANDLE)thread, INFINITE);
  CloseHandle((HANDLE)thread);
}

void await_thread_starts(void) {
  for (ULONGLONG until = GetTickCount64() + LONGEST_START_MS; starting > 0 && GetTickCount64() < until;) SwitchToThread();
}

void lock(void) { AcquireSRWLockExclusive(&mutex); }
void unlock(void) { ReleaseSRWLockExclusive(&mutex); }
void wake_one(Condition condition) { WakeConditionVariable(&conditions[condition]); }
void wake_all(Condition condition) { WakeAllConditionVariable(&conditions[condition]); }

void wait_for(Condition condition, int milliseconds) {
  DWORD timeout = milliseconds == FOR_EVER ? INFINITE : (DWORD)milliseconds;
  SleepConditionVariableSRW(&conditions[condition], &mutex, timeout, 0);
}

double count_available_cores(void) {
  DWORD_PTR allowed = 0, all;
  // The mask is empty when the process spans several groups of processors.
  GetProcessAffinityMask(GetCurrentProcess(), &allowed, &all);
  return allowed ? __builtin_popcountll(allowed) : (int)GetActiveProcessorCount(ALL_PROCESSOR_GROUPS);
}
