// The tasks of the run's own inputs, or of one archive's entries, in the order that they are to be delivered.

import { UNKNOWN } from "../../host/host.ts";
import { inputOf } from "../../inputs/input.ts";
import { MAX_JOBS } from "../../kernel/protocol/limits.ts";
import { Fifo } from "../fifo.ts";
import { UncountedTask } from "./simple.ts";
import type { Context, Task } from "./task.ts";

/** About what an entry takes while it waits, besides its name. */
const WAITING_ENTRY = 768;

const NO_TASK = new UncountedTask(inputOf("", "directory", 0, UNKNOWN), 0);

export class TaskList {
  readonly tasks = new Fifo<Task>(NO_TASK);

  /** How many archives its inputs are in. */
  private readonly depth: number;
  /** The numbers of the tasks that have had room reserved, and may still need it. */
  private running: number[] = [];
  /** Each task below this number is settled, or is among those. */
  private examined = 0;
  /** Each task below this number is settled. */
  private settled = 0;

  constructor(depth: number) {
    this.depth = depth;
  }

  isEmpty(): boolean {
    return this.tasks.size() === 0;
  }

  /** A list that `isFirst` delivers as it goes, so it need not grow long. */
  hasRoom(context: Context, isFirst: boolean): boolean {
    const { tasks } = this;
    if (!context.engine.hasRoom()) return false;
    if (tasks.size() === 0) return isFirst || context.lookahead.hasRoomToWait();
    if (tasks.at(tasks.taken).holdsBack || tasks.at(tasks.added - 1).holdsBack) return false;
    if (this.depth > 0 && !context.lookahead.hasRoomToWait()) return false;
    return !isFirst || tasks.size() < MAX_JOBS;
  }

  add(context: Context, task: Task): void {
    this.tasks.add(task);
    if (this.depth > 0) context.lookahead.addWaiting(WAITING_ENTRY + task.input.name.length);
  }

  /** The oldest task that is not settled, if there is one. */
  oldestAtWork(): Task | undefined {
    const { tasks } = this;
    let number = Math.max(this.settled, tasks.taken);
    while (number < tasks.added && tasks.at(number).isSettled) number++;
    this.settled = number;
    return number < tasks.added ? tasks.at(number) : undefined;
  }

  /** As for a task. The first comes before all others, which work only while it has to wait. */
  advance(context: Context, isFirst: boolean): boolean {
    const { tasks } = this;
    if (tasks.size() === 0) return false;
    if (isFirst && this.step(context, tasks.taken, true)) return true;
    return context.engine.entersArchives && this.runAhead(context, tasks.taken + (isFirst ? 1 : 0));
  }

  /** No job may be under way. */
  discard(context: Context): void {
    const { tasks } = this;
    while (tasks.size() > 0) {
      const task = tasks.at(tasks.taken);
      task.discard(context);
      this.drop(context, task);
    }
  }

  /** For the tasks from this number on. Queued jobs end in order, so one place in the list is enough to watch those. */
  private runAhead(context: Context, from: number): boolean {
    const { tasks } = this;
    let hasMoved = false;
    if (this.running.length > 0) {
      this.running = this.running.filter(
        (number) => number >= from && tasks.at(number).reserved > 0,
      );
      for (const number of this.running) if (this.drive(context, number)) hasMoved = true;
    }
    for (
      this.examined = Math.max(this.examined, from);
      this.examined < tasks.added;
      this.examined++
    ) {
      if (tasks.at(this.examined).reserved > 0) continue;
      if (this.drive(context, this.examined)) hasMoved = true;
      const task = tasks.at(this.examined);
      if (!task.isSettled && task.reserved === 0) break;
    }
    const last = tasks.added - 1;
    return (
      (last > this.examined && tasks.at(last).holdsBack && this.drive(context, last)) || hasMoved
    );
  }

  private drive(context: Context, number: number): boolean {
    let hasMoved = false;
    while (this.step(context, number, false)) hasMoved = true;
    return hasMoved;
  }

  private step(context: Context, number: number, isFirst: boolean): boolean {
    const task = this.tasks.at(number);
    if (task.weight > task.reserved && !task.isSettled) {
      if (!isFirst && !context.lookahead.hasRoomFor(this.depth, task.weight - task.reserved))
        return false;
      if (task.reserved === 0 && !isFirst) this.running.push(number);
      this.reserve(context, task, task.weight);
    }
    if (!task.advance(context, isFirst)) return false;
    const { successor } = task;
    if (successor !== undefined) {
      successor.given = task.given;
      successor.reserved = task.reserved;
      successor.bytesBefore = task.bytesBefore;
      this.tasks.replace(number, successor);
    } else if (task.isDelivered) {
      this.drop(context, task);
    } else if (task.isSettled) {
      this.reserve(context, task, 0);
    }
    return true;
  }

  private reserve(context: Context, task: Task, weight: number): void {
    if (weight === task.reserved) return;
    context.lookahead.reserve(this.depth, weight - task.reserved);
    task.reserved = weight;
  }

  private drop(context: Context, oldest: Task): void {
    this.reserve(context, oldest, 0);
    if (this.depth > 0) context.lookahead.addWaiting(-WAITING_ENTRY - oldest.input.name.length);
    this.tasks.dropOldest();
  }
}
