// Counts a sequence of inputs and delivers them in order. Regular files are queued, one job each, so
// that threads can share them; anything else is counted on its own when its turn comes.

import { PATH_MAX } from "../host/host.ts";
import { hasArchiveEnding } from "../inputs/archive/endings.ts";
import type { Binaries } from "../inputs/binaries.ts";
import { DescriptorNames } from "../inputs/descriptor-names.ts";
import {
  closeInput,
  type Input,
  isFound,
  isRepeat,
  isStdin,
  isUnsized,
  openInput,
} from "../inputs/input.ts";
import { NO_FILE, Stretch } from "../inputs/stretch.ts";
import { workFor } from "../inputs/work.ts";
import { MAX_JOBS, SPLIT_SIZE } from "../kernel/protocol/limits.ts";
import * as Method from "../kernel/protocol/method.ts";
import { STREAM, TO_END } from "../kernel/protocol/position.ts";
import * as Status from "../kernel/protocol/status.ts";
import * as Task from "../kernel/protocol/task.ts";
import { mayGoBetterAlone, type Tally } from "../kernel/tally.ts";
import { item } from "../text/item.ts";
import type { Engine } from "./engine.ts";
import type { Counting } from "./open-input.ts";

export interface Receiver {
  /** An input is about to be read on its own. */
  reading: (input: Input, fd: number) => void;
  /** The tally may carry a failure. */
  counted: (input: Input, tally: Tally) => void;
  /** The input could not be opened; `error` is zero if its name was refused. */
  failed: (input: Input, error: number) => void;
  /**
   * All of an archive's entries have been delivered. The tally has its signs, and any failure to read it;
   * `problem` is what else is wrong with it, or "".
   */
  leftArchive: (input: Input, tally: Tally, problem: string, hadEntries: boolean) => void;
  /** Comes last for every input. `size` is the one that `add` asked for, or else zero. */
  finished: (input: Input, size: number) => void;
}

/** Starts to count an open input on its own. `head` is as for OpenInput. */
export type CountAlone = (
  input: Input,
  fd: number,
  task: number,
  head: Tally | undefined,
) => Counting;

/** Waking a thread for less would cost more than it saves. */
const WORK_TO_SHARE = 512 * 1024;

/** Until a job has taken this many, it is not worth finding out whether other threads could help with it. */
const STEPS_OF_A_LONG_JOB = 8;

/**
 * A queued job that read nothing is tried again alone. It may then succeed, if descriptors were short
 * or the file cannot seek; and if not, we learn whether it is opening or reading that fails.
 */
function needsAnotherTry(tally: Tally): boolean {
  return mayGoBetterAlone(tally) || (tally.status === Status.SYSTEM_ERROR && tally.stored === 0);
}

export class Scheduler {
  /** How many inputs have been added in the whole run. */
  added = 0;
  delivered = 0;

  private readonly engine: Engine;
  private readonly binaries: Binaries;
  private readonly receiver: Receiver;
  private readonly countAlone: CountAlone;
  private readonly descriptors: DescriptorNames;
  /** Positioned reads are a little quicker, but on macOS a link may lead to a shared offset. */
  private readonly start: number;
  /** For the jobs that open their own files. */
  private readonly unopened = new Stretch(NO_FILE);
  // Two rings: the inputs that have not been delivered, and whether each has a job.
  private readonly inputs: Input[] = [];
  private readonly haveJobs: boolean[] = [];
  /** The tallies of the oldest of those jobs, if the queue had to be emptied before their turn. */
  private readonly early: Tally[] = [];
  /** No input is added until this many have been delivered. */
  private barrier = 0;
  private unsharedWork = 0;
  private stepsOnOldest = 0;
  /** The oldest input, if it is to be counted on its own; and how. It is opened once the queue is empty. */
  private alone: Input | undefined = undefined;
  private aloneTask = 0;
  /** The tally of its start, if a queued job has handed over the rest or found a layer. */
  private head: Tally | undefined = undefined;
  private opened: Counting | undefined = undefined;
  private openedFd = -1;

  constructor(engine: Engine, binaries: Binaries, receiver: Receiver, countAlone: CountAlone) {
    this.engine = engine;
    this.binaries = binaries;
    this.receiver = receiver;
    this.countAlone = countAlone;
    this.descriptors = new DescriptorNames(engine.host);
    this.start = engine.host.platform === "macos" ? STREAM : 0;
  }

  hasRoom(): boolean {
    return this.delivered >= this.barrier && this.added - this.delivered < MAX_JOBS;
  }

  isIdle(): boolean {
    return this.delivered === this.added;
  }

  /** Whether the next call of `advance` opens an input. Even that can block, as it does for a FIFO. */
  isAboutToOpen(): boolean {
    return this.alone !== undefined && this.opened === undefined && this.engine.pending === 0;
  }

  /**
   * With `wantsSize`, a file whose size is unknown is asked for it while it is open. Returns whether enough
   * work has come since it last did so that some time may have passed.
   */
  add(input: Input, wantsSize: boolean): boolean {
    const { engine } = this;
    const needsReading = input.origin !== "found before";
    const hasJob = needsReading && this.canQueue(input);
    const slot = this.added % MAX_JOBS;
    this.inputs[slot] = input;
    this.haveJobs[slot] = hasJob;
    this.added++;
    if (needsReading && !hasJob) this.barrier = this.added;
    if (hasJob) this.queue(input, wantsSize);
    if (this.unsharedWork < WORK_TO_SHARE) return false;
    this.unsharedWork = 0;
    engine.share(0);
    return true;
  }

  /**
   * Goes on with the oldest input for a moment, and returns whether that delivered it. `isDraining` says
   * that no more are coming for now.
   */
  advance(isDraining: boolean): boolean {
    const { engine, alone, early } = this;
    const before = this.delivered;
    if (alone !== undefined) {
      this.advanceAlone(alone);
      return this.delivered > before;
    }
    const slot = before % MAX_JOBS;
    const input = item(this.inputs, slot);
    if (item(this.haveJobs, slot)) {
      // Files of unknown size can turn out to deserve more threads.
      if (isDraining || before < this.barrier) engine.share(0);
      const tally = early.length > 0 ? early.shift() : engine.poll();
      this.stepsOnOldest = tally === undefined ? this.stepsOnOldest + 1 : 0;
      if (this.stepsOnOldest > STEPS_OF_A_LONG_JOB) engine.askForHandOver();
      if (tally === undefined) return false;
      if (needsAnotherTry(tally) || tally.edges.lastBit > 0) {
        if (tally.edges.lastBit > 0 || tally.status === Status.LAYERED) this.head = tally;
        this.goAlone(input, this.binaries.taskFor(input));
      } else {
        engine.recordMethodOf(tally, this.start);
        this.deliver(input, tally);
      }
    } else if (input.origin === "found before") {
      this.deliver(input, 0);
    } else {
      this.goAlone(input, this.binaries.taskFor(input));
    }
    return this.delivered > before;
  }

  /** Finishes the queued jobs, so that they leave no file open. It delivers nothing, so a walk may call it. */
  finishReading(): void {
    while (this.engine.pending > 0) this.drain();
  }

  undelivered(): Input[] {
    const inputs: Input[] = [];
    for (let at = this.delivered; at < this.added; at++)
      inputs.push(item(this.inputs, at % MAX_JOBS));
    return inputs;
  }

  private canQueue(input: Input): boolean {
    const { engine } = this;
    const { kind, size } = input.info;
    const { entry } = input;
    if (entry !== undefined) return input.refusal === "" && entry.isWithinReach();
    if (engine.entersArchives && hasArchiveEnding(input.name)) return false;
    if (kind !== "file" || input.name.length >= PATH_MAX || isStdin(input)) return false;
    if (input.origin !== "directory") {
      // Beside other jobs, /dev/fd/5 could be a file that one of them has open.
      if (this.descriptors.includes(input.name)) return false;
      // On macOS /dev/stdin is the descriptor itself, whose offset must be looked at.
      const mayShareOffset = engine.isBySize || input.name.includes("/dev/");
      if (engine.host.platform === "macos" && mayShareOffset) return false;
    }
    if (size < engine.splitSize() || engine.isBySize || isRepeat(input)) return true;
    // Only a compressed file's first bytes tell whether it can be split. So unless it is the run's only
    // work, it is queued, and other files keep the threads busy meanwhile.
    return engine.unpacks && engine.expectedWork !== workFor(size);
  }

  private queue(input: Input, wantsSize: boolean): void {
    const { engine } = this;
    const { info, entry } = input;
    let task = this.binaries.taskFor(input) | this.layerTask(input);
    if (isUnsized(input)) task |= wantsSize ? Task.LEAVE_LARGE | Task.TELL_SIZE : Task.LEAVE_LARGE;
    else if (info.size >= SPLIT_SIZE && !isRepeat(input)) task |= Task.LEAVE_LARGE;
    const job =
      entry === undefined
        ? engine.jobFor(this.unopened, task, this.start, TO_END)
        : engine.jobFor(entry, task, entry.start, TO_END);
    if (entry === undefined) job.path = input.name;
    job.sizeClass = engine.sizeClassOf(info, task);
    const work = workFor(engine.isBySize || isRepeat(input) ? 0 : Math.max(info.size, 0));
    engine.add(job, work);
    this.unsharedWork += work;
  }

  /** An archive is known by its content only if it was named. A zip's entry may hold compressed data. */
  private layerTask(input: Input): number {
    if (!this.engine.entersArchives) return 0;
    const { entry } = input;
    const mayHaveLayer =
      entry === undefined ? !isFound(input) && !isRepeat(input) : entry.method !== Method.NONE;
    return mayHaveLayer ? Task.FIND_LAYER : 0;
  }

  private drain(): void {
    const tally = this.engine.poll();
    if (tally !== undefined) this.early.push(tally);
  }

  private goAlone(input: Input, task: number): void {
    if (input.refusal !== "") {
      this.deliver(input, 0);
      return;
    }
    this.alone = input;
    this.aloneTask = task | this.layerTask(input);
    this.barrier = Math.max(this.barrier, this.delivered + 1);
    this.engine.share(0);
  }

  private advanceAlone(input: Input): void {
    const { engine, opened } = this;
    const { host } = engine;
    if (opened !== undefined) {
      const tally = opened();
      if (tally === undefined) return;
      this.opened = undefined;
      closeInput(host, input, this.openedFd);
      this.deliver(input, tally);
    } else if (engine.pending > 0) {
      // The queued files must be closed first, since they may hold the last descriptors.
      this.drain();
    } else {
      const fd = openInput(host, input);
      if (fd < 0) {
        this.deliver(input, -fd);
        return;
      }
      this.receiver.reading(input, fd);
      this.openedFd = fd;
      this.opened = this.countAlone(input, fd, this.aloneTask, this.head);
    }
  }

  /** `result` is the input's tally; or the errno that kept it from being opened, or zero if it was not tried. */
  private deliver(input: Input, result: Tally | number): void {
    const isSkipped = typeof result !== "number" && result.status === Status.SKIPPED_BINARY;
    this.alone = undefined;
    this.head = undefined;
    if (this.binaries.isCountedAnyway(input, isSkipped)) {
      this.goAlone({ ...input, origin: "operand" }, 0);
      return;
    }
    let size = 0;
    if (isRepeat(input)) {
      // Its walk gives its row.
    } else if (typeof result === "number") {
      this.receiver.failed(input, result);
    } else if (result.status !== Status.ENTERED) {
      this.receiver.counted(input, result);
      size = result.statedSize;
    }
    this.receiver.finished(item(this.inputs, this.delivered % MAX_JOBS), size);
    this.delivered++;
  }
}
