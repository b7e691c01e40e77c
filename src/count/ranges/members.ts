// The ranges of a compressed file that has members. Each guesses three things: where its first member starts, that
// this is not inside a UTF-16 unit, and that the stream's settings have not changed.

import type { Job } from "../../jobs/job.ts";
import { merge, type Tally } from "../../jobs/tally.ts";
import * as Format from "../../kernel/protocol/format.ts";
import * as JobField from "../../kernel/protocol/job-field.ts";
import * as Role from "../../kernel/protocol/role.ts";
import * as Status from "../../kernel/protocol/status.ts";
import { lengthToHold } from "../sources/content.ts";
import { type Range, Ranges } from "./ranges.ts";
import { misalignmentAfter, mostAhead, rangeSize } from "./sizes.ts";

// These keep what is read ahead to about 12 MB for each thread. A job runs on into the next range.
const LONGEST_READ_AHEAD = 2 * 1024 * 1024;
const OVERRUN = 1024 * 1024;
const READ_AHEAD_PER_THREAD = 3;

export class MemberRanges extends Ranges {
  protected guess(): void {
    const { ranges } = this;
    const { engine, size, content } = this.input;
    const threads = this.threads();
    const isAhead = engine.pacer.readsAhead();
    const most = isAhead ? READ_AHEAD_PER_THREAD * threads : mostAhead(threads);
    this.planned = Math.max(this.planned, this.boundary());
    while (ranges.length < most && this.planned < size && !this.holdsEnough(threads)) {
      // These ranges are longer than those of plain text, since each also unpacks the start of the next.
      const share = rangeSize(size - this.planned, 2 * threads);
      const longest =
        content === undefined
          ? share
          : Math.min(
              share,
              lengthToHold(this.total, this.total.unpackedFormat === Format.XZ ? 0.5 : 0.3),
            );
      if (isAhead) this.plan(this.planned + Math.min(longest, LONGEST_READ_AHEAD), OVERRUN);
      else this.plan(this.planned + longest, 0);
    }
    for (const range of ranges) {
      if (range.awaited > 0) return;
      if (range.count === undefined)
        range.count = this.submit(range, this.jobFor(range.from, range.to));
    }
  }

  protected isGuessRight(range: Range, job: Job, tally: Tally): boolean {
    const wanted = this.sureJob(range);
    return (
      tally.firstBoundary === this.boundary() &&
      job.get(JobField.STREAM_SETTING) === wanted.get(JobField.STREAM_SETTING) &&
      job.get(JobField.MISALIGNMENT) === wanted.get(JobField.MISALIGNMENT)
    );
  }

  protected sureJob(range: Range): Job {
    const job = this.jobFor(this.boundary(), range.to);
    if (job.get(JobField.ROLE) === Role.MEMBERS)
      job.set(JobField.MISALIGNMENT, misalignmentAfter(this.total.bytes, this.total.mode));
    return job;
  }

  protected extend(job: Job, tally: Tally): void {
    if (job.get(JobField.ROLE) === Role.FIRST_MEMBERS) {
      this.total = tally;
    } else if (tally.firstBoundary === this.boundary()) {
      this.total = merge(this.total, tally);
    } else {
      // The member that started there has gone, so the file has changed or cannot be read.
      const status = tally.status === Status.OK ? Status.CUT_OFF : tally.status;
      this.total = { ...this.total, status, detail: tally.detail };
    }
  }

  /** Content takes memory until it is read. A range that has turned out to have none takes no thread either. */
  private holdsEnough(threads: number): boolean {
    if (this.input.content === undefined) return false;
    let running = 0;
    let finished = 0;
    for (const { slices } of this.ranges) {
      const tally = slices?.tally;
      if (tally === undefined) running++;
      else if (tally.bytes > 0) finished++;
    }
    // A spare range keeps the threads busy between two slices, but for xz it would cost a whole block's memory.
    return (
      running + finished > threads ||
      (running >= threads && this.total.unpackedFormat === Format.XZ)
    );
  }

  /** An xz head only looks at the start, and covers no stored bytes. The first range then takes its place. */
  private jobFor(from: number, to: number): Job {
    const { engine, section, origin } = this.input;
    if (from === origin) return engine.jobFor(section, Role.FIRST_MEMBERS, 0, from, to);
    return engine.rangeFor(section, Role.MEMBERS, this.total, from, to);
  }
}
