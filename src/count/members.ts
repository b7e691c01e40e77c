// Counts one large compressed file on several threads, as ranges of its members.
//
// A range cannot know how the one before it ends, so it guesses three things: where its first member
// starts, that this is not inside a UTF-16 unit, and that the stream's settings have not changed. The
// merge checks each guess. A range that guessed wrong is done again, alone, from where the last one ended.

import type { Stretch } from "../inputs/stretch.ts";
import { isSummarySound } from "../kernel/digests.ts";
import { type Job, type MemberRange, NOT_A_MEMBER_RANGE } from "../kernel/job-fields.ts";
import * as Mode from "../kernel/protocol/mode.ts";
import { TO_END } from "../kernel/protocol/position.ts";
import * as Status from "../kernel/protocol/status.ts";
import { READ_AHEAD_PER_THREAD } from "../kernel/protocol/storage.ts";
import * as Task from "../kernel/protocol/task.ts";
import { mayGoBetterAlone, merge, type Tally } from "../kernel/tally.ts";
import { item } from "../text/item.ts";
import type { Engine } from "./engine.ts";
import { misalignmentAfter, mostAhead, rangeSize } from "./range-sizes.ts";
import { ReadAhead } from "./read-ahead.ts";

function isSameGuess(left: MemberRange, right: MemberRange): boolean {
  return (
    left.format === right.format &&
    left.streamSetting === right.streamSetting &&
    left.misalignment === right.misalignment
  );
}

export class Members {
  private readonly engine: Engine;
  private readonly stretch: Stretch;
  /** That of the head's job. */
  private readonly task: number;
  /** The offset at which the input starts. */
  private readonly origin: number;
  private readonly size: number;
  private readonly threads: number;
  private readonly readAhead: ReadAhead;
  /** The ranges that are not merged yet, and the tallies of the first of those. */
  private readonly jobs: Job[] = [];
  private readonly tallies: Tally[] = [];
  /** A job that must be done before any of those, alone. It waits for the queue to empty. */
  private redo: Job | undefined = undefined;
  private isRedoing = false;
  /** All that is merged so far. An xz head only looks at the start, and then it covers no stored bytes. */
  private total: Tally;
  /** The offset up to which ranges have been added. */
  private added: number;

  constructor(
    engine: Engine,
    stretch: Stretch,
    task: number,
    head: Tally,
    origin: number,
    size: number,
  ) {
    this.engine = engine;
    this.stretch = stretch;
    this.task = task;
    this.origin = origin;
    this.size = size;
    this.threads = engine.threadsFor(size - origin);
    this.readAhead = new ReadAhead(engine, stretch, this.threads, READ_AHEAD_PER_THREAD);
    this.total = head;
    this.added = origin;
  }

  advance(): Tally | undefined {
    const { engine, jobs, tallies, redo } = this;
    if (engine.pending > 0 && (redo !== undefined || this.total.isFinal)) {
      this.poll();
    } else if (this.total.isFinal) {
      this.readAhead.close();
      return this.total;
    } else if (redo !== undefined) {
      this.isRedoing = true;
      engine.addAlone(redo);
    } else if (tallies.length > 0) {
      this.judge(item(jobs.splice(0, 1), 0), item(tallies.splice(0, 1), 0));
    } else if (!this.addRanges()) {
      if (jobs.length > 0) this.poll();
      else this.redo = this.jobFrom(this.boundary(), TO_END);
    }
    return undefined;
  }

  /** The offset at which the next range must start. */
  private boundary(): number {
    return this.origin + this.total.stored;
  }

  private poll(): void {
    const { redo } = this;
    const tally = this.engine.poll();
    if (tally === undefined) return;
    if (this.isRedoing && redo !== undefined) this.extend(redo, tally);
    else this.tallies.push(tally);
  }

  /** The job for a range, as it must be read if it comes straight after all that is merged. */
  private jobFrom(from: number, to: number): Job {
    const { engine, total } = this;
    const isFirst = from === this.origin;
    const job = isFirst
      ? engine.jobFor(this.stretch, this.task | Task.FIRST_RANGE, from, to)
      : engine.rangeFor(this.stretch, total, from, to);
    job.mode |= Mode.UNPACK;
    job.members = {
      ...NOT_A_MEMBER_RANGE,
      format: isFirst ? 0 : total.unpackedFormat,
      streamSetting: isFirst ? 0 : total.streamSetting,
      misalignment: isFirst ? 0 : misalignmentAfter(total.bytes, total.mode),
    };
    this.readAhead.offerTo(job);
    return job;
  }

  /** Fills the queue. Returns true if it has read ahead instead, and so should be called again. */
  private addRanges(): boolean {
    const { engine, size, threads, readAhead, jobs } = this;
    this.added = Math.max(this.added, this.boundary());
    if (this.added < size && readAhead.wantsToSwitch()) {
      if (jobs.length > 0) return false;
      readAhead.switchOver();
    }
    const before = jobs.length;
    while (jobs.length < mostAhead(threads) && this.added < size) {
      // These ranges are longer than those of plain text, since each also unpacks the start of the next.
      const longest = rangeSize(size - this.added, 2 * threads);
      const length = readAhead.isOn() ? Math.min(longest, READ_AHEAD_PER_THREAD / 4) : longest;
      // It runs into the start of the next range.
      if (!readAhead.covers(this.added + 2 * length)) break;
      const job = this.jobFrom(this.added, this.added + length);
      job.members.misalignment = 0;
      engine.add(job, length);
      jobs.push(job);
      this.added += length;
    }
    if (jobs.length > before) engine.host.queue.share(Math.min(threads, jobs.length + 1));
    return readAhead.readMore(jobs.length > 0 ? item(jobs, 0).from : this.boundary());
  }

  private judge(job: Job, tally: Tally): void {
    const boundary = this.boundary();
    // One long member can span a whole range.
    if (job.to <= boundary) return;
    const wanted = this.jobFrom(boundary, job.to);
    const isRight =
      tally.firstBoundary === boundary &&
      isSameGuess(job.members, wanted.members) &&
      !mayGoBetterAlone(tally);
    if (isRight) this.extend(wanted, tally);
    else this.redo = wanted;
  }

  /** Merges the next range. If a stream ends in it with a wrong summary, it is first redone, to stop there. */
  private extend(job: Job, tally: Tally): void {
    const { total } = this;
    this.isRedoing = false;
    this.redo = undefined;
    if (
      (job.task & Task.WRONG_SUMMARY) === 0 &&
      !isSummarySound(total.summary, tally.summary, total.unpackedFormat)
    ) {
      job.task |= Task.WRONG_SUMMARY;
      this.redo = job;
    } else if (job.from === this.origin) {
      this.total = tally;
    } else if (tally.firstBoundary === job.from) {
      this.total = merge(total, tally);
    } else {
      // The member that started there has gone, so the file has changed or cannot be read.
      total.isFinal = true;
      total.status = tally.status === Status.OK ? Status.CUT_OFF : tally.status;
      total.detail = tally.detail;
    }
  }
}
