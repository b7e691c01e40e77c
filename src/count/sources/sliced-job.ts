// A job that the program lends buffers to: an output to fill with content, or input that it is fed, or both.
//
// It has a kernel of its own, and pauses when it needs another buffer. Each run up to a pause is a slice. Slices go in
// the queue where other threads can take them, and otherwise run on this thread when their bytes are needed.

import { CHUNK_SIZE } from "../../inputs/archive/byte-reader.ts";
import { ALL, type ByteSource } from "../../inputs/archive/byte-source.ts";
import { type Job, NO_BYTES, NO_KERNEL } from "../../jobs/job.ts";
import { emptyTally, type Tally } from "../../jobs/tally.ts";
import * as Flag from "../../kernel/protocol/flag.ts";
import * as JobField from "../../kernel/protocol/job-field.ts";
import { INPUT_SIZE } from "../../kernel/protocol/limits.ts";
import * as Next from "../../kernel/protocol/next.ts";
import * as Status from "../../kernel/protocol/status.ts";
import { UNTIMED } from "../../kernel/protocol/storage.ts";
import { type Engine, Ticket } from "../engine.ts";
import { Pieces } from "./pieces.ts";

/** Its `tally` is the last slice's, once the job has ended. */
export class SlicedJob extends Ticket {
  readonly job: Job;
  /** The tally of its latest slice. */
  latest: Tally | undefined = undefined;
  /** Its content. This starts afresh if the job does. */
  content = new Pieces();
  /** No slice is queued while this much of that is unread. */
  mostUnread = 2 * CHUNK_SIZE;
  /** That of the buffer that each slice is lent. */
  outputSize = CHUNK_SIZE;
  /** What it is fed, if its input cannot be read by position. */
  source: ByteSource | undefined = undefined;
  /** With more than one, its slices are queued. That is only for a job that needs no window, or can start again. */
  threads = 1;
  /** If it is not zero, the job is first tried in one go, in any thread's kernel, with an output of this size. */
  wholeRoom = 0;
  /** What its first slice adds to the work of the run. */
  work = 0;
  /** Its content has not fitted in `wholeRoom`. It queues no slice until its owner has allowed for that, and cleared this. */
  hasOverflowed = false;

  private readonly engine: Engine;
  private readonly flags: number;
  private readonly sizeClass: number;
  private readonly firstCarried: Buffer;
  /** That of the slice that is in the queue. */
  private queued: Ticket | undefined = undefined;
  private queuedAt = 0;
  private fed = 0;
  /** If so, it may have more to give before it needs to be fed. */
  private hasJustGiven = false;

  constructor(engine: Engine, job: Job) {
    super();
    this.engine = engine;
    this.job = job;
    this.flags = job.get(JobField.FLAGS);
    this.sizeClass = job.get(JobField.SIZE_CLASS);
    this.firstCarried = job.carried;
  }

  /** What the engine's `jobsDone` will be once it is done, if it is in the queue as one whole job; otherwise zero. */
  doneAfter(): number {
    return this.queued === undefined ? 0 : this.queuedAt;
  }

  isQueued(): boolean {
    return this.queued !== undefined;
  }

  /**
   * Takes in a slice that is done, or starts the next. Returns whether it has done either. `isFirst` is as for a byte
   * source. Only if it `isNeeded` now does it run a slice itself, or wait for its source.
   */
  advance(isFirst: boolean, isNeeded: boolean): boolean {
    const { engine, queued, source } = this;
    if (queued !== undefined) return queued.tally !== undefined && this.endSlice(queued.tally);
    if (this.tally !== undefined) return false;
    if (!isNeeded) {
      if (
        this.threads === 1 ||
        this.hasOverflowed ||
        this.content.size >= this.mostUnread ||
        !engine.hasRoom()
      )
        return false;
      // Slow storage must be read in order.
      const readsFile = (this.flags & Flag.ONLY_CARRIED) === 0;
      if (readsFile && !isFirst && this.wholeRoom === 0 && engine.pacer.wantsOrder()) return false;
      if (source !== undefined && this.job.carried.length === 0 && !source.has(1, isFirst))
        return false;
    }
    this.startSlice();
    return true;
  }

  /** It first waits for a slice that is under way, since that has the buffers. */
  close(): void {
    const { engine, job, queued } = this;
    while (queued !== undefined && queued.tally === undefined) engine.work();
    this.queued = undefined;
    if (job.kernel !== NO_KERNEL) engine.host.kernels.close(job.kernel);
    if (job.kernel !== NO_KERNEL && this.threads === 1) engine.spareOutput = job.output;
    job.kernel = NO_KERNEL;
    job.output = NO_BYTES;
  }

  private startSlice(): void {
    const { engine, job } = this;
    const { kernels } = engine.host;
    const isWhole = this.wholeRoom > 0;
    this.hasOverflowed = false;
    if (!isWhole && job.kernel === NO_KERNEL) job.kernel = kernels.open();
    if (!isWhole && job.kernel === NO_KERNEL) {
      this.endSlice({ ...emptyTally(), status: Status.NO_MEMORY });
      return;
    }
    const isQueued = this.threads > 1 && (isWhole || kernels.canBeQueued);
    const pausing = this.latest === undefined ? Flag.PAUSES : Flag.PAUSES | Flag.RESUME;
    job.set(JobField.FLAGS, this.flags | (isWhole ? 0 : pausing) | (isQueued ? 0 : Flag.ALONE));
    job.set(JobField.SIZE_CLASS, isQueued ? this.sizeClass : UNTIMED);
    this.lendBuffers();
    engine.longSteps++;
    const { work } = this;
    this.work = 0;
    if (!isQueued) {
      engine.addWork(work);
      this.endSlice(kernels.run(job));
      return;
    }
    const ticket = new Ticket();
    this.queued = ticket;
    engine.submit(job, work, ticket);
    this.queuedAt = isWhole ? engine.jobsAdded() : 0;
    if (!isWhole) engine.hurry();
    engine.shareAmong(this.threads);
  }

  private lendBuffers(): void {
    const { job, source } = this;
    if (
      source !== undefined &&
      job.carried.length === 0 &&
      !(source.mayStall && this.hasJustGiven)
    ) {
      job.carried = source.take(ALL);
      this.fed += job.carried.length;
      job.set(JobField.FED_UP_TO, job.carried.length === 0 ? 0 : this.fed);
    }
    if ((this.flags & Flag.PASS_ON) === 0) return;
    if (this.wholeRoom === 0 && job.output.length < INPUT_SIZE)
      job.output =
        this.threads > 1
          ? this.engine.host.unzeroed(this.outputSize)
          : this.engine.takeOutput(this.outputSize);
    // What comes from a pipe is passed on as soon as there is any, since the next read may stall.
    job.room = source?.mayStall === true ? INPUT_SIZE : this.wholeRoom || job.output.length;
    job.set(JobField.ROOM, job.room);
  }

  private endSlice(tally: Tally): boolean {
    const { job, latest } = this;
    this.queued = undefined;
    if (tally.status === Status.NO_MEMORY && this.threads > 1 && this.source === undefined)
      return this.startAgain();
    const given = Math.max(tally.bytes - (latest?.bytes ?? 0), 0);
    if ((this.flags & Flag.PASS_ON) !== 0) {
      this.content.add(job.output.subarray(0, given));
      job.output = job.output.subarray(given);
    }
    job.carried = job.carried.subarray(Math.max(tally.stored - (latest?.stored ?? 0), 0));
    this.latest = tally;
    this.hasJustGiven = given > 0;
    if (tally.next === Next.PAUSED) return true;
    this.tally = tally;
    this.close();
    return true;
  }

  /** Its output was too small, or it has had no memory beside other jobs. In the second case it waits until it is needed. */
  private startAgain(): boolean {
    const { job } = this;
    this.close();
    this.hasOverflowed = this.wholeRoom > 0 && this.engine.host.kernels.canBeQueued;
    if (!this.hasOverflowed) this.threads = 1;
    this.wholeRoom = 0;
    this.latest = undefined;
    this.content = new Pieces();
    job.carried = this.firstCarried;
    return true;
  }
}
