// The tasks that have one job at most.

import type { Input } from "../../inputs/input.ts";
import type { Tally } from "../../jobs/tally.ts";
import { type Context, Task } from "./task.ts";

/** An input that is not read: a refused name, a miss or a repeat; or one that could not be opened. */
export class UncountedTask extends Task {
  private readonly error: number;

  constructor(input: Input, error: number) {
    super(input);
    this.error = error;
    this.isSettled = true;
  }

  advance(context: Context, isFirst: boolean): boolean {
    if (isFirst) context.deliverUncounted(this, this.error);
    return isFirst;
  }
}

export class CountedTask extends Task {
  constructor(input: Input, tally: Tally) {
    super(input);
    this.tally = tally;
  }

  advance(context: Context, isFirst: boolean): boolean {
    return this.settle(context, this.tally as Tally, isFirst);
  }
}

/** Most inputs are one job in the queue. The task is that job's ticket. */
export class QueuedTask extends Task {
  advance(context: Context, isFirst: boolean): boolean {
    const { tally } = this;
    if (tally === undefined) return false;
    const successor = this.isSettled ? undefined : context.taskAfterJob(this.input, tally);
    return successor === undefined ? this.settle(context, tally, isFirst) : this.become(successor);
  }
}
