// Takes one job from opening its file to posting its result, on any thread.
#pragma once

#include "helpers.h"

typedef struct Job {
  OWN_LINE atomic_bool is_done;
  int fd;
  int size_class;
  // The descriptor that was opened for the job, or a failure, or NOT_OPENED.
  int opened;
  uint64_t number;
  // A copy of JOB_FIELD_MODE, as an integer.
  uint32_t mode;
  double fields[JOB_FIELD_COUNT];
  // NULL if `fd` is already open; otherwise `usual_path`, or allocated.
  char *path;
  // The fields from FIELD_TABLE on, which few jobs have; otherwise NULL.
  double *table;
  char usual_path[96];
  double result[FIELD_TABLE];
} Job;

#define NOT_OPENED INT32_MIN
#define TABLE_SIZE (sizeof(double) * (FIELD_COUNT - FIELD_TABLE))

// A job in one thread's hands. Only `thread` and `job` are set at first.
typedef struct {
  int thread;
  Job *job;
  bool has_begun, is_in_line, has_advised;
  // It is reading a large file, and has not had to wait for a turn since its last step.
  bool is_reading_large;
} Run;

typedef enum {
  RUN_GOING,
  RUN_DONE,
  // It is on a large file, and must wait for its turn.
  RUN_HELD_UP,
  // An extra thread may not do it. Another can start it afresh, on the file that is now open.
  RUN_DECLINED,
} RunState;

// Does about one read's worth.
RunState advance(Run *run);
