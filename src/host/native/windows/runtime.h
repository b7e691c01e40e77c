// Included ahead of scriptc's runtime, which expects these of a threads library that is not linked.
#pragma once

#include <time.h>

#define CLOCK_REALTIME 0
#define CLOCK_MONOTONIC 1

int clock_gettime(int clock, struct timespec *now);
int nanosleep(const struct timespec *duration, struct timespec *left);
