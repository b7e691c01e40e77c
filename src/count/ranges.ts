// Counts what follows the head of a large file on several threads, as ranges.
//
// If the file turns out shorter than it was, the ranges from the first short one on are dropped. One last
// job reads on from wherever they have got to, so the result is always that of one unbroken stretch.

import type { Stretch } from "../inputs/stretch.ts";
import { INPUT_SIZE } from "../kernel/protocol/limits.ts";
import { TO_END } from "../kernel/protocol/position.ts";
import { merge, type Tally } from "../kernel/tally.ts";
import type { Engine } from "./engine.ts";
import { mostAhead, rangeSize } from "./range-sizes.ts";

export class Ranges {
  private readonly engine: Engine;
  private readonly stretch: Stretch;
  /** The offset at which the input starts. */
  private readonly origin: number;
  private readonly size: number;
  private readonly threads: number;
  /** Those of the ranges in the queue. The last job has none. */
  private readonly lengths: number[] = [];
  /** All that is merged so far. */
  private total: Tally;
  /** The offset up to which ranges have been added. */
  private added: number;
  private isWhole = true;

  constructor(engine: Engine, stretch: Stretch, head: Tally, origin: number, size: number) {
    this.engine = engine;
    this.stretch = stretch;
    this.origin = origin;
    this.size = size;
    this.threads = engine.threadsFor(size - origin);
    this.total = head;
    this.added = origin + head.bytes;
    this.addJobs();
  }

  advance(): Tally | undefined {
    const tally = this.engine.poll();
    if (tally === undefined) return undefined;
    if (this.lengths.length === 0) return merge(this.total, tally);
    if (tally.bytes !== (this.lengths.shift() ?? 0)) this.isWhole = false;
    if (this.isWhole) this.total = merge(this.total, tally);
    this.addJobs();
    return undefined;
  }

  private addJobs(): void {
    const { engine, stretch, size, threads, total } = this;
    const shares = engine.pacer.isHeldUp() ? 1 : 4 * threads;
    while (this.isWhole && engine.pending < mostAhead(threads) && this.added + INPUT_SIZE <= size) {
      const length = rangeSize(size - this.added, shares);
      engine.add(engine.rangeFor(stretch, total, this.added, this.added + length), length);
      this.lengths.push(length);
      this.added += length;
    }
    if (engine.pending > 0) engine.share(size - this.added);
    else engine.addAlone(engine.rangeFor(stretch, total, this.origin + total.bytes, TO_END));
  }
}
