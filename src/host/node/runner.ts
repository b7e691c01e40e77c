// Takes one thread's jobs from opening the file to the result, timing them and keeping to the pace.

import { type Job, writeJob } from "../../kernel/job-fields.ts";
import * as Failure from "../../kernel/protocol/failure.ts";
import * as Field from "../../kernel/protocol/field.ts";
import * as JobField from "../../kernel/protocol/job-field.ts";
import { LARGE_SIZE } from "../../kernel/protocol/limits.ts";
import * as Mode from "../../kernel/protocol/mode.ts";
import {
  LARGE_FILE,
  NOT_STORED,
  REPORT_NANOSECONDS,
  SMALL_FILE,
  SMALL_SIZE,
  UNSIZED_FILE,
  WARY_FILES,
} from "../../kernel/protocol/storage.ts";
import * as Timing from "../../kernel/protocol/timing.ts";
import { Meter, microsecondsNow } from "./meter.ts";
import type { PaceBoard } from "./pace-board.ts";
import { close, open, statOpen } from "./system.ts";
import { type KernelPlan, WasmKernel } from "./wasm-kernel.ts";

/** The main thread has progress to draw and the pace to set. */
const LONGEST_MAIN_WAIT_MS = 5;

/** A job in the form that passes between threads: what the runner needs, and the kernel's fields. */
export interface PostedJob {
  path: string;
  fd: number;
  sizeClass: number;
  fields: ArrayLike<number>;
}

export function postedJob(job: Job): PostedJob {
  const fields: number[] = Array(JobField.COUNT).fill(0);
  writeJob(job, (index, value) => {
    fields[index] = value;
  });
  return { path: job.path, fd: job.fd, sizeClass: job.sizeClass, fields };
}

export class Runner {
  readonly kernel: WasmKernel;

  /** The main thread is number zero. */
  private readonly thread: number;
  /** Without it nothing is timed. */
  private readonly board: PaceBoard | undefined;
  private readonly meter = new Meter();
  private readonly timings = new Float64Array(Timing.COUNT);
  private filesSinceStall = 0;

  // Of the job in hand:
  private job!: PostedJob;
  private number = 0;
  private sizeClass = NOT_STORED;
  private fd = -1;
  private bytesRead = 0;
  private hasBegun = false;
  private isInLine = false;
  /** It has not had to wait for a turn since its last step. */
  private isReadingLarge = false;
  /** In the step in hand. */
  private wait = 0;

  constructor(plan: KernelPlan, thread: number, board: PaceBoard | undefined) {
    this.kernel = new WasmKernel(plan, (bytes) => this.afterRead(bytes));
    this.thread = thread;
    this.board = board;
  }

  take(job: PostedJob, number: number): void {
    this.job = job;
    this.number = number;
    this.sizeClass = this.board === undefined ? NOT_STORED : job.sizeClass;
    this.hasBegun = false;
    this.isReadingLarge = false;
    this.filesSinceStall++;
  }

  /** Does about one read's worth. Returns false once the job is done, with its counts in the kernel's `result`. */
  advance(): boolean {
    // A file that is known to be large is not even opened before its turn.
    if (!this.hasBegun && this.sizeClass !== LARGE_FILE) this.begin();
    this.wait = 0;
    const hasMore = this.sizeClass === LARGE_FILE ? this.stepLarge() : this.stepSmall();
    this.report();
    if (!hasMore) this.finish();
    return hasMore;
  }

  /** Also for a job that is cut short, so that no other thread waits for it for ever. */
  leaveLine(): void {
    if (this.isInLine) this.board?.leaveLine(this.thread);
    this.isInLine = false;
  }

  private begin(): void {
    const { job, sizeClass } = this;
    this.hasBegun = true;
    this.bytesRead = 0;
    if (sizeClass === SMALL_FILE || sizeClass === UNSIZED_FILE) this.meter.startCall();
    this.fd = job.path === "" ? job.fd : open(job.path);
    const isWary = this.filesSinceStall <= WARY_FILES;
    if (sizeClass === UNSIZED_FILE && isWary && this.fd >= 0) this.learnSizeFirst();
    this.kernel.start(job.fields, this.fd);
  }

  /**
   * A file that is better counted in ranges is left before any of it is read. The kernel would leave
   * it only after its first reads, and slow storage would then have to start it twice.
   */
  private learnSizeFirst(): void {
    const size = this.learnSize();
    const mode = this.job.fields[JobField.MODE] ?? 0;
    const isPlain = (mode & (Mode.LEAVE_LARGE | Mode.UNPACK)) === Mode.LEAVE_LARGE;
    if (size < LARGE_SIZE || !isPlain) return;
    close(this.fd);
    this.fd = -Failure.LEFT_LARGE;
    this.sizeClass = NOT_STORED;
    this.meter.started = 0;
  }

  private learnSize(): number {
    const { size } = statOpen(this.fd);
    this.sizeClass = size > SMALL_SIZE ? LARGE_FILE : SMALL_FILE;
    return size;
  }

  private stepSmall(): boolean {
    const hasMore = this.kernel.step();
    // The step read nothing if the open failed, or if the size was all that was wanted.
    this.afterRead(0);
    if (this.sizeClass === UNSIZED_FILE && this.bytesRead > SMALL_SIZE) this.sizeClass = LARGE_FILE;
    return hasMore;
  }

  private stepLarge(): boolean {
    const { meter, thread } = this;
    const board = this.board as PaceBoard;
    if (!this.isInLine) board.joinLine(thread, this.number);
    this.isInLine = true;
    if (!board.awaitTurn(thread, thread === 0 ? LONGEST_MAIN_WAIT_MS : Number.POSITIVE_INFINITY)) {
      this.isReadingLarge = false;
      return true;
    }
    if (!this.hasBegun) this.begin();
    if (!this.isReadingLarge) meter.forgetSleeps();
    this.isReadingLarge = true;
    // A step reads first, if at all, so the read's timing can start with the step's.
    meter.startCall();
    const { started } = meter;
    const hasMore = this.kernel.step();
    meter.started = 0;
    this.add(Timing.LARGE_WORK, microsecondsNow() - started - this.wait);
    return hasMore;
  }

  /** Small files are timed only for --debug, since a worker is too costly to start for a wait. */
  private afterRead(bytes: number): void {
    this.bytesRead += bytes;
    if (this.meter.started === 0) return;
    this.wait = this.meter.endCall(bytes);
    if (this.wait === 0) return;
    this.filesSinceStall = 0;
    if (this.sizeClass === UNSIZED_FILE) this.learnSize();
    this.add(this.sizeClass === LARGE_FILE ? Timing.LARGE_WAIT : Timing.SMALL_WAIT, this.wait);
  }

  private add(timing: number, microseconds: number): void {
    this.timings[timing] = (this.timings[timing] ?? 0) + microseconds;
  }

  /** Passes on the timings, if they could change the pace. */
  private report(): void {
    const { board, timings } = this;
    const hasWorked = 1000 * (timings[Timing.LARGE_WORK] ?? 0) >= REPORT_NANOSECONDS;
    if (this.wait === 0 && !(hasWorked && board?.isInOrder())) return;
    board?.report(timings);
    timings.fill(0);
  }

  private finish(): void {
    if (this.fd < 0) this.kernel.result()[Field.ERROR] = -this.fd;
    else if (this.job.path !== "") close(this.fd);
    this.leaveLine();
  }
}
