// Chooses the task for each input, and the next one when that turns out not to do; and delivers the results.

import { hasArchiveEnding, isDocument } from "../../inputs/archive/endings.ts";
import { Binaries } from "../../inputs/binaries.ts";
import { type Input, isFound, isRepeat, isSettled, isUnsized } from "../../inputs/input.ts";
import { NO_FILE } from "../../inputs/section.ts";
import type { Source } from "../../inputs/source.ts";
import { emptyTally, type Tally } from "../../jobs/tally.ts";
import * as Flag from "../../kernel/protocol/flag.ts";
import * as JobField from "../../kernel/protocol/job-field.ts";
import * as Method from "../../kernel/protocol/method.ts";
import * as Next from "../../kernel/protocol/next.ts";
import * as Status from "../../kernel/protocol/status.ts";
import { LARGE_FILE } from "../../kernel/protocol/storage.ts";
import type { Settings } from "../../options/settings.ts";
import { OpeningTask } from "../archives/opening.ts";
import { UnzipTask } from "../archives/unzip.ts";
import type { Engine } from "../engine.ts";
import type { Receiver } from "../receiver.ts";
import { OpenTask, UnopenedTask } from "./in-turn.ts";
import { InputJobs } from "./input-jobs.ts";
import { CountedTask, QueuedTask, UncountedTask } from "./simple.ts";
import { Context, type Task } from "./task.ts";

/**
 * A queued job that had no memory, or read nothing, is tried again in its turn. It may then succeed, if descriptors were
 * short or the file cannot seek; and if not, we learn whether it is opening or reading that fails.
 */
function needsAnotherTry({ next, status, stored }: Tally): boolean {
  return (
    next === Next.SPLIT ||
    status === Status.NO_MEMORY ||
    (status === Status.SYSTEM_ERROR && stored === 0)
  );
}

export class Planner extends Context {
  /** While this is so, a file whose size is unknown is asked for it while it is open. */
  wantsSizes = false;

  private readonly binaries: Binaries;
  private readonly jobs: InputJobs;
  private readonly beforeOpening: () => void;
  private unread: Tally | undefined = undefined;

  constructor(
    engine: Engine,
    settings: Settings,
    source: Source,
    receiver: Receiver,
    beforeOpening: () => void,
  ) {
    super(engine, settings, source, receiver);
    this.binaries = new Binaries(settings, source.log);
    this.jobs = new InputJobs(engine, source.log, settings.options.nested);
    this.beforeOpening = beforeOpening;
  }

  taskFor(input: Input): Task {
    const { settings, jobs } = this;
    const { entry } = input;
    if (input.refusal !== "" || isSettled(input)) return new UncountedTask(input, 0);
    if (entry === undefined) {
      if (!settings.opensFoundFiles && input.origin === "directory" && input.info.kind === "file")
        return new CountedTask(input, this.tallyOfUnread(input));
      if (!jobs.canOpenBesideJobs(input)) return this.taskInTurn(input);
      if (this.engine.entersArchives && hasArchiveEnding(input.name))
        return this.opening(input, NO_FILE);
    } else if (
      entry.stream !== undefined ||
      (settings.options.nested && hasArchiveEnding(input.name))
    ) {
      return this.opening(input, NO_FILE);
    }
    return jobs.isWorthQueueing(input) ? this.queued(input) : this.taskInTurn(input);
  }

  taskAfterJob(input: Input, tally: Tally): Task | undefined {
    if (needsAnotherTry(tally)) return this.taskInTurn(input);
    const layer =
      tally.next === Next.OPEN_LAYER ? this.taskForLayer(input, tally, NO_FILE) : undefined;
    if (layer === undefined) this.engine.recordMethodOf(tally, this.jobs.start);
    return layer;
  }

  /** A repeat is left to its walk. */
  taskForLayer(input: Input, tally: Tally, fd: number): Task | undefined {
    if (tally.next !== Next.OPEN_LAYER || isRepeat(input)) return undefined;
    if (tally.status !== Status.REFUSED || !isDocument(input.name, tally.signs))
      return this.opening(input, fd);
    return undefined;
  }

  taskForOpen(input: Input, fd: number, flags: number): Task {
    const { engine } = this;
    const kind = engine.entersArchives ? engine.host.files.statOpen(fd).kind : "directory";
    // A stream's start cannot be read again, so no job can be left to find out what it is.
    const isForOpening = kind === "file" ? hasArchiveEnding(input.name) : kind !== "directory";
    return isForOpening ? new OpeningTask(input, fd, flags) : new OpenTask(input, fd, flags);
  }

  taskInTurn(input: Input): Task {
    return this.inTurn(input, this.binaries.flagsFor(input));
  }

  openBesideJobs(input: Input): number {
    return this.jobs.openBesideJobs(input);
  }

  deliver(task: Task, tally: Tally): void {
    const { input } = task;
    // A job leaves a zip to be entered, though -I would pass over it. This one has turned out to be a document.
    if (
      tally.next === Next.OPEN_LAYER &&
      isFound(input) &&
      this.binaries.flagsFor(input) === Flag.SKIP_BINARY
    ) {
      tally.next = Next.SKIP;
      tally.status = Status.OK;
    }
    if (this.startsAgain(task, tally.next === Next.SKIP)) return;
    const { miss, entry } = input;
    // A repeat's walk gives its row.
    if (miss !== undefined) this.receiver.missed(input, miss);
    else if (!isRepeat(input))
      this.receiver.counted(input, entry === undefined ? tally : entry.verified(tally));
    this.finish(task, miss !== undefined || isRepeat(input) ? 0 : tally.statedSize);
  }

  deliverUncounted(task: Task, error: number): void {
    const { input } = task;
    if (this.startsAgain(task, false)) return;
    if (input.miss !== undefined) this.receiver.missed(input, input.miss);
    else if (!isRepeat(input)) this.receiver.failed(input, error);
    this.finish(task, 0);
  }

  /** -I never passes over a file that was named, so that is counted after all. */
  private startsAgain(task: Task, isSkipped: boolean): boolean {
    const { input } = task;
    if (input.miss !== undefined || !this.binaries.isCountedAnyway(input, isSkipped)) return false;
    task.successor = this.inTurn({ ...input, origin: "operand" }, 0);
    return true;
  }

  private finish(task: Task, size: number): void {
    this.receiver.finished(task.given, size);
    task.isDelivered = true;
  }

  private inTurn(input: Input, asked: number): Task {
    const flags = asked | this.jobs.layerFlags(input);
    if (input.entry === undefined) return new UnopenedTask(input, flags, this.beforeOpening);
    return new OpenTask(input, NO_FILE, flags);
  }

  /** A zip's own layer comes off first. */
  private opening(input: Input, fd: number): Task {
    const { entry } = input;
    if (entry !== undefined && entry.method !== Method.NONE)
      return new UnzipTask(input, this.engine.host.kernels.canBeQueued);
    return new OpeningTask(input, fd, this.binaries.flagsFor(input));
  }

  private queued(input: Input): Task {
    const { jobs } = this;
    const task = new QueuedTask(input);
    const job = jobs.jobFor(
      input,
      this.binaries.flagsFor(input) | jobs.layerFlags(input),
      this.wantsSizes,
    );
    this.engine.submit(job, jobs.workIn(input), task);
    // A large entry may turn out to have another layer.
    if (input.entry?.isAllCarried === false) this.engine.hurry();
    this.isAfterLarge = job.get(JobField.SIZE_CLASS) === LARGE_FILE;
    return task;
  }

  /** For --file-count alone, which needs only to know that a file is there. */
  private tallyOfUnread(input: Input): Tally {
    const unread = this.unread ?? emptyTally();
    this.unread = unread;
    if (!this.wantsSizes || !isUnsized(input)) return unread;
    return { ...(unread as Tally), statedSize: this.engine.host.files.stat(input.name).size };
  }
}
