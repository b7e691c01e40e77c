// What the main thread tells the others about the pace.
//
// While reading is in order, only the oldest job in the queue may read a large file. The main thread takes its
// share of the jobs, so its own timings are enough to set the pace by.

import { MOST_REPORTS } from "../../../kernel/protocol/storage.ts";
import { type Timings, timingsFrom } from "../../host.ts";

export const IS_IN_ORDER = 0;
export const OLDEST_JOB = 1;
export const HELP_ON_OFFER = 2;
const WAITING_THREADS = 3;

/** No wait is longer, since the main thread has progress to draw, and the pace can change. */
export const LONGEST_WAIT_MS = 5;

export class PaceBoard {
  readonly cells: Int32Array;
  /** This thread's own. */
  readonly reports: Timings[] = [];

  constructor(cells: Int32Array = new Int32Array(new SharedArrayBuffer(4 * 4))) {
    this.cells = cells;
  }

  get(cell: number): number {
    return Atomics.load(this.cells, cell);
  }

  set(cell: number, value: number): void {
    Atomics.store(this.cells, cell, value);
    if (this.get(WAITING_THREADS) > 0) Atomics.notify(this.cells, OLDEST_JOB);
  }

  /** `timings` are in the order of src/kernel/protocol/timing.ts. */
  report(timings: number[]): void {
    if (this.reports.length < MOST_REPORTS)
      this.reports.push(timingsFrom((index) => timings[index] ?? 0));
  }

  mayRead(job: number): boolean {
    return this.get(IS_IN_ORDER) === 0 || this.get(OLDEST_JOB) === (job | 0);
  }

  awaitTurn(job: number): void {
    Atomics.add(this.cells, WAITING_THREADS, 1);
    const oldest = this.get(OLDEST_JOB);
    if (!this.mayRead(job)) Atomics.wait(this.cells, OLDEST_JOB, oldest, LONGEST_WAIT_MS);
    Atomics.sub(this.cells, WAITING_THREADS, 1);
  }
}
