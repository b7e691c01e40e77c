// Counts one large gzip file on several threads, as ranges of its blocks.
//
// A range can be counted only once its start is known, which takes all that comes before it. So most ranges
// are first unpacked by a scout, which needs no start; src/kernel/job/blocks.ts says how. Its result turns the
// start of that range into a hint at the start of the next. The merge keeps a range only if the one before it
// really ended at the start that it was given, so a scout cannot cause a wrong count.
//
// The ranges come in rounds. Each has a lead, which is longer and has no scout, and then a scouted range for
// each other thread. While one thread counts a lead, each of the others counts a range of the round before and
// scouts one of the round after.

import type { Stretch } from "../inputs/stretch.ts";
import { isSummarySound } from "../kernel/digests.ts";
import { type Job, NOT_A_MEMBER_RANGE } from "../kernel/job-fields.ts";
import { INPUT_SIZE } from "../kernel/protocol/limits.ts";
import * as Mode from "../kernel/protocol/mode.ts";
import { TO_END } from "../kernel/protocol/position.ts";
import * as Task from "../kernel/protocol/task.ts";
import { merge, type Tally } from "../kernel/tally.ts";
import { item } from "../text/item.ts";
import type { Engine } from "./engine.ts";
import { hintedStart, isSameStart, type Start, startAfter } from "./gzip-starts.ts";
import { misalignmentAfter } from "./range-sizes.ts";
import { ReadAhead } from "./read-ahead.ts";

/** The bounds on a scouted range, in stored bytes. */
export interface RangeLengths {
  least: number;
  most: number;
}

/** Below the least, the search for a block would take much of a scout's time. */
export const USUAL_LENGTHS: RangeLengths = { least: 192 * 1024, most: 4 * 1024 * 1024 };

/**
 * A lead is this share of what each other thread does meanwhile, which is to count one range and scout another.
 * One that runs late keeps them all waiting, so the more they are, the shorter it is.
 */
function leadShare(threads: number): number {
  return 0.7 + 0.5 / threads;
}

/** Where scouts find nothing, each lead is this many times as long as the last, so that they cost ever less. */
const LEAD_GROWTH = 4;

/** The buffer holds three rounds, and the end of the last one's last block. */
const READ_AHEAD_PER_THREAD = 10 * INPUT_SIZE;
const LONGEST_RANGE_READ_AHEAD = 2 * INPUT_SIZE;

class Range {
  readonly from: number;
  /** TO_END for the last. */
  readonly to: number;
  readonly isScouted: boolean;
  scout: Attempt | undefined = undefined;
  count: Attempt | undefined = undefined;
  /** Task flags for its count. */
  task = 0;

  constructor(from: number, to: number, isScouted: boolean) {
    this.from = from;
    this.to = to;
    this.isScouted = isScouted;
  }

  /** One long block can span a whole range. */
  endsBefore(start: Start): boolean {
    return this.to !== TO_END && 8 * this.to <= start.bit;
  }
}

/** A job for a range. A count that has been dropped is still finished, and ignored. */
class Attempt {
  tally: Tally | undefined = undefined;
  /** The start that a count was given, until that is known to be right. */
  hint: Start | undefined = undefined;
}

export class GzipRanges {
  private readonly engine: Engine;
  private readonly stretch: Stretch;
  private readonly size: number;
  private readonly lengths: RangeLengths;
  private readonly threads: number;
  private readonly readAhead: ReadAhead;
  /** Those that have been planned, and are not merged yet. */
  private readonly ranges: Range[] = [];
  /** One for each job in the queue. */
  private readonly queued: Attempt[] = [];
  /** All that is merged so far, and the start that follows it. */
  private total: Tally;
  private sure: Start;
  /** How many of the ranges have been given their start; and that of the next one, if it is known yet. */
  private started = 0;
  private nextStart: Start | undefined;
  /** The offset up to which ranges have been planned. */
  private planned = 0;
  /** That of the scouted ranges in the last round that was planned. */
  private lastLength = 0;
  private leadFactor = 1;

  /** `head` is the tally up to a block. */
  constructor(engine: Engine, stretch: Stretch, head: Tally, size: number, lengths: RangeLengths) {
    const wanted = engine.threadsForGzip(size - head.edges.lastBit / 8);
    this.engine = engine;
    this.stretch = stretch;
    this.size = size;
    this.lengths = lengths;
    // A scout is only a waste without a thread to run it.
    this.threads = Math.min(wanted, engine.host.queue.share(wanted));
    this.readAhead = new ReadAhead(engine, stretch, this.threads, READ_AHEAD_PER_THREAD);
    this.total = head;
    this.sure = startAfter(head);
    this.nextStart = this.sure;
  }

  advance(): Tally | undefined {
    const { engine, ranges } = this;
    if (this.total.isFinal && engine.pending === 0) {
      this.readAhead.close();
      return this.total;
    }
    if (!this.total.isFinal) {
      if (this.mergeOldest()) return undefined;
      this.plan();
      const before = engine.pending;
      this.addCounts();
      this.addScouts();
      if (engine.pending > before) {
        engine.host.queue.share(this.threads);
        return undefined;
      }
      if (ranges.length > 0 && this.readAhead.readMore(item(ranges, 0).from)) return undefined;
    }
    const tally = engine.pending > 0 ? engine.poll() : undefined;
    if (tally !== undefined) item(this.queued.splice(0, 1), 0).tally = tally;
    return undefined;
  }

  /** Plans rounds until there are two whose ranges have not been started. */
  private plan(): void {
    const { ranges, readAhead, threads, size, lengths } = this;
    if (this.planned === TO_END) return;
    if (threads > 1 && readAhead.wantsToSwitch()) {
      if (ranges.length > 0 || this.engine.pending > 0) return;
      readAhead.switchOver();
    }
    if (ranges.length === 0) this.planned = Math.floor(this.sure.bit / 8);
    while (this.planned !== TO_END && ranges.length - this.started < 2 * threads - 1) {
      // Ranges shrink toward the end, so that the threads finish together.
      const share = Math.floor((size - this.planned) / (3 * (threads + 1)));
      const most = readAhead.isOn()
        ? Math.min(lengths.most, LONGEST_RANGE_READ_AHEAD)
        : lengths.most;
      const length = Math.max(Math.min(share, most), lengths.least);
      const meanwhile = length + (ranges.length === 0 ? 0 : Math.min(this.lastLength, most));
      const lead = Math.floor(
        leadShare(threads) * meanwhile * (readAhead.isOn() ? 1 : this.leadFactor),
      );
      this.lastLength = length;
      this.planRange(threads === 1 ? size : lead, false);
      for (let other = 1; other < threads && this.planned !== TO_END; other++)
        this.planRange(length, true);
    }
  }

  private planRange(length: number, isScouted: boolean): void {
    const from = this.planned;
    const isLast = from + length + this.lengths.least / 2 >= this.size;
    this.planned = isLast ? TO_END : from + length;
    this.ranges.push(new Range(from, this.planned, isScouted && !isLast));
  }

  private isReadAhead({ from, to }: Range): boolean {
    const end = to === TO_END ? this.size : to;
    return this.readAhead.covers(Math.min(end, from + 2 * LONGEST_RANGE_READ_AHEAD) + INPUT_SIZE);
  }

  private addScouts(): void {
    const { ranges } = this;
    for (let index = this.started; index < ranges.length; index++) {
      const range = item(ranges, index);
      if (!range.isScouted || range.scout !== undefined) continue;
      if (!this.isReadAhead(range)) return;
      const job = this.jobFor(range.from, range.to, Task.SCOUT);
      job.mode = Mode.UNPACK;
      range.scout = this.add(job);
    }
  }

  /** Counts each range whose start is known or hinted. The lead is the last of them, but must run first. */
  private addCounts(): void {
    const { ranges } = this;
    const ready: Range[] = [];
    const starts: Start[] = [];
    while (this.started < ranges.length) {
      const start = this.nextStart;
      const range = item(ranges, this.started);
      if (start === undefined) break;
      if (!range.endsBefore(start)) {
        const scouted = range.scout?.tally;
        if (range.isScouted ? scouted === undefined : !this.isReadAhead(range)) break;
        this.nextStart = scouted === undefined ? undefined : this.follow(start, scouted);
        ready.push(range);
        starts.push(start);
      }
      this.started++;
    }
    for (let index = ready.length - 1; index >= 0; index--)
      this.addCount(item(ready, index), item(starts, index));
  }

  private follow(start: Start, scouted: Tally): Start | undefined {
    const isOfUse = scouted.edges.firstBit === start.bit;
    this.leadFactor = isOfUse ? 1 : LEAD_GROWTH * this.leadFactor;
    return isOfUse ? hintedStart(start, scouted, this.engine.host.queue) : undefined;
  }

  private addCount(range: Range, start: Start): void {
    const job = this.jobFor(Math.floor(start.bit / 8), range.to, range.task);
    const { members } = job;
    members.firstBit = start.bit % 8;
    members.memberSize = start.memberSize;
    members.streamSetting = start.streamSetting;
    members.misalignment = misalignmentAfter(start.content, job.mode);
    members.window = start.window;
    const attempt = this.add(job);
    attempt.hint = start;
    range.count = attempt;
  }

  private jobFor(from: number, to: number, task: number): Job {
    const job = this.engine.rangeFor(this.stretch, this.total, from, to);
    job.mode |= Mode.UNPACK;
    job.task |= Task.BY_BLOCKS | task;
    job.members = { ...NOT_A_MEMBER_RANGE, format: this.total.unpackedFormat };
    this.readAhead.offerTo(job);
    return job;
  }

  private add(job: Job): Attempt {
    const attempt = new Attempt();
    this.engine.add(job, 0);
    this.queued.push(attempt);
    return attempt;
  }

  /** Returns whether it has got any further. */
  private mergeOldest(): boolean {
    const { ranges, total, sure } = this;
    if (this.started === 0) this.nextStart = sure;
    if (ranges.length === 0) return false;
    const range = item(ranges, 0);
    if (range.endsBefore(sure)) return this.dropOldest();
    if (this.started === 0) return false;
    const { count } = range;
    if (count === undefined) return this.startAgain();
    const { hint, tally } = count;
    if (hint !== undefined && !isSameStart(hint, sure)) return this.startAgain();
    count.hint = undefined;
    if (tally === undefined) return false;
    if (range.task === 0 && !isSummarySound(total.summary, tally.summary, total.unpackedFormat)) {
      // It must stop at the member that has failed its checksum.
      range.task = Task.WRONG_SUMMARY;
      return this.startAgain();
    }
    this.total = merge(total, tally);
    this.sure = startAfter(this.total);
    return this.dropOldest();
  }

  private dropOldest(): boolean {
    this.ranges.splice(0, 1);
    this.started = Math.max(this.started - 1, 0);
    return true;
  }

  /** Drops every count that is under way, since each may rest on the one wrong hint. */
  private startAgain(): boolean {
    for (const range of this.ranges) range.count = undefined;
    this.started = 0;
    return true;
  }
}
