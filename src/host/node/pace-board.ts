// What the threads share about storage: their timings, and whose turn it is to read a large file.
//
// While reading is in order, the jobs on large files take turns. A thread joins the line with its
// job's number. The one that has the turn keeps it until it leaves; then the lowest number is next.

import { MAX_THREADS } from "../../kernel/protocol/limits.ts";
import * as Timing from "../../kernel/protocol/timing.ts";
import type { Timings } from "../host.ts";
import { timingsFrom } from "../timings.ts";

const IS_IN_ORDER = 0;
const HAS_NEWS = 1;
/** It rises with every change that a waiting thread should look at. */
const CHANGES = 2;
// The holder and the line hold one more than a number, which leaves zero for none.
const TURN_HOLDER = 3;
const FIRST_TIMING = 4;
const FIRST_IN_LINE = FIRST_TIMING + Timing.COUNT;

/** Leaves room in 32 bits for several threads' reports. */
const LARGEST_VALUE = 2 ** 28;

export class PaceBoard {
  readonly memory: SharedArrayBuffer;
  private readonly cells: Int32Array;

  constructor(memory = new SharedArrayBuffer(4 * (FIRST_IN_LINE + MAX_THREADS))) {
    this.memory = memory;
    this.cells = new Int32Array(memory);
  }

  isInOrder(): boolean {
    return Atomics.load(this.cells, IS_IN_ORDER) !== 0;
  }

  setInOrder(isInOrder: boolean): void {
    if (isInOrder === this.isInOrder()) return;
    Atomics.store(this.cells, IS_IN_ORDER, Number(isInOrder));
    this.announce();
  }

  /** `timings` has a number for each TIMING_ value. */
  report(timings: Float64Array): void {
    timings.forEach((value, index) => {
      Atomics.add(this.cells, FIRST_TIMING + index, Math.min(value, LARGEST_VALUE));
    });
    Atomics.store(this.cells, HAS_NEWS, 1);
    this.announce();
  }

  takeTimings(): Timings | undefined {
    if (Atomics.exchange(this.cells, HAS_NEWS, 0) === 0) return undefined;
    return timingsFrom((index) => Atomics.exchange(this.cells, FIRST_TIMING + index, 0));
  }

  joinLine(thread: number, job: number): void {
    Atomics.store(this.cells, FIRST_IN_LINE + thread, (job & (LARGEST_VALUE - 1)) + 1);
  }

  leaveLine(thread: number): void {
    Atomics.store(this.cells, FIRST_IN_LINE + thread, 0);
    Atomics.compareExchange(this.cells, TURN_HOLDER, thread + 1, 0);
    if (this.isInOrder()) this.announce();
  }

  /** Returns whether the thread may read. If not, it has waited for a change, for at most so long. */
  awaitTurn(thread: number, milliseconds: number): boolean {
    const changes = Atomics.load(this.cells, CHANGES);
    if (this.mayRead(thread)) return true;
    Atomics.wait(this.cells, CHANGES, changes, milliseconds);
    return false;
  }

  private mayRead(thread: number): boolean {
    const { cells } = this;
    if (!this.isInOrder() || Atomics.load(cells, TURN_HOLDER) === thread + 1) return true;
    const own = Atomics.load(cells, FIRST_IN_LINE + thread);
    for (let other = 0; other < MAX_THREADS; other++) {
      const job = Atomics.load(cells, FIRST_IN_LINE + other);
      if (job !== 0 && job < own) return false;
    }
    return Atomics.compareExchange(cells, TURN_HOLDER, 0, thread + 1) === 0;
  }

  private announce(): void {
    Atomics.add(this.cells, CHANGES, 1);
    Atomics.notify(this.cells, CHANGES);
  }
}
