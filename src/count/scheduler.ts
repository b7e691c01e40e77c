// Counts a sequence of inputs and delivers them in order. Regular files are queued, one job each, so
// that threads can share them; anything else is counted on its own when its turn comes.

import { PATH_MAX } from "../host/host.ts";
import {
  closeInput,
  type Input,
  isDescriptor,
  isRepeat,
  isStdin,
  isUnsized,
  openInput,
} from "../inputs/input.ts";
import type { WalkLog } from "../inputs/walk/log.ts";
import { workFor } from "../inputs/work.ts";
import type { Job } from "../kernel/job-fields.ts";
import * as Failure from "../kernel/protocol/failure.ts";
import { MAX_JOBS, SPLIT_SIZE } from "../kernel/protocol/limits.ts";
import * as Mode from "../kernel/protocol/mode.ts";
import { STREAM, TO_END } from "../kernel/protocol/position.ts";
import { mayGoBetterAlone, type Tally } from "../kernel/tally.ts";
import type { Settings } from "../options/settings.ts";
import { item } from "../text/item.ts";
import { type Engine, JobList, sizeClassOf } from "./engine.ts";
import { countOpenInput } from "./one-input.ts";

export interface Receiver {
  /** An input is about to be read on its own. */
  reading: (input: Input, fd: number) => void;
  /** The tally may carry a read error. */
  counted: (input: Input, tally: Tally) => void;
  /** The input could not be opened; `error` is zero if its name was refused. */
  failed: (input: Input, error: number) => void;
  /** Comes last for every input. `size` is the one that `add` asked for, or else zero. */
  finished: (input: Input, size: number) => void;
}

/** Waking a thread for less would cost more than it saves. */
const WORK_TO_SHARE = 512 * 1024;

/** The inputs of a full queue, and the one that is waiting for room in it. */
const RING_SIZE = MAX_JOBS + 1;

/**
 * A queued job that read nothing is tried again alone. It may then succeed, if descriptors were short
 * or the file cannot seek; and if not, we learn whether it is opening or reading that fails.
 */
function needsAnotherTry(tally: Tally): boolean {
  return mayGoBetterAlone(tally) || (tally.error !== 0 && tally.stored === 0);
}

export class Scheduler {
  /** How many inputs have been added in the whole run. */
  added = 0;

  private readonly engine: Engine;
  private readonly log: WalkLog;
  private readonly receiver: Receiver;
  private readonly skipsBinary: boolean;
  private readonly notesFilteredOperands: boolean;
  private readonly isBySize: boolean;
  /** Positioned reads are a little quicker, but on macOS a link may lead to a shared offset. */
  private readonly start: number;
  private readonly jobs = new JobList();
  // Two rings: the inputs that have not been delivered, and whether each has a job in the queue.
  private readonly inputs: Input[] = [];
  private readonly haveJobs: boolean[] = [];
  private delivered = 0;
  private unsharedWork = 0;

  constructor(engine: Engine, settings: Settings, log: WalkLog, receiver: Receiver) {
    this.engine = engine;
    this.log = log;
    this.receiver = receiver;
    this.start = engine.host.platform === "macos" ? STREAM : 0;
    this.skipsBinary = settings.options.skipsBinary;
    this.notesFilteredOperands = settings.notesFilteredOperands;
    this.isBySize = (engine.mode & Mode.BY_SIZE) !== 0;
  }

  /** With `wantsSize`, a file whose size is unknown is asked for it while it is open. */
  add(input: Input, wantsSize: boolean): void {
    const needsReading = input.origin !== "found before";
    const hasJob = needsReading && this.canQueue(input);
    const slot = this.added % RING_SIZE;
    this.inputs[slot] = input;
    this.haveJobs[slot] = hasJob;
    this.added++;
    if (this.added - this.delivered === RING_SIZE) this.deliverOldest();
    if (hasJob) this.queue(input, wantsSize);
    else if (needsReading) this.deliverAll();
  }

  /** Delivers every input added so far. */
  deliverAll(): void {
    while (this.delivered < this.added) {
      // Files of unknown size can turn out to deserve more threads.
      this.engine.share(0);
      this.deliverOldest();
    }
  }

  undelivered(): Input[] {
    const inputs: Input[] = [];
    for (let at = this.delivered; at < this.added; at++)
      inputs.push(item(this.inputs, at % RING_SIZE));
    return inputs;
  }

  private queue(input: Input, wantsSize: boolean): void {
    const { engine } = this;
    const work = workFor(this.isBySize || isRepeat(input) ? 0 : Math.max(input.info.size, 0));
    engine.add(this.jobs, this.jobFor(input, wantsSize), work);
    this.unsharedWork += work;
    if (this.unsharedWork < WORK_TO_SHARE) return;
    this.unsharedWork = 0;
    engine.share(0);
    engine.watcher.working();
  }

  private deliverOldest(): void {
    const slot = this.delivered % RING_SIZE;
    const input = item(this.inputs, slot);
    const hasJob = item(this.haveJobs, slot);
    let size = 0;
    if (!isRepeat(input)) size = this.deliver(input, this.resultFor(input, hasJob));
    else if (this.isBinaryRepeat(input, hasJob)) this.countNamedBinary(input);
    this.receiver.finished(input, size);
    this.delivered++;
  }

  /** The input's tally; or the errno that kept it from being opened, which is zero for a refused name. */
  private resultFor(input: Input, hasJob: boolean): Tally | number {
    if (hasJob) {
      const tally = this.engine.next(this.jobs);
      if (!needsAnotherTry(tally)) {
        this.engine.recordMethodOf(tally, this.start);
        return tally;
      }
    }
    return this.countAlone(input, this.modeFor(input));
  }

  /** Returns the size that the file stated, or zero. */
  private deliver(input: Input, result: Tally | number): number {
    if (typeof result === "number") {
      this.receiver.failed(input, result);
      return 0;
    }
    const isBinary = result.error === Failure.SKIPPED_BINARY;
    if (isBinary && input.origin === "operand") {
      this.countNamedBinary(input);
    } else {
      if (isBinary) this.log.recordSkippedBinary(input);
      this.receiver.counted(input, result);
    }
    return result.statedSize;
  }

  /** A file that is both named and found is left to its walk, unless -I passes over it there. */
  private isBinaryRepeat(input: Input, hasJob: boolean): boolean {
    if (input.origin === "found before") return this.log.wasSkippedAsBinary(input);
    const result = this.resultFor(input, hasJob);
    return typeof result !== "number" && result.error === Failure.SKIPPED_BINARY;
  }

  /** -I never passes over a file that was named. It is read again, and gets a note. */
  private countNamedBinary(input: Input): void {
    this.log.recordNamedBinary(input);
    const named: Input = { ...input, origin: "operand" };
    this.deliver(named, this.countAlone(named, this.engine.mode));
  }

  private canQueue(input: Input): boolean {
    const { kind, size } = input.info;
    if (kind !== "file" || input.name.length >= PATH_MAX || isStdin(input)) return false;
    const isNamed = input.origin !== "directory";
    // Beside other jobs, /dev/fd/5 or /proc/self/fd/5 could be a file that one of them has open.
    if (isNamed && input.name.includes("/fd/")) return false;
    // On macOS /dev/stdin and /dev/fd/N are the descriptor itself, whose offset must be looked at.
    const mayShareOffset = isNamed && this.engine.host.platform === "macos";
    if (mayShareOffset && (this.isBySize || input.name.includes("/dev/"))) return false;
    const { engine } = this;
    if (size < engine.splitSize() || this.isBySize || isRepeat(input)) return true;
    // Only a compressed file's first bytes tell whether it can be split. So unless it is the run's only
    // work, it is queued, and other files keep the threads busy meanwhile.
    return (engine.mode & Mode.UNPACK) !== 0 && engine.expectedWork !== workFor(size);
  }

  private modeFor(input: Input): number {
    const { mode } = this.engine;
    if (!this.skipsBinary) return mode;
    if (isRepeat(input)) {
      const reading = mode & (Mode.ENCODING | Mode.ANY_MARK | Mode.UNPACK);
      return reading | Mode.SKIP_BINARY | Mode.ONLY_TEST_BINARY;
    }
    // A named file is tested only for the note, and only if it can then be read again.
    const isTestedOperand =
      this.notesFilteredOperands &&
      input.origin === "operand" &&
      input.info.kind === "file" &&
      !isDescriptor(input.name);
    return input.origin === "directory" || isTestedOperand ? mode | Mode.SKIP_BINARY : mode;
  }

  private jobFor(input: Input, wantsSize: boolean): Job {
    let mode = this.modeFor(input);
    if (isUnsized(input)) mode |= wantsSize ? Mode.LEAVE_LARGE | Mode.TELL_SIZE : Mode.LEAVE_LARGE;
    else if (input.info.size >= SPLIT_SIZE && !isRepeat(input)) mode |= Mode.LEAVE_LARGE;
    const job = this.engine.jobFor(input.name, -1, mode, this.start, TO_END);
    job.sizeClass = sizeClassOf(input.info, mode);
    return job;
  }

  /** Returns the same as `resultFor`. */
  private countAlone(input: Input, mode: number): Tally | number {
    if (input.refusal !== "") return 0;
    const { engine } = this;
    const { host } = engine;
    // The queued files must be closed first, since they may hold the last descriptors.
    engine.emptyQueue();
    // Even opening can block, as a FIFO does.
    engine.watcher.pausing();
    const fd = openInput(host, input);
    if (fd < 0) return -fd;
    this.receiver.reading(input, fd);
    // Only on Linux is a named file sure to start at zero, and to stay there through positioned reads.
    const hasOffset = isStdin(input) || host.platform !== "linux";
    const tally = countOpenInput(engine, fd, mode, host.files.statOpen(fd), hasOffset);
    closeInput(host, input, fd);
    return tally;
  }
}
