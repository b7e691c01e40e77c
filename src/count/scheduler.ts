// Counts a sequence of inputs and delivers them in order. Runs of small regular files are batched,
// so that threads can share them; anything else is counted on its own when its turn comes.
// While other threads count one batch, this one delivers the last and gathers the next.

import { type Job, PATH_MAX } from "../host/host.ts";
import { closeInput, type Input, isStdin, openInput } from "../inputs/input.ts";
import { workFor } from "../inputs/work.ts";
import type { Tally } from "../kernel/tally.ts";
import type { Engine } from "./engine.ts";
import { countOpenInput, fromSize, isPlainSize, needsOnlySize } from "./one-input.ts";
import { Pace } from "./pace.ts";
import { SPLIT_SIZE } from "./ranges.ts";

export interface Receiver {
  /** The tally may carry a read error. */
  counted: (input: Input, tally: Tally) => void;
  /** The input could not be opened; `error` is zero if it was refused. */
  failed: (input: Input, error: number) => void;
  /** An input is about to be read on its own. */
  reading: (input: Input, fd: number) => void;
}

/** Keeps a round short even when its files are at the larger end. */
const BATCH_WORK = 256 * 1024 * 1024;

export class Scheduler {
  private readonly engine: Engine;
  private readonly receiver: Receiver;
  private readonly isBySize: boolean;
  private readonly pace = new Pace();
  private batch: Input[] = [];
  private jobs: Job[] = [];
  private batchWork = 0;
  private running: Input[] = [];
  private startedAt = 0;

  constructor(engine: Engine, receiver: Receiver) {
    this.engine = engine;
    this.receiver = receiver;
    this.isBySize = needsOnlySize(engine.mode);
  }

  add(input: Input): void {
    if (!this.canBatch(input)) {
      this.deliverAll();
      this.countAlone(input);
      return;
    }
    this.batch.push(input);
    const job = this.jobFor(input);
    this.jobs.push(job);
    this.batchWork += workFor(job.to);
    if (this.batch.length >= this.pace.jobs || this.batchWork >= BATCH_WORK) this.advance();
  }

  /** Delivers every input added so far. */
  deliverAll(): void {
    while (this.batch.length > 0 || this.running.length > 0) this.advance();
  }

  /** Finishes the running batch, starts the gathered one, and delivers the finished one. */
  private advance(): void {
    const inputs = this.running;
    this.running = [];
    if (inputs.length === 0) {
      this.startBatch();
      return;
    }
    const tallies = this.engine.finish();
    this.pace.adjust(inputs.length, this.startedAt);
    // Delivering a failure counts that input again, for which the kernel must be free.
    const hasFailure = tallies.some((tally) => tally.error !== 0);
    if (!hasFailure) this.startBatch();
    this.deliver(inputs, tallies);
    if (hasFailure) this.startBatch();
  }

  private startBatch(): void {
    if (this.batch.length === 0) return;
    if (!this.isBySize) this.engine.used("pread");
    this.running = this.batch;
    this.startedAt = Date.now();
    this.engine.start(this.jobs, this.batchWork);
    this.batch = [];
    this.jobs = [];
    this.batchWork = 0;
  }

  private deliver(inputs: Input[], tallies: Tally[]): void {
    let bytes = 0;
    let index = 0;
    for (const input of inputs) {
      const tally = tallies[index];
      index++;
      // Alone, it may succeed (descriptors were short, or it cannot seek) or say how it fails.
      if (tally === undefined || tally.error !== 0) {
        this.countAlone(input);
      } else {
        bytes += tally.bytes;
        this.receiver.counted(
          input,
          this.isBySize ? fromSize(this.engine, input.info.size) : tally,
        );
      }
    }
    this.engine.watcher.pausing();
    this.engine.watcher.advanced(bytes);
  }

  private canBatch(input: Input): boolean {
    const { kind, size } = input.info;
    if (kind !== "file" || input.name.length >= PATH_MAX || isStdin(input)) return false;
    return this.isBySize ? isPlainSize(size) : size < SPLIT_SIZE;
  }

  /** Where the size will do, the job reads nothing: it only shows that the file can be opened. */
  private jobFor(input: Input): Job {
    const { mode } = this.engine;
    const to = this.isBySize ? 0 : input.info.size;
    return { path: input.name, fd: -1, mode, from: 0, to, context: 0, isLast: !this.isBySize };
  }

  private countAlone(input: Input): void {
    if (input.refusal !== "") {
      this.receiver.failed(input, 0);
      return;
    }
    const { host, watcher } = this.engine;
    // Even opening can block, as a FIFO does.
    watcher.pausing();
    const fd = openInput(host, input);
    if (fd < 0) {
      this.receiver.failed(input, -fd);
      return;
    }
    this.receiver.reading(input, fd);
    const tally = countOpenInput(this.engine, fd, host.files.statOpen(fd), isStdin(input));
    closeInput(host, input, fd);
    this.receiver.counted(input, tally);
  }
}
