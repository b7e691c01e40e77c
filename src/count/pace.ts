import { MAX_JOBS } from "../kernel/protocol.ts";

const FIRST_ROUND = 32;
const SMALLEST_ROUND = 4;
const QUICK_MS = 60;
const SLOW_MS = 300;

/**
 * How many jobs to hand over at once. Rows and progress wait for a whole round, and threads idle at
 * its end, so rounds grow while they are quick and shrink on a slow disk.
 */
export class Pace {
  jobs = FIRST_ROUND;

  /** Takes note of a round of `count` jobs that started at `startedAt` and has just ended. */
  adjust(count: number, startedAt: number): void {
    const elapsed = Date.now() - startedAt;
    if (elapsed > SLOW_MS) this.jobs = Math.max(SMALLEST_ROUND, Math.floor(count / 4));
    else if (elapsed < QUICK_MS && count >= this.jobs) this.jobs = Math.min(MAX_JOBS, count * 4);
  }
}
