// A round of jobs in shared memory. The main thread never returns to its event loop, so messages
// cannot be used; and as it takes jobs too, a worker that is late or never starts holds up nothing.

import { FIELD_COUNT, FIELD_ERROR, MAX_JOBS } from "../../kernel/protocol.ts";
import { EIO } from "../errors.ts";
import { type Job, PATH_MAX } from "../host.ts";
import type { WasmKernel } from "./wasm-kernel.ts";

const UNCLAIMED = 0;
const UNFINISHED = 1;
const POSTED = 2;
const WORKERS_READY = 3;
const CONTROL_BYTES = 16;

const JOB_NUMBERS = 8;
const JOBS_BYTES = MAX_JOBS * JOB_NUMBERS * 8;
const RESULTS_BYTES = MAX_JOBS * FIELD_COUNT * 8;
const PATHS_START = CONTROL_BYTES + JOBS_BYTES + RESULTS_BYTES;

export class JobBoard {
  readonly memory: SharedArrayBuffer;
  private readonly control: Int32Array;
  private readonly jobs: Float64Array;
  private readonly results: Float64Array;
  private readonly paths: Buffer;

  constructor(memory = new SharedArrayBuffer(PATHS_START + MAX_JOBS * PATH_MAX)) {
    this.memory = memory;
    this.control = new Int32Array(memory, 0, CONTROL_BYTES / 4);
    this.jobs = new Float64Array(memory, CONTROL_BYTES, JOBS_BYTES / 8);
    this.results = new Float64Array(memory, CONTROL_BYTES + JOBS_BYTES, RESULTS_BYTES / 8);
    this.paths = Buffer.from(memory, PATHS_START);
  }

  post(jobs: Job[]): void {
    let pathEnd = 0;
    jobs.forEach(({ path, fd, mode, from, to, context, isLast }, index) => {
      const pathStart = pathEnd;
      pathEnd += this.paths.write(path, pathStart, "latin1");
      const numbers = [pathStart, pathEnd, fd, mode, from, to, context, Number(isLast)];
      this.jobs.set(numbers, index * JOB_NUMBERS);
    });
    Atomics.store(this.control, POSTED, jobs.length);
    Atomics.store(this.control, UNFINISHED, jobs.length);
    Atomics.store(this.control, UNCLAIMED, jobs.length);
    Atomics.notify(this.control, UNCLAIMED);
  }

  /** The main thread's side: returns once every job is done. */
  finish(kernel: WasmKernel): void {
    this.drain(kernel);
    for (let left = this.load(UNFINISHED); left > 0; left = this.load(UNFINISHED)) {
      Atomics.wait(this.control, UNFINISHED, left);
    }
  }

  /** A worker's side. */
  serve(kernel: WasmKernel): never {
    Atomics.add(this.control, WORKERS_READY, 1);
    while (true) {
      Atomics.wait(this.control, UNCLAIMED, 0);
      this.drain(kernel);
    }
  }

  workersReady(): number {
    return this.load(WORKERS_READY);
  }

  result(job: number, field: number): number {
    return this.results[job * FIELD_COUNT + field] ?? 0;
  }

  private load(cell: number): number {
    return Atomics.load(this.control, cell);
  }

  private drain(kernel: WasmKernel): void {
    for (let left = this.load(UNCLAIMED); left > 0; left = this.load(UNCLAIMED)) {
      // POSTED is read after the claim, when the round can no longer change.
      const isClaimed = Atomics.compareExchange(this.control, UNCLAIMED, left, left - 1) === left;
      if (isClaimed) this.runClaimed(kernel, this.load(POSTED) - left);
    }
  }

  private runClaimed(kernel: WasmKernel, index: number): void {
    const results = this.results.subarray(index * FIELD_COUNT, (index + 1) * FIELD_COUNT);
    // Should this thread die, the job reads as failed and the main thread does it again.
    results.fill(0)[FIELD_ERROR] = EIO;
    try {
      kernel.runJob(this.jobAt(index));
      results.set(kernel.result);
    } finally {
      if (Atomics.sub(this.control, UNFINISHED, 1) === 1) Atomics.notify(this.control, UNFINISHED);
    }
  }

  private jobAt(index: number): Job {
    const number = (offset: number): number => this.jobs[index * JOB_NUMBERS + offset] ?? 0;
    return {
      path: this.paths.toString("latin1", number(0), number(1)),
      fd: number(2),
      mode: number(3),
      from: number(4),
      to: number(5),
      context: number(6),
      isLast: number(7) === 1,
    };
  }
}
