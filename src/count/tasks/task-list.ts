// The tasks of the run's own inputs, or of one archive's entries, in the order that they are to be delivered.

import { UNKNOWN } from "../../host/host.ts";
import type { Entry } from "../../inputs/archive/entry.ts";
import { inputOf } from "../../inputs/input.ts";
import { MAX_JOBS } from "../../kernel/protocol/limits.ts";
import { item } from "../../text/item.ts";
import { Fifo } from "../fifo.ts";
import { UncountedTask } from "./simple.ts";
import type { Context, Task } from "./task.ts";

/** About what an entry takes while it waits, besides its name. */
const WAITING_ENTRY = 768;

/** Each turn of the run's loop goes down through every list that is first, so one turn lists or delivers up to this many. */
export const BATCH = 32;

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
    const size = tasks.size();
    if (size === 0) return isFirst || context.lookahead.hasRoomToWait();
    if (isFirst && size >= MAX_JOBS) return false;
    if (tasks.at(tasks.taken).holdsBack || tasks.at(tasks.added - 1).holdsBack) return false;
    return this.depth === 0 || context.lookahead.hasRoomToWait();
  }

  add(context: Context, task: Task): void {
    task.number = this.tasks.added;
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
    if (isFirst && this.advanceFirst(context)) return true;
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

  /** It delivers a batch, if so many are ready. */
  private advanceFirst(context: Context): boolean {
    const { tasks } = this;
    const start = tasks.taken;
    const end = Math.min(start + BATCH, tasks.added);
    for (let number = start; number < end; number++) {
      const task = tasks.at(number);
      if (this.depth > 1 && (task.input.entry as Entry).exceedsAllowance()) return true;
      if (!this.step(context, task, true)) return number > start;
      if (!task.isDelivered) break;
    }
    return true;
  }

  /** For the tasks from this number on. Queued jobs end about in order, so one place in the list is enough to watch those. */
  private runAhead(context: Context, from: number): boolean {
    const { tasks, running } = this;
    const { jobsDone } = context.engine;
    let hasMoved = false;
    let kept = 0;
    for (let at = 0; at < running.length; at++) {
      const number = item(running, at);
      if (number < from) continue;
      const task = tasks.at(number);
      if (task.sleepsUntil <= jobsDone && task.reserved > 0 && this.drive(context, number))
        hasMoved = true;
      if (task.reserved === 0) continue;
      running[kept] = number;
      kept++;
    }
    while (running.length > kept) running.pop();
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
    while (this.step(context, this.tasks.at(number), false)) hasMoved = true;
    return hasMoved;
  }

  private step(context: Context, task: Task, isFirst: boolean): boolean {
    if (task.weight > task.reserved && !task.isSettled) {
      if (!isFirst && !context.lookahead.hasRoomFor(this.depth, task.weight - task.reserved))
        return false;
      if (task.reserved === 0 && !isFirst) this.running.push(task.number);
      this.reserve(context, task, task.weight);
    }
    if (!task.advance(context, isFirst)) return false;
    const { successor } = task;
    if (successor !== undefined) {
      successor.given = task.given;
      successor.number = task.number;
      successor.reserved = task.reserved;
      successor.bytesBefore = task.bytesBefore;
      this.tasks.replace(task.number, successor);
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
    if (oldest.reserved > 0) this.reserve(context, oldest, 0);
    if (this.depth > 0) context.lookahead.addWaiting(-WAITING_ENTRY - oldest.input.name.length);
    this.tasks.dropOldest();
  }
}
