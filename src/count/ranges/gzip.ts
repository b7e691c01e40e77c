// The ranges of a gzip file that has no members to split it at. Each starts at one of its blocks.
//
// A range can be counted only once its start is known, which takes all that comes before it. So most ranges
// are first unpacked by a scout, which needs no start; src/kernel/job/blocks.ts says how. Its result turns the
// start of that range into a hint at the start of the next, and that hint is the guess.
//
// The ranges come in rounds. Each has a lead, which is longer and has no scout, and then a scouted range for
// each other thread. While one thread counts a lead, each of the others counts a range of the round before and
// scouts one of the round after.

import type { Job } from "../../jobs/job.ts";
import { merge, type Tally } from "../../jobs/tally.ts";
import * as Flag from "../../kernel/protocol/flag.ts";
import * as JobField from "../../kernel/protocol/job-field.ts";
import { GZIP_WINDOW, INPUT_SIZE } from "../../kernel/protocol/limits.ts";
import * as Mode from "../../kernel/protocol/mode.ts";
import { TO_END } from "../../kernel/protocol/position.ts";
import * as Role from "../../kernel/protocol/role.ts";
import * as Routine from "../../kernel/protocol/routine.ts";
import { lengthToHold } from "../sources/content.ts";
import { hintedStart, isSameStart, type Start, startAfter } from "./gzip-starts.ts";
import { type Range, Ranges, type SplitInput } from "./ranges.ts";
import { misalignmentAfter } from "./sizes.ts";

/**
 * A lead should take as long as another thread needs to count one range and to scout another. This is its length, as
 * a share of those two. All the threads must wait for a lead that ends late, so with more of them it errs on the short side.
 */
function leadShare(threads: number): number {
  return 0.7 + 0.5 / threads;
}

/** Where scouts find nothing, each lead is this many times as long as the last, so that they cost ever less. */
const LEAD_GROWTH = 4;

const LONGEST_READ_AHEAD = 2 * INPUT_SIZE;

export class GzipRanges extends Ranges {
  /** The bounds on a scouted range, in stored bytes. Below the least, searching for a block would take much of a scout's time. */
  least = 192 * 1024;
  most = 4 * 1024 * 1024;

  /** The start that follows all that is merged. */
  private sure: Start;
  /** That of the scouted ranges in the last round that was planned. */
  private lastLength = 0;
  private leadFactor = 1;

  /** `window` is the one that the head left. */
  constructor(input: SplitInput, head: Tally, window: Buffer) {
    super(input, head, input.engine.threadsForGzip(input.size - head.lastBit / 8));
    this.sure = startAfter(head, window);
  }

  protected guess(): void {
    this.planRounds();
    this.addCounts();
    this.addScouts();
  }

  protected isGuessRight({ start }: Range, _job: Job, _tally: Tally): boolean {
    return start !== undefined && isSameStart(start, this.sure);
  }

  protected sureJob(range: Range): Job {
    return this.countFor(range, this.sure);
  }

  protected boundary(): number {
    return Math.floor(this.sure.bit / 8);
  }

  protected extend(job: Job, tally: Tally): void {
    this.total = merge(this.total, tally);
    this.sure = startAfter(this.total, job.window);
  }

  /** Plans rounds until there are two whose ranges have not been started. */
  private planRounds(): void {
    const { ranges } = this;
    const { engine, size, content } = this.input;
    // The main thread cannot both read ahead and read a tar's headers in time, and one thread keeps up with slow storage.
    const threads = content !== undefined && engine.pacer.isHeldUp() ? 1 : this.threads();
    const longest =
      content === undefined ? this.most : Math.min(this.most, lengthToHold(this.total, 0.25));
    // Content that is handed over may get more threads later, once other streams have ended.
    const unshared = content === undefined ? size : 8 * longest;
    const started = ranges.filter((range) => range.count !== undefined).length;
    if (ranges.length === 0) this.planned = this.boundary();
    while (this.planned !== TO_END && ranges.length - started < 2 * threads - 1) {
      const isAhead = threads > 1 && engine.pacer.readsAhead();
      // Ranges shrink toward the end, so that the threads finish together.
      const share = Math.floor((size - this.planned) / (3 * (threads + 1)));
      const most = isAhead ? Math.min(longest, LONGEST_READ_AHEAD) : longest;
      const length = Math.max(Math.min(share, most), this.least);
      const meanwhile = length + (ranges.length === 0 ? 0 : Math.min(this.lastLength, most));
      const lead = Math.floor(leadShare(threads) * meanwhile * (isAhead ? 1 : this.leadFactor));
      this.lastLength = length;
      this.planRange(threads === 1 ? unshared : lead, false, isAhead);
      for (let other = 1; other < threads && this.planned !== TO_END; other++)
        this.planRange(length, true, isAhead);
    }
  }

  private planRange(length: number, isScouted: boolean, isAhead: boolean): void {
    const isLast = this.planned + length + this.least / 2 >= this.input.size;
    const range = this.plan(isLast ? TO_END : this.planned + length, isAhead ? INPUT_SIZE : 0);
    range.isScouted = isScouted && !isLast;
  }

  private addScouts(): void {
    const { engine, section } = this.input;
    for (const range of this.ranges) {
      if (range.awaited > 0) return;
      if (!range.isScouted || range.scout !== undefined) continue;
      const job = engine.rangeFor(section, Role.SCOUT, this.total, range.from, range.to);
      job.ask(Flag.UNSHOWN);
      job.set(JobField.STREAM_SETTING, 0);
      job.set(JobField.MODE, Mode.UNPACK);
      job.window = Buffer.alloc(2 * GZIP_WINDOW);
      range.scout = this.submit(range, job);
    }
  }

  /** Counts each range whose start is known or hinted. The lead is the last of them, but must run first. */
  private addCounts(): void {
    const ready: Range[] = [];
    let start: Start | undefined = this.sure;
    for (const range of this.ranges) {
      if (range.count === undefined) {
        if (start === undefined) break;
        if (range.endsBefore(start.bit / 8)) continue;
        if (range.isScouted ? range.scout?.tally === undefined : range.awaited > 0) break;
        range.start = start;
        range.hint = this.hintAfter(range, start);
        ready.push(range);
      }
      start = range.hint;
    }
    for (const range of ready.reverse())
      range.count = this.submit(range, this.countFor(range, range.start as Start));
  }

  private hintAfter({ scout }: Range, start: Start): Start | undefined {
    const scouted = scout?.tally;
    if (scout === undefined || scouted === undefined) return undefined;
    const isOfUse = scouted.firstBit === start.bit && scouted.lastBit > 0;
    this.leadFactor = isOfUse ? 1 : LEAD_GROWTH * this.leadFactor;
    if (!isOfUse) return undefined;
    const window = Buffer.alloc(GZIP_WINDOW);
    const given = Buffer.concat([scout.job.window, start.window]);
    this.input.engine.host.queue.runRoutine(Routine.FILL_PLACEHOLDERS, given, window);
    return hintedStart(start, scouted, window);
  }

  private countFor(range: Range, start: Start): Job {
    const { engine, section } = this.input;
    const from = Math.floor(start.bit / 8);
    const job = engine.rangeFor(section, Role.BLOCKS, this.total, from, range.to);
    job.set(JobField.FIRST_BIT, start.bit % 8);
    job.set(JobField.MEMBER_SIZE, start.memberSize);
    job.set(JobField.STREAM_SETTING, start.streamSetting);
    job.set(JobField.MISALIGNMENT, misalignmentAfter(start.content, this.total.mode));
    job.window = Buffer.concat([start.window]);
    return job;
  }
}
