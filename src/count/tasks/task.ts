// A task is an input that waits to be delivered, and the way that it is being counted. Each way is a class of its own.
// When a task finds that its input needs another way, it names a successor, which takes its place in the list.

import type { Input } from "../../inputs/input.ts";
import type { Source } from "../../inputs/source.ts";
import type { Tally } from "../../jobs/tally.ts";
import type { Settings } from "../../options/settings.ts";
import { type Engine, Ticket } from "../engine.ts";
import type { Receiver } from "../receiver.ts";
import { Lookahead } from "./lookahead.ts";

/** What the tasks of a run share. planner.ts makes the choices, so that no task needs to know of the others. */
export abstract class Context {
  readonly engine: Engine;
  readonly settings: Settings;
  readonly source: Source;
  readonly receiver: Receiver;
  readonly lookahead: Lookahead;
  /** The last job that was queued has much to read from its file. */
  isAfterLarge = false;

  constructor(engine: Engine, settings: Settings, source: Source, receiver: Receiver) {
    this.engine = engine;
    this.settings = settings;
    this.source = source;
    this.receiver = receiver;
    this.lookahead = new Lookahead(engine);
  }

  /** The first task for an input. It may have queued a job already. */
  abstract taskFor(input: Input): Task;
  /** The task that must follow a queued job with this tally, if any must. */
  abstract taskAfterJob(input: Input, tally: Tally): Task | undefined;
  /** The task for a layer that this tally has found, if it has found one. That task closes `fd`, which may be NO_FILE. */
  abstract taskForLayer(input: Input, tally: Tally, fd: number): Task | undefined;
  /** The task for an input that the main thread has opened. It closes `fd`. */
  abstract taskForOpen(input: Input, fd: number, flags: number): Task;
  /** The task for a file that must not be opened beside other jobs. */
  abstract taskInTurn(input: Input): Task;
  /** Opens an archive, unless that would leave no descriptor for others. Returns minus an errno if it fails. */
  abstract openBesideJobs(input: Input): number;
  /** These two end a task whose turn has come, unless -I makes it start again. `error` is zero if nothing was tried. */
  abstract deliver(task: Task, tally: Tally): void;
  abstract deliverUncounted(task: Task, error: number): void;
}

export abstract class Task extends Ticket {
  readonly input: Input;
  /** The input as it was given to the first of this line of tasks. */
  given: Input;
  successor: Task | undefined = undefined;
  isDelivered = false;
  /** It holds no bytes, job or file, and only waits for its turn. */
  isSettled = false;
  /** While it is the first or the last in its list, nothing is to be added there. */
  holdsBack = false;
  /** The memory that it needs, in bytes, to work before its turn; and how much its list has reserved for it. */
  weight = 0;
  reserved = 0;
  /** Before its turn, it has nothing to do until the engine has done this many jobs. */
  sleepsUntil = 0;
  /** Its place in its list, counted from the list's start. */
  number = 0;
  /** For an entry, how many bytes its archive had read before it. */
  bytesBefore = 0;

  constructor(input: Input) {
    super();
    this.input = input;
    this.given = input;
  }

  /**
   * Goes on for a moment, and returns whether it has got any further. Only a task that `isFirst` may be delivered. Such a
   * task must get further, unless a job is under way that it waits for.
   */
  abstract advance(context: Context, isFirst: boolean): boolean;

  /** Gives up what it holds, since it is not to be delivered. No job is under way. */
  discard(_context: Context): void {}

  /** It returns true, for `advance` to pass on. */
  protected become(successor: Task): boolean {
    this.successor = successor;
    return true;
  }

  /** Call it with a tally that is final. Returns whether that is news. */
  protected settle(context: Context, tally: Tally, isFirst: boolean): boolean {
    if (isFirst) {
      context.deliver(this, tally);
      return true;
    }
    if (this.isSettled) return false;
    this.isSettled = true;
    this.holdsBack = false;
    this.input.entry?.dropBytes();
    return true;
  }
}
