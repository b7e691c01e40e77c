// One thread's instance of the kernel, with what src/kernel/system.ts asks of a host.

import { type Job, NO_BYTES, NO_KERNEL } from "../../../jobs/job.ts";
import { type Tally, tallyFrom } from "../../../jobs/tally.ts";
import * as Field from "../../../kernel/protocol/field.ts";
import {
  LARGE_WINDOW,
  LARGEST_DICTIONARY,
  MEMORY_PAGES,
  WASM_PAGE_SIZE,
  WINDOW_OVERHEAD,
} from "../../../kernel/protocol/limits.ts";
import * as Step from "../../../kernel/protocol/step.ts";
import { HELP_ON_OFFER, IS_IN_ORDER, PaceBoard } from "../jobs/pace-board.ts";
import { limitOn } from "../runtime/limits.ts";
import { close, open, read, statOpen } from "../system.ts";
import { ZstdDecoder } from "./zstd.ts";

export interface KernelExports {
  resultAddress: () => number;
  jobAddress: () => number;
  startJob: (isOnExtraThread: boolean) => void;
  step: () => number;
  scratchAddress: () => number;
  runRoutine: (routine: number, length: number) => number;
  inputAddress: () => number;
  begin: (mode: number) => void;
  feed: (length: number) => void;
  forget: () => void;
  end: (isEndOfInput: boolean) => void;
}

export function tallyIn(result: Float64Array): Tally {
  return tallyFrom((field) => result[field] ?? 0);
}

/** What every thread's kernel is made from. */
export interface KernelPlan {
  module: WebAssembly.Module;
  /** As `Queue.prepare` takes them. */
  prefixes: string;
  /** Whether the run has -z. Only then does the kernel get a heap. */
  unpacks: boolean;
}

/**
 * V8 reserves the addresses for a memory's maximum at once. Under a limit on those, room for xz's largest
 * dictionary could be the room that Node or a large zstd window needs.
 */
function largestHeap(): number {
  try {
    return Math.min(Math.max(limitOn("address space") / 8, LARGE_WINDOW), LARGEST_DICTIONARY);
  } catch {
    return LARGEST_DICTIONARY;
  }
}

const lacking = (): number => 0;

export class WasmKernel {
  readonly exports: KernelExports;
  bytesRead = 0;

  /** What the job carries and has not read, and what is left of its output. */
  private carried: Uint8Array = NO_BYTES;
  private output: Uint8Array = NO_BYTES;
  private readonly plan: KernelPlan;
  private readonly pace: PaceBoard;
  private readonly zstd = new ZstdDecoder();
  private readonly space: WebAssembly.Memory;
  private view: Uint8Array;
  private job!: Job;
  private jobNumber = 0;
  /** The descriptor that the job reads; negative if it has none. */
  private fd = -1;

  /** Only the main thread runs jobs alone, and so needs room for the largest windows. */
  constructor(plan: KernelPlan, pace = new PaceBoard(), isWorker = false) {
    const heap = plan.unpacks ? (isWorker ? LARGE_WINDOW : largestHeap()) + WINDOW_OVERHEAD : 0;
    const maximum = MEMORY_PAGES + Math.ceil(heap / WASM_PAGE_SIZE);
    this.plan = plan;
    this.pace = pace;
    this.space = new WebAssembly.Memory({ initial: MEMORY_PAGES, maximum });
    this.view = new Uint8Array(this.space.buffer);
    const imports = { system: this.systemCalls(), env: { memory: this.space } };
    this.exports = new WebAssembly.Instance(plan.module, imports)
      .exports as unknown as KernelExports;
  }

  /** Growing empties every view of it. */
  memory(): Uint8Array {
    if (this.view.length === 0) this.view = new Uint8Array(this.space.buffer);
    return this.view;
  }

  result(): Float64Array {
    return new Float64Array(this.memory().buffer, this.exports.resultAddress(), Field.COUNT);
  }

  start(job: Job, number: number): void {
    this.job = job;
    this.jobNumber = number;
    this.fd = job.fd;
    this.carried = job.carried;
    this.output = job.output;
    this.memory().set(job.fields, this.exports.jobAddress());
    this.exports.startJob(false);
  }

  /** Does about one read's worth, and returns a Step. Once that is DONE, the counts are in `result`. */
  step(): number {
    const step = this.exports.step();
    if (step !== Step.DONE) return step;
    if (this.job.kernel === NO_KERNEL) this.dropJob();
    if (this.job.path !== "" && this.fd >= 0) close(this.fd);
    return step;
  }

  /** Frees what the job has taken besides the kernel's memory. */
  dropJob(): void {
    this.zstd.close();
  }

  runRoutine(routine: number, given: Uint8Array, into: Uint8Array): number {
    const scratch = this.exports.scratchAddress();
    this.memory().set(given, scratch);
    const result = this.exports.runRoutine(routine, given.length);
    if (into.length > 0) into.set(this.memory().subarray(scratch, scratch + into.length));
    return result;
  }

  private systemCalls(): WebAssembly.ModuleImports {
    const { plan, pace } = this;
    return {
      openInput: (): number => {
        if (this.job.path !== "") this.fd = open(this.job.path);
        return Math.min(this.fd, 0);
      },
      readInput: (address: number, length: number, position: number): number =>
        read(this.fd, this.memory(), address, length, position),
      readCarried: (address: number, length: number): number => {
        const got = Math.min(length, this.carried.length);
        if (got === 0) return 0;
        this.memory().set(this.carried.subarray(0, got), address);
        this.carried = this.carried.subarray(got);
        return got;
      },
      passOn: (address: number, length: number): void => {
        this.output.set(this.memory().subarray(address, address + length));
        this.output = this.output.subarray(length);
      },
      inputSize: (): number => statOpen(this.fd).size,
      takeTurn: (): boolean => pace.mayRead(this.jobNumber),
      readWindow: (address: number): void => this.memory().set(this.job.window, address),
      keepWindow: (address: number, length: number): void =>
        this.job.window.set(this.memory().subarray(address, address + length)),
      helpOnOffer: (): number => pace.get(HELP_ON_OFFER),
      addToProgress: (bytes: number): void => {
        this.bytesRead += bytes;
      },
      // `performance.now` would load a module.
      clock: (): number => process.uptime() * 1e6,
      isInOrder: (): number => pace.get(IS_IN_ORDER),
      report: (...timings: number[]): void => pace.report(timings),
      startZstd: (): number => this.zstd.start(),
      decodeZstd: (from: number, length: number, to: number, room: number): number =>
        this.zstd.decode(this.memory(), from, length, to, room),
      zstdContent: (): number => 0,
      readPrefixes: (address: number): void =>
        this.memory().set(Buffer.from(plan.prefixes, "latin1"), address),
      // Node has no `posix_fadvise`, and counts sleeps only for the whole process. And a worker is too
      // costly to start for a wait.
      adviseSequential: lacking,
      timesSlept: lacking,
      processorTime: lacking,
      tellsSleeps: lacking,
      hasExtraThreads: lacking,
    };
  }
}
