// Are we waiting for storage, or working? This is the one place that decides, for every host.
// It sees only the threads' reports, one at a time, and has no clock. Times are in microseconds.

import type { Timings } from "../host/host.ts";
import { BRIEF_WAIT, MOST_READERS } from "../kernel/protocol/storage.ts";

// Large files keep a balance: the time spent working on them, less the time spent waiting.
/** With this much in hand the processor is what holds us up, so several threads may read. */
const CREDIT_TO_SPREAD = 150;
/** Capped, so that a file that turns slow is noticed however long it was quick. */
const MOST_CREDIT = 8000;
/** With this much owed, reading goes back into order. One hiccup is not enough. */
const DEBT_TO_STOP = 8000;
// Some storage is quick only while it is read in order. Each failed try at spreading out
// doubles the work that must be done before the next, so the tries cost ever less of the run.
const FIRST_PENALTY = 25_000;
const LARGEST_PENALTY = 3_200_000;
/** A failed try costs a few of the storage's longest waits, so even the first must be earned. */
const PENALTY_IN_LONGEST_WAITS = 8;

// Small files keep a score, which stalls raise and files that were in memory lower.
/** One long stall counts for no more than this, since more threads help only with frequent ones. */
const MOST_FOR_A_STALL = 250;
const RELIEF_FOR_A_HIT = 10;
const SCORE_FOR_MORE_READERS = 700;
const HIGHEST_SCORE = 1500;

/** Reading ahead stops once this many bytes have come without a wait. */
const READ_AHEAD_AFTER_WAIT = 64 * 1024 * 1024;

export class Pace {
  /** One large file is read at a time, in order. It starts so, since that is never worse than wc. */
  isInOrder = true;
  /** How many small files to have under way at once; zero leaves that to the processor. */
  readers = 0;
  /** By all threads together, in the whole run. */
  waited = 0;

  private balance = 0;
  private penalty = FIRST_PENALTY;
  private score = 0;
  private bytesToReadAhead = 0;

  observe(timings: Timings): void {
    this.waited += timings.smallWait + timings.largeWait;
    this.observeLarge(timings);
    this.observeSmall(timings);
  }

  /** Whether large files have lately kept us waiting for longer than we have worked on them. */
  isHeldUp(): boolean {
    return this.isInOrder && this.balance < 0;
  }

  /** Whether one reader should go ahead of the threads that unpack a large file. */
  readsAhead(): boolean {
    return this.bytesToReadAhead > 0;
  }

  /** That reader's waits hold up no other thread, so they leave the balance alone. */
  observeReadAhead(bytes: number, wait: number): void {
    this.waited += wait;
    this.bytesToReadAhead = wait > 0 ? READ_AHEAD_AFTER_WAIT : this.bytesToReadAhead - bytes;
  }

  private observeLarge({ largeWait, largeWork }: Timings): void {
    if (largeWait > 0) this.bytesToReadAhead = READ_AHEAD_AFTER_WAIT;
    const costOfTrying = Math.min(PENALTY_IN_LONGEST_WAITS * largeWait, LARGEST_PENALTY);
    if (this.isInOrder && costOfTrying > this.penalty) this.fallInOrder(costOfTrying);
    // A solid-state disk does not mind the order, so brief waits count only once a long one is seen.
    const isOverlooked = largeWait < BRIEF_WAIT && this.penalty === FIRST_PENALTY;
    const balance = this.balance + largeWork - (isOverlooked ? 0 : largeWait);
    this.balance = Math.max(-this.penalty, Math.min(balance, MOST_CREDIT));
    if (this.isInOrder) {
      this.isInOrder = this.balance < CREDIT_TO_SPREAD;
    } else if (this.balance <= -DEBT_TO_STOP) {
      this.fallInOrder(Math.min(2 * this.penalty, LARGEST_PENALTY));
    }
  }

  private fallInOrder(penalty: number): void {
    this.isInOrder = true;
    this.penalty = penalty;
    this.balance = -penalty;
  }

  private observeSmall({ smallHits, smallWait }: Timings): void {
    const relieved = Math.max(this.score - smallHits * RELIEF_FOR_A_HIT, 0);
    const raised = relieved + Math.min(smallWait, MOST_FOR_A_STALL);
    this.score = Math.min(raised, HIGHEST_SCORE);
    if (this.score >= SCORE_FOR_MORE_READERS) this.readers = MOST_READERS;
    else if (relieved === 0) this.readers = 0;
  }
}
