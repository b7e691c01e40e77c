// Counts what follows the head of a large file on several threads, as ranges.
//
// A range cannot know how the one before it ends, so its job starts from a guess. The ranges are merged in order,
// and each guess is then checked. A range that guessed wrong is done again, alone, from where the last one ended.
// So the result is always that of one unbroken read. Each way of splitting supplies the guess and the check.
//
// The ranges of a compressed tar are not counted. Each is a sliced job, whose content waits until it is the oldest.
// It is checked after each slice, and only then hands that content over.
//
// While storage is slow, threads that read a compressed file out of order would each wait for it. So the main thread
// reads ahead, once and in order, and each job carries its bytes. The page cache would not do: some mounts bypass it.

import { ByteReader } from "../../inputs/archive/byte-reader.ts";
import { Section } from "../../inputs/section.ts";
import { isSummarySound } from "../../jobs/digests.ts";
import { type Job, NO_BYTES } from "../../jobs/job.ts";
import { hasRest, merge, type Tally } from "../../jobs/tally.ts";
import * as Flag from "../../kernel/protocol/flag.ts";
import * as JobField from "../../kernel/protocol/job-field.ts";
import * as Mode from "../../kernel/protocol/mode.ts";
import { TO_END } from "../../kernel/protocol/position.ts";
import * as Role from "../../kernel/protocol/role.ts";
import * as Status from "../../kernel/protocol/status.ts";
import { UNTIMED } from "../../kernel/protocol/storage.ts";
import { item } from "../../text/item.ts";
import { type Engine, Ticket } from "../engine.ts";
import { type Content, mostUnreadOf, outputSizeOf } from "../sources/content.ts";
import { SlicedJob } from "../sources/sliced-job.ts";
import type { Start } from "./gzip-starts.ts";

/** A file, or a part of one, whose head has been counted. */
export interface SplitInput {
  engine: Engine;
  section: Section;
  /** The offsets at which it starts and ends. */
  origin: number;
  size: number;
  /** What its content is handed to, if that is not to be counted. */
  content: Content | undefined;
}

/** A job for a range. If the range is dropped, the job is still finished, and ignored. */
export class Attempt extends Ticket {
  readonly job: Job;

  constructor(job: Job) {
    super();
    this.job = job;
  }
}

export class Range {
  readonly from: number;
  /** TO_END for the last. */
  readonly to: number;
  count: Attempt | undefined = undefined;
  /** If its content is handed over, this runs the job of `count`. */
  slices: SlicedJob | undefined = undefined;
  isRedone = false;
  /** Its guess has been found right. */
  isChecked = false;
  /** How many bytes are to be read ahead for it before it has a job; and then those bytes. */
  awaited = 0;
  bytes: Buffer = NO_BYTES;
  // These are for gzip.ts: the start that its count was given, and the one after it that its scout hints at.
  isScouted = false;
  scout: Attempt | undefined = undefined;
  start: Start | undefined = undefined;
  hint: Start | undefined = undefined;

  constructor(from: number, to: number) {
    this.from = from;
    this.to = to;
  }

  /** One long member or block can span a whole range. */
  endsBefore(offset: number): boolean {
    return this.to !== TO_END && this.to <= offset;
  }
}

export abstract class Ranges {
  /** The input's, once that is whole and none of its jobs is under way. */
  tally: Tally | undefined = undefined;

  protected readonly input: SplitInput;
  /** Those that have been planned, and are not merged yet. */
  protected readonly ranges: Range[] = [];
  /** The offset up to which they have been planned. */
  protected planned = 0;
  /** All that is merged so far. */
  protected total: Tally;

  private readonly mostThreads: number;
  private reader: ByteReader;
  private submitted = 0;
  /** The last that went in the queue, which is the last to come out. */
  private lastQueued: Attempt | undefined = undefined;
  /** The engine's `news` when there was last nothing to do. */
  private newsSeen = -1;

  constructor(input: SplitInput, head: Tally, threads: number) {
    this.input = input;
    this.total = head;
    this.mostThreads = threads;
    this.reader = new ByteReader(input.engine.host, new Section(input.section.fd), input.size);
  }

  /** Plans more ranges, and submits the jobs that can be guessed at by now. */
  protected abstract guess(): void;
  /** These two are for the range that comes straight after all that is merged. */
  protected abstract isGuessRight(range: Range, job: Job, tally: Tally): boolean;
  protected abstract sureJob(range: Range): Job;

  /** Goes on for a moment, and returns whether it has got any further. It never waits for a job. */
  advance(): boolean {
    const { engine, content } = this.input;
    if (!hasRest(this.total)) {
      if (this.lastQueued !== undefined && this.lastQueued.tally === undefined) return false;
      this.tally = this.total;
      return true;
    }
    if (content === undefined && this.newsSeen === engine.news) return false;
    if (
      this.mergeOldest() ||
      (content !== undefined && this.advanceSlices(content)) ||
      this.addJobs()
    )
      return true;
    this.newsSeen = engine.news;
    return false;
  }

  /** Whether the next content is being worked on in the queue. */
  isQueued(): boolean {
    const { ranges } = this;
    const slices = ranges.length === 0 ? undefined : item(ranges, 0).slices;
    return !this.input.engine.isIdle() && (slices === undefined || slices.isQueued());
  }

  /** Waits for its jobs that are under way, and frees their kernels. */
  close(): void {
    const { lastQueued } = this;
    while (lastQueued !== undefined && lastQueued.tally === undefined) this.input.engine.work();
    for (const { slices } of this.ranges) slices?.close();
  }

  /** How many threads to plan for. Where there are several streams to unpack, each needs fewer. */
  protected threads(): number {
    const { engine, content } = this.input;
    const streams = content === undefined ? 1 : Math.max(engine.streams, 1);
    return Math.max(Math.floor(this.mostThreads / streams), 1);
  }

  /** The offset at which the next range must start. */
  protected boundary(): number {
    return this.input.origin + this.total.stored;
  }

  protected extend(_job: Job, tally: Tally): void {
    this.total = merge(this.total, tally);
  }

  /** `overrun` is how far past its end to read ahead for it, or zero if it is not read ahead. */
  protected plan(to: number, overrun: number): Range {
    const { size } = this.input;
    const range = new Range(this.planned, to);
    if (overrun > 0)
      range.awaited = (to === TO_END ? size : Math.min(to + overrun, size)) - range.from;
    this.ranges.push(range);
    this.planned = to;
    return range;
  }

  protected submit(range: Range, job: Job): Attempt {
    const attempt = new Attempt(job);
    this.submitted++;
    if (range.bytes.length > 0) {
      job.carried = range.bytes.subarray(job.get(JobField.FROM) - range.from);
      job.set(JobField.SIZE_CLASS, UNTIMED);
    }
    const { engine, content } = this.input;
    if (content !== undefined && job.get(JobField.ROLE) !== Role.SCOUT) {
      job.ask(Flag.PASS_ON);
      job.set(JobField.MODE, this.total.mode | Mode.UNPACK);
      const slices = new SlicedJob(engine, job);
      slices.mostUnread = mostUnreadOf(this.total.unpackedFormat);
      slices.outputSize = outputSizeOf(this.total.unpackedFormat);
      slices.threads = this.mostThreads;
      range.slices?.close();
      range.slices = slices;
      slices.advance(content.isFirst, false);
    } else {
      if (range.isRedone) engine.submitAlone(job, attempt);
      else engine.submit(job, 0, attempt);
      this.lastQueued = attempt;
    }
    return attempt;
  }

  private advanceSlices({ isFirst }: Content): boolean {
    let hasMoved = false;
    for (const { slices } of this.ranges)
      if (slices?.advance(isFirst, false) === true) hasMoved = true;
    return hasMoved;
  }

  /** Each of these three returns whether it has got any further. */
  private addJobs(): boolean {
    const { ranges } = this;
    const { engine } = this.input;
    if (ranges.length > 0 && item(ranges, 0).isRedone) return false;
    const before = this.submitted;
    this.guess();
    if (ranges.length === 0) {
      // The file may have grown, so one last job reads on until it ends.
      this.redo(this.plan(TO_END, 0), 0);
    } else if (this.submitted > before) {
      engine.shareAmong(this.mostThreads);
    } else {
      return this.readAhead();
    }
    return true;
  }

  /** It makes one read at most. If that fails, the jobs read for themselves, and meet the failure. */
  private readAhead(): boolean {
    const { reader } = this;
    const { engine } = this.input;
    const { pacer } = engine;
    const range = this.ranges.find((each) => each.awaited > 0);
    if (range === undefined) return false;
    reader.moveToward(range.from);
    if (reader.available() < range.awaited && !reader.hasEnded && pacer.readsAhead()) {
      pacer.readAhead(reader, range.awaited);
      engine.longSteps++;
    } else {
      range.bytes = reader.peek(range.awaited);
      range.awaited = 0;
    }
    return true;
  }

  private mergeOldest(): boolean {
    const { ranges, total } = this;
    const { content } = this.input;
    if (ranges.length === 0) return false;
    const range = item(ranges, 0);
    if (!range.endsBefore(this.boundary())) {
      const { count, slices } = range;
      if (
        slices !== undefined &&
        content?.isWaitingFor(slices) === true &&
        slices.advance(content.isFirst, true)
      )
        return true;
      const tally = slices === undefined ? count?.tally : slices.latest;
      if (count === undefined || tally === undefined) return false;
      const { job } = count;
      if (tally.status === Status.NO_MEMORY) this.dropReadAhead();
      if (
        !range.isRedone &&
        (tally.status === Status.NO_MEMORY ||
          !(range.isChecked || this.isGuessRight(range, job, tally)))
      ) {
        this.redo(range, 0);
        return true;
      }
      range.isChecked = true;
      // If a stream ends in it with a wrong summary, the count must stop there.
      const isSound = isSummarySound(total.summary, tally.summary, total.unpackedFormat);
      if (!isSound && (job.get(JobField.FLAGS) & Flag.WRONG_SUMMARY) === 0) {
        this.redo(range, Flag.WRONG_SUMMARY);
        return true;
      }
      if (slices !== undefined && content !== undefined) {
        // A head that has only looked at the start covers nothing.
        const hasTaken = content.takeFrom(slices, total.stored === 0 ? 0 : total.bytes);
        if (slices.tally === undefined || slices.content.size > 0) return hasTaken;
      }
      this.extend(job, tally);
    }
    range.slices?.close();
    ranges.splice(0, 1);
    return true;
  }

  private redo(range: Range, flags: number): void {
    const job = this.sureJob(range);
    job.ask(flags);
    range.isRedone = true;
    range.count = this.submit(range, job);
  }

  /** One thread would have had that memory for its job. */
  private dropReadAhead(): void {
    const { engine, section, size } = this.input;
    this.reader = new ByteReader(engine.host, new Section(section.fd), size);
    for (const range of this.ranges) range.bytes = NO_BYTES;
  }
}
