// One thread's instance of the kernel, with what src/kernel/system.ts asks of a host.

import { NO_BYTES } from "../../../kernel/job-fields.ts";
import * as Field from "../../../kernel/protocol/field.ts";
import * as Format from "../../../kernel/protocol/format.ts";
import * as JobField from "../../../kernel/protocol/job-field.ts";
import {
  LARGE_WINDOW,
  LARGEST_DICTIONARY,
  MEMORY_PAGES,
  WASM_PAGE_SIZE,
  WINDOW_OVERHEAD,
} from "../../../kernel/protocol/limits.ts";
import * as Mode from "../../../kernel/protocol/mode.ts";
import { STREAM } from "../../../kernel/protocol/position.ts";
import * as Step from "../../../kernel/protocol/step.ts";
import * as Task from "../../../kernel/protocol/task.ts";
import { type Tally, tallyFrom } from "../../../kernel/tally.ts";
import { PaceBoard } from "../storage/pace-board.ts";
import { close, open, read, statOpen } from "../system.ts";
import { ZstdDecoder } from "./zstd.ts";

export interface KernelExports {
  resultAddress: () => number;
  jobAddress: () => number;
  startJob: (isOnExtraThread: boolean) => void;
  step: () => number;
  startCalls: () => void;
  waitOf: (calls: number, bytes: number) => number;
  windowsAddress: () => number;
  fillPlaceholders: () => void;
  inputAddress: () => number;
  begin: (mode: number) => void;
  feed: (length: number) => void;
  forget: () => void;
  end: (isEndOfInput: boolean) => void;
}

export function tallyIn(result: Float64Array, window: Uint8Array = NO_BYTES): Tally {
  return tallyFrom(
    (field) => result[field] ?? 0,
    () => Buffer.from(window),
  );
}

/** What every thread's kernel is made from. */
export interface KernelPlan {
  module: WebAssembly.Module;
  /** As `Queue.prepare` takes them. */
  prefixes: string;
  /** Whether the run has -z. Only then does the kernel get a heap. */
  unpacks: boolean;
}

/** A job in the form that passes between threads. */
export interface PostedJob {
  number: number;
  path: string;
  fd: number;
  fields: ArrayLike<number>;
  window: Uint8Array;
  carried: Uint8Array;
  /** Returns false if there is no room. */
  keepWindow: (window: Uint8Array) => boolean;
}

/** The main thread has progress to draw and the pace to set. */
export const LONGEST_MAIN_WAIT_MS = 5;

/** A WebAssembly memory gives its addresses back only when it is collected. */
function collectGarbage(): void {
  (require("node:v8") as typeof import("node:v8")).setFlagsFromString("--expose-gc");
  const collect = (require("node:vm") as typeof import("node:vm")).runInNewContext("gc");
  // V8 frees buffers on another thread after a collection, and waits for that before the next.
  collect();
  collect();
}

const lacking = (): number => 0;

export class WasmKernel {
  exports!: KernelExports;
  bytesRead = 0;
  /** What the job carries and has not read. */
  carried: Uint8Array = NO_BYTES;
  /** For the unpacker, the room that is left for this step's content. */
  output: Uint8Array = NO_BYTES;

  private readonly plan: KernelPlan;
  /** The main thread is number zero. */
  private readonly thread: number;
  private readonly pace: PaceBoard;
  private readonly zstd = new ZstdDecoder();
  private space!: WebAssembly.Memory;
  private view!: Uint8Array;
  private hasLargestHeap = false;
  private job!: PostedJob;
  /** The descriptor that the job reads; negative if it has none. */
  private fd = -1;
  /** What a read of the job's first byte returned, until the kernel has been given that. */
  private peeked: number | undefined;
  private readonly firstByte = new Uint8Array(1);

  constructor(plan: KernelPlan, thread = 0, pace = new PaceBoard()) {
    this.plan = plan;
    this.thread = thread;
    this.pace = pace;
    this.instantiate();
  }

  /** Growing empties every view of it. */
  memory(): Uint8Array {
    if (this.view.length === 0) this.view = new Uint8Array(this.space.buffer);
    return this.view;
  }

  result(): Float64Array {
    return new Float64Array(this.memory().buffer, this.exports.resultAddress(), Field.COUNT);
  }

  jobFields(): Float64Array {
    return new Float64Array(this.memory().buffer, this.exports.jobAddress(), JobField.COUNT);
  }

  start(job: PostedJob): void {
    const { fields } = job;
    this.job = job;
    this.fd = job.fd;
    this.peeked = undefined;
    this.carried = job.carried;
    this.zstd.close();
    if (this.plan.unpacks && (fields[JobField.TASK] ?? 0) & Task.ALONE) this.fitHeapTo(fields);
    this.jobFields().set(fields);
    this.exports.startJob(false);
  }

  /** Does about one read's worth, or waits for a turn. Returns false once the counts are in `result`. */
  advance(): boolean {
    const { thread } = this;
    const step = this.exports.step();
    if (step === Step.HELD_UP)
      this.pace.awaitTurn(thread, thread === 0 ? LONGEST_MAIN_WAIT_MS : Infinity);
    if (step !== Step.DONE) return true;
    this.zstd.close();
    if (this.job.path !== "" && this.fd >= 0) close(this.fd);
    this.pace.leaveLine(thread);
    return false;
  }

  fillPlaceholders(cells: Uint8Array, earlier: Uint8Array): Buffer {
    const windows = this.memory().subarray(this.exports.windowsAddress());
    windows.set(earlier);
    windows.set(cells, earlier.length);
    this.exports.fillPlaceholders();
    return Buffer.from(windows.subarray(earlier.length, 2 * earlier.length));
  }

  private instantiate(): void {
    const { plan, pace } = this;
    const system = {
      openInput: (): number => {
        if (this.job.path !== "") this.fd = open(this.job.path);
        return Math.min(this.fd, 0);
      },
      readInput: (address: number, length: number, position: number): number =>
        this.read(address, length, position === STREAM ? null : position),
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
      takeTurn: (): boolean => pace.takeTurn(this.thread, this.job.number),
      readAheadEnd: (): number => pace.readAheadEnd(),
      copyReadAhead: (address: number, length: number, offset: number): void => {
        this.memory().set(pace.readAheadBytes(offset, length), address);
        this.bytesRead += length;
      },
      readWindow: (address: number): void => this.memory().set(this.job.window, address),
      keepWindow: (address: number, length: number): boolean =>
        this.job.keepWindow(this.memory().subarray(address, address + length)),
      isHelpWanted: (): boolean => pace.isHelpWanted(),
      discountRead: (length: number): void => {
        this.bytesRead -= length;
      },
      // `performance.now` would load a module.
      clock: (): number => process.uptime() * 1e6,
      isInOrder: (): boolean => pace.isInOrder(),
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
    const window = this.hasLargestHeap ? LARGEST_DICTIONARY : LARGE_WINDOW;
    const heapPages = plan.unpacks ? Math.ceil((window + WINDOW_OVERHEAD) / WASM_PAGE_SIZE) : 0;
    this.space = new WebAssembly.Memory({
      initial: MEMORY_PAGES,
      maximum: MEMORY_PAGES + heapPages,
    });
    this.view = new Uint8Array(this.space.buffer);
    const imports = { system, env: { memory: this.space } };
    this.exports = new WebAssembly.Instance(plan.module, imports)
      .exports as unknown as KernelExports;
  }

  /**
   * V8 reserves the addresses for a memory's maximum at once, and under a limit those could be the room
   * that a large zstd window needs. So only xz gets an instance with room for its largest dictionary.
   */
  private fitHeapTo(jobFields: ArrayLike<number>): void {
    const format = jobFields[JobField.FORMAT] || this.peekAtFormat(jobFields);
    const wantsLargest = format === Format.XZ || (this.hasLargestHeap && format !== Format.ZSTD);
    if (wantsLargest === this.hasLargestHeap) return;
    this.hasLargestHeap = wantsLargest;
    this.instantiate();
    if (!wantsLargest) collectGarbage();
  }

  /** A guess from the first byte, which is enough to tell xz from zstd. */
  private peekAtFormat(jobFields: ArrayLike<number>): number {
    if (((jobFields[JobField.MODE] ?? 0) & Mode.UNPACK) === 0) return Format.PLAIN;
    const from = jobFields[JobField.FROM] ?? 0;
    const needsRead = this.carried.length === 0;
    if (needsRead && this.fd >= 0)
      this.peeked = read(this.fd, this.firstByte, 0, 1, from === STREAM ? null : from);
    const [first = 0] = needsRead ? this.firstByte : this.carried;
    if (first === 0xfd) return Format.XZ;
    // A zstd file starts with a frame, or with a skippable one.
    return first === 0x28 || first >> 4 === 5 ? Format.ZSTD : Format.PLAIN;
  }

  private read(address: number, length: number, position: number | null): number {
    if (this.peeked === 1) this.memory().set(this.firstByte, address);
    const got = this.peeked ?? read(this.fd, this.memory(), address, length, position);
    this.peeked = undefined;
    if (got > 0) this.bytesRead += got;
    return got;
  }
}
