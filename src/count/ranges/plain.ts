// The ranges of a file that is not compressed. The only guess is that the file is as long as it was.

import type { Job } from "../../jobs/job.ts";
import type { Tally } from "../../jobs/tally.ts";
import { INPUT_SIZE } from "../../kernel/protocol/limits.ts";
import { TO_END } from "../../kernel/protocol/position.ts";
import * as Role from "../../kernel/protocol/role.ts";
import { type Range, Ranges } from "./ranges.ts";
import { mostAhead, rangeSize } from "./sizes.ts";

export class PlainRanges extends Ranges {
  protected guess(): void {
    const { engine, size } = this.input;
    const shares = engine.pacer.isHeldUp() ? 1 : 4 * this.threads();
    this.planned = Math.max(this.planned, this.boundary());
    while (this.ranges.length < mostAhead(this.threads()) && this.planned + INPUT_SIZE <= size) {
      const range = this.plan(this.planned + rangeSize(size - this.planned, shares), 0);
      range.count = this.submit(range, this.jobFor(range.from, range.to));
    }
  }

  protected isGuessRight(range: Range, _job: Job, tally: Tally): boolean {
    return tally.bytes === range.to - range.from;
  }

  /** It takes in all the later ranges too. */
  protected sureJob(_range: Range): Job {
    return this.jobFor(this.boundary(), TO_END);
  }

  private jobFor(from: number, to: number): Job {
    const { engine, section } = this.input;
    return engine.rangeFor(section, Role.PLAIN_RANGE, this.total, from, to);
  }
}
