// Counts a sequence of inputs and delivers them in order. Regular files are queued, one job each, so
// that threads can share them; anything else is counted on its own when its turn comes.

import { type Job, PATH_MAX } from "../host/host.ts";
import {
  closeInput,
  type Input,
  isDescriptor,
  isStdin,
  isUnsized,
  NO_FINDER,
  openInput,
} from "../inputs/input.ts";
import { workFor } from "../inputs/work.ts";
import {
  LEFT_LARGE,
  MAX_JOBS,
  MODE_BY_SIZE,
  MODE_LEAVE_LARGE,
  MODE_SKIP_BINARY,
  MODE_TELL_SIZE,
  MODE_UNPACK,
  SKIPPED_BINARY,
  SPLIT_SIZE,
  STREAM,
  TO_END,
} from "../kernel/protocol.ts";
import type { Tally } from "../kernel/tally.ts";
import type { Settings } from "../options/settings.ts";
import { item } from "../text/item.ts";
import { type Engine, sizeClassOf } from "./engine.ts";
import { countOpenInput } from "./one-input.ts";

export interface Receiver {
  /** The tally may carry a read error. */
  counted: (input: Input, tally: Tally) => void;
  /** The input could not be opened; `error` is zero if it was refused. */
  failed: (input: Input, error: number) => void;
  /** A named file is one that -I passes over. It is counted next. */
  exempted: (input: Input) => void;
  /** A named file has been left to the walk that finds it. */
  dropped: (input: Input) => void;
  /** An input is about to be read on its own. */
  reading: (input: Input, fd: number) => void;
}

/** Waking a thread for less would cost more than it saves. */
const WORK_TO_SHARE = 512 * 1024;

/** Alone, it may succeed (descriptors were short, or it cannot seek), or say whether opening or reading fails. */
function needsAnotherTry(input: Input, tally: Tally): boolean {
  if (tally.error === SKIPPED_BINARY && input.origin === "operand") return true;
  return tally.error === LEFT_LARGE || (tally.error !== 0 && tally.stored === 0);
}

export class Scheduler {
  readonly engine: Engine;
  private readonly receiver: Receiver;
  private readonly skipsBinary: boolean;
  private readonly doubtsOperands: boolean;
  private readonly isBySize: boolean;
  /** Positioned reads are a little quicker, but on macOS a link may lead to a shared offset. */
  private readonly start: number;
  /** Asks each job for the size of a file that lacks one. */
  wantsSizes = false;
  /** A ring: the inputs of the pending jobs. */
  private readonly queued: Input[] = [];
  private added = 0;
  private unsharedWork = 0;

  constructor(engine: Engine, settings: Settings, receiver: Receiver) {
    this.engine = engine;
    this.receiver = receiver;
    this.start = engine.host.platform === "macos" ? STREAM : 0;
    this.skipsBinary = settings.options.skipsBinary;
    this.doubtsOperands = settings.doubtsOperands;
    this.isBySize = (engine.mode & MODE_BY_SIZE) !== 0;
  }

  add(input: Input): void {
    if (!this.canQueue(input)) {
      this.deliverAll();
      this.countAlone(input, this.modeFor(input));
      return;
    }
    const { engine } = this;
    if (engine.pending === MAX_JOBS) this.deliverOldest();
    this.queued[this.added % MAX_JOBS] = input;
    this.added++;
    const work = workFor(this.isBySize ? 0 : Math.max(input.info.size, 0));
    engine.add(this.jobFor(input), work);
    this.unsharedWork += work;
    if (this.unsharedWork < WORK_TO_SHARE) return;
    this.unsharedWork = 0;
    engine.share(0);
    engine.watcher.working();
  }

  /** Delivers every input added so far. */
  deliverAll(): void {
    while (this.engine.pending > 0) {
      // Files of unknown size can turn out to deserve more threads.
      this.engine.share(0);
      this.deliverOldest();
    }
  }

  private deliverOldest(): void {
    const { engine } = this;
    let number = this.added - engine.pending;
    const oldest = engine.next();
    if (!needsAnotherTry(item(this.queued, number % MAX_JOBS), oldest)) {
      this.deliver(number, oldest);
      return;
    }
    // That try needs the queue to itself.
    const tallies = [oldest];
    engine.share(0);
    while (engine.pending > 0) tallies.push(engine.next());
    for (const tally of tallies) {
      this.deliver(number, tally);
      number++;
    }
  }

  private deliver(number: number, tally: Tally): void {
    const input = item(this.queued, number % MAX_JOBS);
    if (needsAnotherTry(input, tally)) {
      this.countAlone(input, this.modeFor(input));
      return;
    }
    this.engine.usedFor(tally, this.start);
    if (input.finder === NO_FINDER) this.receiver.counted(input, tally);
    else this.receiver.dropped(input);
  }

  private canQueue(input: Input): boolean {
    const { kind, size } = input.info;
    if (kind !== "file" || input.name.length >= PATH_MAX || isStdin(input)) return false;
    // Beside other jobs, /dev/fd/5 or /proc/self/fd/5 could be a file that one of them has open.
    if (input.origin === "operand" && input.name.includes("/fd/")) return false;
    // On macOS /dev/stdin and /dev/fd/N are the descriptor itself, whose offset must be looked at.
    const mayShareOffset = input.origin === "operand" && this.engine.host.platform === "macos";
    if (mayShareOffset && (this.isBySize || input.name.includes("/dev/"))) return false;
    const { engine } = this;
    if (size < engine.splitSize() || this.isBySize) return true;
    // Only its first bytes can tell whether it can be split; until then, others may keep the threads busy.
    return (engine.mode & MODE_UNPACK) !== 0 && engine.expectedWork !== workFor(size);
  }

  private modeFor(input: Input): number {
    const { mode } = this.engine;
    if (!this.skipsBinary) return mode;
    // A named file is read again if it is binary, which only a regular one can be.
    const isDoubted =
      this.doubtsOperands &&
      input.origin === "operand" &&
      input.info.kind === "file" &&
      !isDescriptor(input.name);
    const isJudged = input.origin === "directory" || input.finder !== NO_FINDER || isDoubted;
    return isJudged ? mode | MODE_SKIP_BINARY : mode;
  }

  private jobFor(input: Input): Job {
    let mode = this.modeFor(input);
    if (isUnsized(input))
      mode |= this.wantsSizes ? MODE_LEAVE_LARGE | MODE_TELL_SIZE : MODE_LEAVE_LARGE;
    else if (input.info.size >= SPLIT_SIZE) mode |= MODE_LEAVE_LARGE;
    const job = this.engine.jobFor(input.name, -1, mode, this.start, TO_END);
    job.sizeClass = sizeClassOf(input.info, mode);
    return job;
  }

  private countAlone(input: Input, mode: number): void {
    if (input.refusal !== "") {
      this.receiver.failed(input, 0);
      return;
    }
    const { host, watcher } = this.engine;
    // Even opening can block, as a FIFO does.
    watcher.pausing();
    const fd = openInput(host, input);
    if (fd < 0) {
      if (input.finder === NO_FINDER) this.receiver.failed(input, -fd);
      else this.receiver.dropped(input);
      return;
    }
    this.receiver.reading(input, fd);
    // Only on Linux is a named file sure to start at zero, and to stay there through positioned reads.
    const hasOffset = isStdin(input) || host.platform !== "linux";
    const tally = countOpenInput(this.engine, fd, mode, host.files.statOpen(fd), hasOffset);
    closeInput(host, input, fd);
    if (tally.error === SKIPPED_BINARY && input.origin === "operand") {
      this.receiver.exempted(input);
      this.countAlone({ ...input, finder: NO_FINDER }, this.engine.mode);
    } else if (input.finder === NO_FINDER) {
      this.receiver.counted(input, tally);
    } else {
      this.receiver.dropped(input);
    }
  }
}
