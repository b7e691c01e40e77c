// Times this thread's calls on storage, and reports them to src/count/pace.ts. Times are in microseconds.
//
// A stall is a call that waited for storage, and a hit is one that did not. A busy processor also makes a
// call slow, but the thread does not sleep in it. Asking whether it slept costs system calls, so that is
// done before a call only while the thread is watching. At other times a sleep may have been one of our
// own, and some systems cannot tell at all. Then a slow call is only a suspect, until another follows it.

import {
  clock,
  hasExtraThreads,
  isInOrder,
  processorTime,
  report,
  tellsSleeps,
  timesSlept,
} from "../system";

// Memory is never slower than this.
const TIME_FOR_A_CALL: f64 = 30;
const BYTES_PER_MICROSECOND: f64 = 4000;
// Where sleeps cannot be told, a call must be slower than this.
const LAX_TIME_FOR_A_CALL: f64 = 240;
const LAX_BYTES_PER_MICROSECOND: f64 = 1000;

/** A thread watches this many calls at its start, and after a slow one. */
const CALLS_TO_WATCH = 16;
/** A system may read megabytes ahead, so the stalls of a large file can be this far apart. */
const LARGE_READS_TO_WATCH = 256;

// Hits and work are reported in these amounts, and only while they could change the pace.
const HITS_TO_REPORT: f64 = 16;
const WORK_TO_REPORT: f64 = 100;

/** Whether any call has been slow in a way that storage could explain. */
export let hasMetSlowCall = false;

let callsToWatch = CALLS_TO_WATCH;
let hitsInARow = CALLS_TO_WATCH;
/** The wait of the last slow call, if it is still a suspect. */
let suspected: f64 = 0;
let isSuspectLarge = false;
let started: f64 = 0;
/** In the last slow call, or since the thread last looked before it. */
let hasSlept = false;
// As last seen. The idle time rises only while the thread is off the processor.
let sleeps: f64 = 0;
let idleTime: f64 = 0;
// These have not been reported yet.
let hits: f64 = 0;
let work: f64 = 0;

export function isWatching(): bool {
  return callsToWatch > 0;
}

export function expectSlowCalls(): void {
  hasMetSlowCall = true;
}

export function watchNextCall(): void {
  callsToWatch = max(callsToWatch, 1);
}

function lookAtThread(): void {
  sleeps = timesSlept();
  idleTime = clock() - processorTime();
}

export function startCalls(): void {
  if (isWatching()) lookAtThread();
  started = clock();
}

/** Each report holds one stall at most, so the pace does not depend on how many arrive at once. */
function send(wait: f64, isLarge: bool): void {
  report(hits, isLarge ? 0 : wait, isLarge ? wait : 0, work);
  hits = work = 0;
}

function countHit(calls: i32, isLarge: bool): f64 {
  callsToWatch = max(callsToWatch - calls, 0);
  if (callsToWatch === 0) suspected = 0;
  hitsInARow = min(hitsInARow + calls, CALLS_TO_WATCH);
  if (!isLarge && ++hits >= HITS_TO_REPORT && hasExtraThreads()) send(0, false);
  return 0;
}

/** How long the calls since `startCalls` may have waited for storage; zero for a hit. */
export function waitOf(calls: i32, bytes: i32): f64 {
  const took = clock() - started;
  if (took <= calls * TIME_FOR_A_CALL + bytes / BYTES_PER_MICROSECOND) return 0;
  const sleepsBefore = sleeps;
  const idleBefore = idleTime;
  lookAtThread();
  hasSlept = sleeps > sleepsBefore;
  // On a quick disk, much of a stalled read is the system's own work on this thread.
  if (hasSlept) return min(max(idleTime - idleBefore, 0), took);
  const isVerySlow = took > calls * LAX_TIME_FOR_A_CALL + bytes / LAX_BYTES_PER_MICROSECOND;
  return isVerySlow && !tellsSleeps() ? took : 0;
}

/** Records what `waitOf` gave. Returns that if it was a stall, and otherwise zero. */
export function recordWait(wait: f64, calls: i32, isLarge: bool): f64 {
  if (wait === 0) return countHit(calls, isLarge);
  const isStall = hasSlept ? isWatching() : hitsInARow < CALLS_TO_WATCH;
  hasMetSlowCall = true;
  hitsInARow = 0;
  callsToWatch = hasSlept && isLarge ? LARGE_READS_TO_WATCH : CALLS_TO_WATCH;
  if (isStall && suspected > 0) send(suspected, isSuspectLarge);
  suspected = isStall ? 0 : wait;
  isSuspectLarge = isLarge;
  if (isStall) send(wait, isLarge);
  return isStall ? wait : 0;
}

/** For a host that has examined so many names, each of which counts as a small file. */
export function endCalls(calls: i32): void {
  recordWait(waitOf(calls, 0), calls, false);
}

/** Adds time that was spent on a large file, and not in waiting for it. */
export function recordWork(time: f64): void {
  work += time;
  if (work >= WORK_TO_REPORT && isInOrder()) send(0, true);
}
