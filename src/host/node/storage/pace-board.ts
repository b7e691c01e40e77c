// What the threads share about storage: their reports, whose turn it is, and what has been read ahead.
//
// While reading is in order, the jobs on large files take turns. A thread joins the line with its
// job's number. The one that has the turn keeps it until it leaves; then the lowest number is next.

import { MAX_THREADS } from "../../../kernel/protocol/limits.ts";
import { MOST_REPORTS } from "../../../kernel/protocol/storage.ts";
import * as Timing from "../../../kernel/protocol/timing.ts";
import { type Timings, timingsFrom } from "../../host.ts";

// The first two cells hold one 64-bit number: the offset in the file up to which it has been read ahead.
const IS_IN_ORDER = 2;
/** It rises with every change that a waiting thread should look at. */
const CHANGES = 3;
const REPORTS_BEGUN = 4;
const REPORTS_TAKEN = 5;
const IS_HELP_WANTED = 6;
// The holder and the line hold one more than a number, which leaves zero for none.
const TURN_HOLDER = 7;
const FIRST_IN_LINE = 8;
/** The reports are a ring. Each is its timings, and then a flag that is set once those are written. */
const FIRST_REPORT = FIRST_IN_LINE + MAX_THREADS;
const REPORT_CELLS = Timing.COUNT + 1;
const CELL_COUNT = FIRST_REPORT + MOST_REPORTS * REPORT_CELLS;

const LARGEST_CELL = 2 ** 30 - 1;

function reportAt(number: number): number {
  return FIRST_REPORT + (number & (MOST_REPORTS - 1)) * REPORT_CELLS;
}

export class PaceBoard {
  readonly memory: SharedArrayBuffer;
  /** It must be made before any worker starts, since they cannot be sent anything later. */
  readAheadMemory: SharedArrayBuffer | undefined;
  private readonly cells: Int32Array;
  private readonly end: BigInt64Array;

  constructor(memory = new SharedArrayBuffer(4 * CELL_COUNT), readAheadMemory?: SharedArrayBuffer) {
    this.memory = memory;
    this.readAheadMemory = readAheadMemory;
    this.cells = new Int32Array(memory);
    this.end = new BigInt64Array(memory, 0, 1);
  }

  isInOrder(): boolean {
    return this.load(IS_IN_ORDER) !== 0;
  }

  setInOrder(isInOrder: boolean): void {
    if (isInOrder === this.isInOrder()) return;
    Atomics.store(this.cells, IS_IN_ORDER, Number(isInOrder));
    this.announce();
  }

  isHelpWanted(): boolean {
    return this.load(IS_HELP_WANTED) !== 0;
  }

  setHelpWanted(isWanted: boolean): void {
    Atomics.store(this.cells, IS_HELP_WANTED, Number(isWanted));
  }

  /** `timings` are in the order of src/kernel/protocol/timing.ts. */
  report(timings: number[]): void {
    const waiting = (this.load(REPORTS_BEGUN) - this.load(REPORTS_TAKEN)) | 0;
    // Every other thread may be about to add one too.
    if (waiting > MOST_REPORTS - MAX_THREADS) return;
    const at = reportAt(Atomics.add(this.cells, REPORTS_BEGUN, 1));
    this.cells.set(
      timings.map((value) => Math.min(Math.ceil(value), LARGEST_CELL)),
      at,
    );
    Atomics.store(this.cells, at + Timing.COUNT, 1);
    this.announce();
  }

  nextTimings(): Timings | undefined {
    const at = reportAt(this.load(REPORTS_TAKEN));
    if (Atomics.exchange(this.cells, at + Timing.COUNT, 0) === 0) return undefined;
    const timings = timingsFrom((index) => this.load(at + index));
    Atomics.add(this.cells, REPORTS_TAKEN, 1);
    return timings;
  }

  takeTurn(thread: number, job: number): boolean {
    Atomics.store(this.cells, FIRST_IN_LINE + thread, (job & LARGEST_CELL) + 1);
    return this.mayRead(thread);
  }

  leaveLine(thread: number): void {
    if (Atomics.exchange(this.cells, FIRST_IN_LINE + thread, 0) === 0) return;
    Atomics.compareExchange(this.cells, TURN_HOLDER, thread + 1, 0);
    if (this.isInOrder()) this.announce();
  }

  /** Waits for a change, for at most so long. */
  awaitTurn(thread: number, milliseconds: number): void {
    const changes = this.load(CHANGES);
    if (!this.mayRead(thread)) Atomics.wait(this.cells, CHANGES, changes, milliseconds);
  }

  readAheadEnd(): number {
    return Number(Atomics.load(this.end, 0));
  }

  setReadAheadEnd(position: number): void {
    Atomics.store(this.end, 0, BigInt(position));
  }

  readAheadBytes(offset: number, length: number): Uint8Array {
    return new Uint8Array(this.readAheadMemory as SharedArrayBuffer, offset, length);
  }

  private load(cell: number): number {
    return Atomics.load(this.cells, cell);
  }

  private mayRead(thread: number): boolean {
    if (!this.isInOrder() || this.load(TURN_HOLDER) === thread + 1) return true;
    const own = this.load(FIRST_IN_LINE + thread);
    for (let other = 0; other < MAX_THREADS; other++) {
      const job = this.load(FIRST_IN_LINE + other);
      if (job !== 0 && job < own) return false;
    }
    return Atomics.compareExchange(this.cells, TURN_HOLDER, 0, thread + 1) === 0;
  }

  private announce(): void {
    Atomics.add(this.cells, CHANGES, 1);
    Atomics.notify(this.cells, CHANGES);
  }
}
