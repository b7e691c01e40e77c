// Counts a sequence of inputs and delivers them in order. Each input has a task, which tasks/planner.ts chooses, and any
// number of tasks share the engine's queue. An archive's task has a list of its own for its entries.
//
// The first task is always moved on if it can be, and then those that work ahead of their turn. Only when none of them
// can does this thread work on the queue itself.

import type { Input } from "../inputs/input.ts";
import { MAX_JOBS } from "../kernel/protocol/limits.ts";
import type { Engine } from "./engine.ts";
import type { Planner } from "./tasks/planner.ts";
import { TaskList } from "./tasks/task-list.ts";

/** Until a job has taken this many, it is not worth finding out whether other threads could help with it. */
const STEPS_OF_A_LONG_JOB = 8;

export class Scheduler {
  private readonly planner: Planner;
  private readonly engine: Engine;
  private readonly list = new TaskList(0);
  private stepsOnOldest = 0;

  constructor(planner: Planner) {
    this.planner = planner;
    this.engine = planner.engine;
  }

  hasRoom(): boolean {
    return this.list.hasRoom(this.planner, true);
  }

  isIdle(): boolean {
    return this.list.isEmpty();
  }

  /** With `wantsSize`, a file whose size is unknown is asked for it while it is open. */
  add(input: Input, wantsSize: boolean): void {
    const { planner } = this;
    planner.wantsSizes = wantsSize;
    this.list.add(planner, planner.taskFor(input));
  }

  /** Goes on for a moment. `isDraining` says that no more inputs are coming for now. */
  advance(isDraining: boolean): void {
    const { engine } = this;
    if (!engine.isGranted() && this.list.advance(this.planner, true)) return;
    // Otherwise more jobs are about to come, and will be shared in a batch.
    const isStalled = isDraining || engine.entersArchives || this.list.tasks.size() < MAX_JOBS;
    if (isStalled) engine.share();
    this.stepsOnOldest++;
    if (
      this.stepsOnOldest > STEPS_OF_A_LONG_JOB ||
      (isStalled && engine.host.queue.threadsUsed() > 1)
    )
      engine.offerHelp();
    const { jobsDone } = engine;
    engine.work();
    if (engine.jobsDone > jobsDone) this.stepsOnOldest = 0;
  }

  /** How many inputs have been added. */
  added(): number {
    return this.list.tasks.added;
  }

  undelivered(): Input[] {
    const { tasks } = this.list;
    const inputs: Input[] = [];
    for (let number = tasks.taken; number < tasks.added; number++)
      inputs.push(tasks.at(number).given);
    return inputs;
  }
}
