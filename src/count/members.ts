// Counts one large compressed file as ranges of its members, on several threads. Each range takes
// what looks like a seam for its start, that to be at a whole unit, and its stream to be like the last
// one known. One that was wrong is done again, alone, from where the last ended.

import type { Job } from "../host/host.ts";
import {
  CUT_OFF,
  LEFT_LARGE,
  MODE_ENCODING,
  MODE_UNPACK,
  NOT_STORED,
  PACKING_BROKEN_CHAIN,
  PACKING_FIRST_RANGE,
  PACKING_MISALIGNED_BYTE,
  PACKING_MISALIGNMENT,
  TO_END,
} from "../kernel/protocol.ts";
import { isChainSound, merge, type Tally } from "../kernel/tally.ts";
import { unitSize } from "../text/encodings.ts";
import { item } from "../text/item.ts";
import type { Engine } from "./engine.ts";
import { mostAhead, rangeSize } from "./range-sizes.ts";
import { ReadAhead } from "./read-ahead.ts";

/** What has been read ahead must stay in the page cache until its turn, so it is limited. */
const BYTES_READ_AHEAD_PER_THREAD = 24 * 1024 * 1024;

export class Members {
  private readonly engine: Engine;
  private readonly fd: number;
  private readonly mode: number;
  private readonly origin: number;
  private readonly size: number;
  private readonly threads: number;
  private readonly readAhead: ReadAhead;
  /** Until it has stored bytes, it is of a head that only looked at the start. */
  private total: Tally;
  private added: number;
  /** The ranges that are not merged yet, and those of their tallies that were taken out of turn. */
  private readonly jobs: Job[] = [];
  private readonly early: Tally[] = [];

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
    const { engine, jobs, early } = this;
    while (!this.total.isFinal) {
      const seam = this.origin + this.total.stored;
      this.addRanges(seam);
      if (jobs.length === 0) {
        this.extend(seam, this.redo(seam, TO_END, 0), TO_END);
        continue;
      }
      const { to, packing } = item(jobs.splice(0, 1), 0);
      const tally = early.length > 0 ? item(early.splice(0, 1), 0) : engine.next();
      if (to <= seam) continue;
      const isRight = tally.firstSeam === seam && packing === this.jobFrom(seam, to).packing;
      this.extend(seam, isRight && tally.error !== LEFT_LARGE ? tally : this.redo(seam, to, 0), to);
    }
    while (engine.pending > 0) engine.next();
    return this.total;
  }

  /** As the range must be read if it comes next. */
  private jobFrom(from: number, to: number): Job {
    const { engine, total } = this;
    const isFirst = from === this.origin;
    const job = isFirst
      ? engine.jobFor("", this.fd, this.mode, from, to)
      : engine.rangeFor(this.fd, total, from, to);
    const unit = unitSize(total.mode & MODE_ENCODING);
    const misalignment = (unit - (total.bytes % unit)) % unit;
    job.mode |= MODE_UNPACK;
    job.packing = isFirst
      ? PACKING_FIRST_RANGE
      : total.packing + misalignment * PACKING_MISALIGNED_BYTE;
    return job;
  }

  private addRanges(seam: number): void {
    const { engine, size, threads, readAhead } = this;
    this.added = Math.max(this.added, seam);
    const end = readAhead.isNeeded() ? seam + BYTES_READ_AHEAD_PER_THREAD * threads : size;
    while (this.jobs.length < mostAhead(threads) && this.added < Math.min(end, size)) {
      // They are fewer than for plain text, since each unpacks the start of the next one's first member.
      const length = rangeSize(size - this.added, 2 * threads);
      const job = this.jobFrom(this.added, this.added + length);
      job.packing -= job.packing & PACKING_MISALIGNMENT;
      if (readAhead.isNeeded()) {
        // The other threads work on the ranges so far while this one is fetched.
        engine.share(size - this.added);
        // A range that is now in memory need not wait for a turn.
        if (readAhead.cover(seam, this.added + length)) job.sizeClass = NOT_STORED;
      }
      engine.add(job, length);
      this.jobs.push(job);
      this.added += length;
    }
    engine.share(size - this.added);
  }

  private redo(seam: number, to: number, flags: number): Tally {
    const { engine } = this;
    while (engine.pending > 0) this.early.push(engine.next());
    const job = this.jobFrom(seam, to);
    job.packing += flags;
    return engine.run(job);
  }

  private extend(seam: number, next: Tally, to: number): void {
    const { total } = this;
    const tally = isChainSound(total.chain, next.chain)
      ? next
      : this.redo(seam, to, PACKING_BROKEN_CHAIN);
    if (seam === this.origin) {
      this.total = tally;
    } else if (tally.firstSeam === seam) {
      this.total = merge(total, tally);
    } else {
      // The seam that was there has gone, so the file has changed or cannot be read.
      total.isFinal = true;
      total.error = tally.error || CUT_OFF;
    }
  }
}
