// Counts one large compressed file on several threads, as ranges of its members.
//
// A range cannot know how the one before it ends, so it guesses three things: where its first member
// starts, that this is not inside a UTF-16 unit, and that the stream's settings have not changed. The
// merge checks each guess. A range that guessed wrong is done again, alone, from where the last one ended.

import type { Job, MemberRange } from "../kernel/job-fields.ts";
import * as Failure from "../kernel/protocol/failure.ts";
import * as Mode from "../kernel/protocol/mode.ts";
import { TO_END } from "../kernel/protocol/position.ts";
import { NOT_STORED } from "../kernel/protocol/storage.ts";
import { isSummarySound, mayGoBetterAlone, merge, type Tally } from "../kernel/tally.ts";
import { unitSize } from "../text/encodings.ts";
import { item } from "../text/item.ts";
import { type Engine, JobList } from "./engine.ts";
import { mostAhead, rangeSize } from "./range-sizes.ts";
import { ReadAhead } from "./read-ahead.ts";

/** What has been read ahead must stay in the page cache until its turn, so it is limited. */
const BYTES_READ_AHEAD_PER_THREAD = 24 * 1024 * 1024;

function isSameGuess(left: MemberRange, right: MemberRange): boolean {
  return (
    left.format === right.format &&
    left.streamSetting === right.streamSetting &&
    left.misalignment === right.misalignment &&
    left.isFirst === right.isFirst
  );
}

export class Members {
  private readonly engine: Engine;
  private readonly fd: number;
  private readonly mode: number;
  /** The offset at which the input starts. */
  private readonly origin: number;
  private readonly size: number;
  private readonly threads: number;
  private readonly readAhead: ReadAhead;
  private readonly list = new JobList();
  /** The ranges that are not merged yet. */
  private readonly jobs: Job[] = [];
  /** All that is merged so far. An xz head only looks at the start, and then it covers no stored bytes. */
  private total: Tally;
  /** The offset up to which ranges have been added. */
  private added: number;

  /** `mode` is that of the head's job. */
  constructor(engine: Engine, fd: number, mode: number, head: Tally, origin: number, size: number) {
    this.engine = engine;
    this.fd = fd;
    this.mode = mode;
    this.origin = origin;
    this.size = size;
    this.threads = engine.threadsFor(size - origin);
    this.readAhead = new ReadAhead(engine, fd);
    this.total = head;
    this.added = origin;
  }

  count(): Tally {
    const { engine, jobs } = this;
    while (!this.total.isFinal) {
      const boundary = this.origin + this.total.stored;
      this.addRanges(boundary);
      if (jobs.length === 0) {
        this.extend(boundary, this.redo(boundary, TO_END, false), TO_END);
        continue;
      }
      const { to, members } = item(jobs.splice(0, 1), 0);
      const tally = engine.next(this.list);
      // One long member can span a whole range.
      if (to <= boundary) continue;
      const isRight =
        tally.firstBoundary === boundary &&
        isSameGuess(members, this.jobFrom(boundary, to).members) &&
        !mayGoBetterAlone(tally);
      this.extend(boundary, isRight ? tally : this.redo(boundary, to, false), to);
    }
    // The file is about to be closed, so the ranges past its end must stop reading it.
    engine.emptyQueue();
    return this.total;
  }

  /** The job for a range, as it must be read if it comes straight after all that is merged. */
  private jobFrom(from: number, to: number): Job {
    const { engine, total } = this;
    const isFirst = from === this.origin;
    const job = isFirst
      ? engine.jobFor("", this.fd, this.mode, from, to)
      : engine.rangeFor(this.fd, total, from, to);
    const unit = unitSize(total.mode & Mode.ENCODING);
    job.mode |= Mode.UNPACK;
    job.members = {
      format: isFirst ? 0 : total.unpackedFormat,
      streamSetting: isFirst ? 0 : total.streamSetting,
      misalignment: isFirst ? 0 : (unit - (total.bytes % unit)) % unit,
      isSummaryWrong: false,
      isFirst,
    };
    return job;
  }

  private addRanges(boundary: number): void {
    const { engine, size, threads, readAhead } = this;
    this.added = Math.max(this.added, boundary);
    const end = readAhead.isNeeded() ? boundary + BYTES_READ_AHEAD_PER_THREAD * threads : size;
    while (this.jobs.length < mostAhead(threads) && this.added < Math.min(end, size)) {
      // These ranges are longer than those of plain text, since each also unpacks the start of the next.
      const length = rangeSize(size - this.added, 2 * threads);
      const job = this.jobFrom(this.added, this.added + length);
      job.members.misalignment = 0;
      if (readAhead.isNeeded()) {
        // The other threads work on the ranges so far while this one is fetched.
        engine.share(size - this.added);
        // A range that is now in memory need not wait for a turn.
        if (readAhead.cover(boundary, this.added + length)) job.sizeClass = NOT_STORED;
      }
      engine.add(this.list, job, length);
      this.jobs.push(job);
      this.added += length;
    }
    engine.share(size - this.added);
  }

  private redo(boundary: number, to: number, isSummaryWrong: boolean): Tally {
    const job = this.jobFrom(boundary, to);
    job.members.isSummaryWrong = isSummaryWrong;
    return this.engine.runAlone(job);
  }

  /** Merges the next range. If a stream ends in it with a wrong summary, it is first redone, to stop there. */
  private extend(boundary: number, next: Tally, to: number): void {
    const { total } = this;
    const tally = isSummarySound(total.summary, next.summary)
      ? next
      : this.redo(boundary, to, true);
    if (boundary === this.origin) {
      this.total = tally;
    } else if (tally.firstBoundary === boundary) {
      this.total = merge(total, tally);
    } else {
      // The member that started there has gone, so the file has changed or cannot be read.
      total.isFinal = true;
      total.error = tally.error || Failure.CUT_OFF;
    }
  }
}
