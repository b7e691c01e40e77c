// Counts a sequence of inputs and delivers them in order. Regular files are queued, one job each, so
// that threads can share them; anything else is counted on its own when its turn comes.
//
// An archive is a source of inputs: its entries join the line in its place, and its own place follows theirs. Most are
// known by their names, and are read as they are added. One that is known only once it has been opened has later
// inputs waiting behind it, so its entries get a line of their own, on a stack.

import { hasArchiveEnding } from "../inputs/archive/endings.ts";
import type { Entry } from "../inputs/archive/entry.ts";
import type { ArchiveState } from "../inputs/archive/reader.ts";
import { Binaries } from "../inputs/binaries.ts";
import {
  type Input,
  isRepeat,
  isSettled,
  isUnsized,
  type Miss,
  openInput,
} from "../inputs/input.ts";
import { NO_FILE } from "../inputs/section.ts";
import { emptyTally, type Tally } from "../jobs/tally.ts";
import * as JobField from "../kernel/protocol/job-field.ts";
import * as Next from "../kernel/protocol/next.ts";
import { LARGE_FILE } from "../kernel/protocol/storage.ts";
import { Archive, type ArchiveRun } from "./archives/archive.ts";
import { countEntryAlone } from "./archives/lone-entry.ts";
import type { Engine } from "./engine.ts";
import { InputJobs, needsAnotherTry } from "./input-jobs.ts";
import { Line, Place } from "./line.ts";
import { countAlone, holdsLayer } from "./lone-input.ts";
import type { Counting } from "./open-input.ts";

export abstract class Receiver {
  /** An input is about to be read on its own. */
  abstract reading(input: Input, fd: number): void;
  /** The tally may carry a failure. */
  abstract counted(input: Input, tally: Tally): void;
  /** The input could not be opened; `error` is zero if its name was refused. */
  abstract failed(input: Input, error: number): void;
  abstract missed(input: Input, miss: Miss): void;
  /** All of an archive's entries have been delivered. */
  abstract leftArchive(input: Input, state: ArchiveState): void;
  /** Comes last for every input but an archive. `size` is the one that `add` asked for, or else zero. */
  abstract finished(input: Input, size: number): void;
}

/** Waking a thread for less would cost more than it saves. */
const WORK_TO_SHARE = 512 * 1024;

/** Until a job has taken this many, it is not worth finding out whether other threads could help with it. */
const STEPS_OF_A_LONG_JOB = 8;

export class Scheduler {
  private readonly run: ArchiveRun;
  private readonly engine: Engine;
  private readonly binaries: Binaries;
  private readonly receiver: Receiver;
  private readonly jobs: InputJobs;
  private line = new Line();
  private readonly outerLines: Line[] = [];
  /** Those that have been read to the end, and whose files are still needed for their entries. */
  private openArchives = 0;
  /** The last job that was queued has much to read. */
  private isAfterLarge = false;
  private unsharedWork = 0;
  private stepsOnOldest = 0;
  private unread: Tally | undefined = undefined;
  /** The oldest input, if it is to be counted on its own; and how. It is opened once the queue is empty. */
  private alone: Input | undefined = undefined;
  private aloneFlags = 0;
  private counting: Counting | undefined = undefined;

  constructor(run: ArchiveRun, receiver: Receiver) {
    this.run = run;
    this.engine = run.engine;
    this.binaries = new Binaries(run.settings, run.source.log);
    this.receiver = receiver;
    this.jobs = new InputJobs(run.engine, run.source.log);
  }

  /** Archives keep about as many files open as the threads would. */
  hasRoom(): boolean {
    const { openArchives } = this;
    if (openArchives > 0 && openArchives > this.engine.host.queue.threadsUsed()) return false;
    return this.line.archive === undefined && this.line.hasPlace(0);
  }

  isIdle(): boolean {
    return this.line.places.size() === 0 && this.line.archive === undefined;
  }

  /** Whether the next call of `advance` opens an input. Even that can block, as it does for a FIFO. */
  isAboutToOpen(): boolean {
    return this.alone !== undefined && this.counting === undefined && this.engine.isIdle();
  }

  /**
   * With `wantsSize`, a file whose size is unknown is asked for it while it is open. Returns true each time that it
   * shares a batch of jobs with the other threads, which is often enough for the caller to look at the clock.
   */
  add(input: Input, wantsSize: boolean): boolean {
    const { engine } = this;
    if (
      !this.run.settings.opensFoundFiles &&
      input.origin === "directory" &&
      this.addUnopened(input, wantsSize)
    )
      return false;
    const isNamedAsArchive = engine.entersArchives && hasArchiveEnding(input.name);
    const isReady = !isSettled(input) && this.jobs.canOpenBesideJobs(input);
    // If that fails, it is tried again on its own.
    const fd = isNamedAsArchive && isReady ? this.jobs.openBesideJobs(input) : NO_FILE;
    if (fd < 0) return this.append(new Place(input), isReady && !isNamedAsArchive, wantsSize);
    this.line.archive = new Archive(this.run, input, fd);
    return false;
  }

  /**
   * Goes on for a moment, and returns whether that has only moved an input along. `isDraining` says that no more
   * are coming for now.
   */
  advance(isDraining: boolean): boolean {
    const { engine, line, alone } = this;
    const { archive, places } = line;
    if (archive !== undefined && this.hasPlaceForEntry(archive)) return this.addEntry(archive);
    const place = places.at(0);
    const { input } = place;
    line.bytesFreed = place.mark;
    if (alone !== undefined) return this.advanceAlone(place, alone);
    if (!place.hasJob) {
      if (place.archive !== undefined && input.origin !== "entry") return this.leave(place.archive);
      if (isSettled(input)) return this.deliver(place, input, 0);
      return this.goAlone(input, this.binaries.flagsFor(input));
    }
    const isStalled = isDraining || places.taken < line.barrier;
    // Files of unknown size can turn out to deserve more threads.
    if (isStalled || (this.isAfterLarge && archive !== undefined)) engine.share();
    if (place.tally === undefined) {
      this.stepsOnOldest++;
      if (
        this.stepsOnOldest > STEPS_OF_A_LONG_JOB ||
        (isStalled && engine.host.queue.threadsUsed() > 1)
      )
        engine.offerHelp();
      engine.work();
    }
    const { tally } = place;
    if (tally === undefined) return false;
    this.stepsOnOldest = 0;
    if (needsAnotherTry(input, tally)) return this.goAlone(input, this.binaries.flagsFor(input));
    engine.recordMethodOf(tally, this.jobs.start);
    return this.deliver(place, input, tally);
  }

  /** Finishes the queued jobs, so that they leave no file open. It delivers nothing, so a walk may call it. */
  finishReading(): void {
    while (!this.engine.isIdle()) this.engine.work();
  }

  /** How many inputs have been added. This and the next are not for a run with archives. */
  added(): number {
    return this.line.places.added;
  }

  undelivered(): Input[] {
    const { places } = this.line;
    const inputs: Input[] = [];
    for (let index = 0; index < places.size(); index++) inputs.push(places.at(index).input);
    return inputs;
  }

  /** For --file-count alone, which needs only to know that a file is there. Returns false if that is in doubt. */
  private addUnopened(input: Input, wantsSize: boolean): boolean {
    if (input.info.kind !== "file" || input.miss !== undefined) return false;
    const place = new Place(input);
    const unread = this.unread ?? emptyTally();
    this.unread = unread;
    place.hasJob = true;
    place.tally = unread;
    if (wantsSize && isUnsized(input))
      place.tally = {
        ...(unread as Tally),
        statedSize: this.engine.host.files.stat(input.name).size,
      };
    this.line.places.add(place);
    return true;
  }

  private hasPlaceForEntry(archive: Archive): boolean {
    // Slow storage must be read in order, so the next header waits for a large read that comes before it.
    if (this.isAfterLarge && this.line.places.size() > 0 && this.engine.pacer.wantsOrder())
      return false;
    return this.line.hasPlace(archive.content.filled);
  }

  private addEntry(archive: Archive): boolean {
    const { line } = this;
    const { content, state } = archive;
    const filled = content.filled;
    const input = state.isDone ? undefined : archive.next();
    if (archive.awaitsUnpacker) line.barrier = Math.max(line.barrier, line.layersEnd);
    if (input === undefined && !state.isDone) return false;
    const place = new Place(input ?? archive.input);
    place.archive = archive;
    place.mark = content.filled - content.available();
    if (input !== undefined) {
      const canQueue =
        input.refusal === "" && !isSettled(input) && (input.entry as Entry).isWithinReach();
      return !this.append(place, canQueue, false) && content.filled === filled;
    }
    place.mark += line.bytesHeld;
    line.places.add(place);
    line.archive = undefined;
    line.bytesHeld += Math.max(archive.content.filled, archive.content.chunk.length);
    if (this.outerLines.length > 0) line.barrier = line.places.added;
    if (archive.needsFile) this.openArchives++;
    else archive.close();
    this.engine.share();
    return false;
  }

  private leave(archive: Archive): boolean {
    if (archive.needsFile) {
      this.openArchives--;
      archive.close();
    }
    this.receiver.leftArchive(archive.input, archive.finish());
    this.line.places.dropOldest();
    this.line = this.outerLines.pop() ?? this.line;
    return true;
  }

  /** For the oldest input, which is being counted on its own. */
  private enter(archive: Archive): void {
    this.alone = undefined;
    this.counting = undefined;
    this.line.places.dropOldest();
    this.outerLines.push(this.line);
    this.line = new Line();
    this.line.archive = archive;
  }

  private append(place: Place, canQueue: boolean, wantsSize: boolean): boolean {
    const { line } = this;
    const { input } = place;
    place.mark += line.bytesHeld;
    place.hasJob = canQueue && this.jobs.isWorthQueueing(input);
    line.places.add(place);
    if (place.hasJob) this.queue(place, wantsSize);
    else if (!isSettled(input)) line.barrier = line.places.added;
    if (this.unsharedWork < WORK_TO_SHARE) return false;
    this.unsharedWork = 0;
    this.engine.share();
    return true;
  }

  private queue(place: Place, wantsSize: boolean): void {
    const { jobs, line } = this;
    const { input } = place;
    const layerFlags = jobs.layerFlags(input);
    const job = jobs.jobFor(input, this.binaries.flagsFor(input) + layerFlags, wantsSize);
    const work = jobs.workIn(input);
    // A repeat that is binary is counted after all, as a named file.
    if (layerFlags !== 0 || isRepeat(input)) line.layersEnd = line.places.added;
    this.isAfterLarge = job.get(JobField.SIZE_CLASS) === LARGE_FILE;
    this.engine.submit(job, work, place);
    this.unsharedWork += work;
  }

  private goAlone(input: Input, flags: number): boolean {
    const { line } = this;
    if (input.refusal !== "") return this.deliver(line.places.at(0), input, 0);
    this.alone = input;
    this.aloneFlags = flags | this.jobs.layerFlags(input);
    line.barrier = Math.max(line.barrier, line.places.taken + 1);
    this.engine.share();
    return false;
  }

  private advanceAlone(place: Place, input: Input): boolean {
    const { engine, counting, aloneFlags } = this;
    const { archive, tally: first } = place;
    const isLayered = first !== undefined && holdsLayer(input, first);
    if (counting !== undefined) {
      const tally = counting();
      if (tally !== undefined) return this.deliver(place, input, tally);
    } else if (!engine.isIdle()) {
      // The queued files must be closed first, since they may hold the last descriptors.
      engine.work();
    } else if (archive !== undefined) {
      this.counting = countEntryAlone(
        engine,
        archive.content,
        input.entry as Entry,
        aloneFlags,
        isLayered,
      );
    } else {
      const fd = openInput(engine.host, input);
      if (fd < 0) return this.deliver(place, input, -fd);
      this.receiver.reading(input, fd);
      this.counting = countAlone(this.run, input, fd, aloneFlags, isLayered, (found) =>
        this.enter(found),
      );
    }
    return false;
  }

  /** `result` is the input's tally; or the errno that kept it from being opened, or zero if it was not tried. */
  private deliver(place: Place, input: Input, result: Tally | number): boolean {
    const { archive } = place;
    const isSkipped = typeof result !== "number" && result.next === Next.SKIP;
    this.alone = undefined;
    this.counting = undefined;
    if (this.binaries.isCountedAnyway(input, isSkipped))
      return this.goAlone({ ...input, origin: "operand" }, 0);
    let size = 0;
    if (isRepeat(input)) {
      // Its walk gives its row.
    } else if (input.miss !== undefined) {
      this.receiver.missed(input, input.miss);
    } else if (typeof result === "number") {
      this.receiver.failed(input, result);
    } else {
      this.receiver.counted(
        input,
        archive === undefined ? result : archive.verified(input.entry as Entry, result),
      );
      size = result.statedSize;
    }
    this.receiver.finished(place.input, size);
    this.line.places.dropOldest();
    return true;
  }
}
