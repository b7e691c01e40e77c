import * as Field from "../../kernel/protocol/field.ts";
import * as Format from "../../kernel/protocol/format.ts";
import * as JobField from "../../kernel/protocol/job-field.ts";
import {
  LARGE_WINDOW,
  LARGEST_DICTIONARY,
  MEMORY_PAGES,
  WINDOW_OVERHEAD,
} from "../../kernel/protocol/limits.ts";
import * as Mode from "../../kernel/protocol/mode.ts";
import { STREAM } from "../../kernel/protocol/position.ts";
import { type Tally, tallyFrom } from "../../kernel/tally.ts";
import { read, statOpen } from "./system.ts";
import { ZstdDecoder } from "./zstd.ts";

export interface KernelExports {
  resultAddress: () => number;
  jobAddress: () => number;
  startJob: () => void;
  step: () => number;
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
  /** As `Queue.setPrefixes` takes them. */
  prefixes: string;
  /** Whether the run has -z. Only then does the kernel get a heap. */
  unpacks: boolean;
}

/** A WebAssembly memory gives its addresses back only when it is collected. */
function collectGarbage(): void {
  (require("node:v8") as typeof import("node:v8")).setFlagsFromString("--expose-gc");
  const collect = (require("node:vm") as typeof import("node:vm")).runInNewContext("gc");
  // V8 frees buffers on another thread after a collection, and waits for that before the next.
  collect();
  collect();
}

/** One thread's instance of the kernel, with what src/kernel/system.ts asks of a host. */
export class WasmKernel {
  exports!: KernelExports;
  bytesRead = 0;

  private readonly plan: KernelPlan;
  private readonly zstd = new ZstdDecoder();
  private readonly afterRead: (bytes: number) => void;
  private space!: WebAssembly.Memory;
  private view!: Uint8Array;
  private hasLargestHeap = false;
  private fd = -1;
  /** What a read of the job's first byte returned, until the kernel has been given that. */
  private peeked: number | undefined;
  private readonly firstByte = new Uint8Array(1);

  constructor(plan: KernelPlan, afterRead = (_bytes: number): void => {}) {
    this.plan = plan;
    this.afterRead = afterRead;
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

  /** If `fd` is minus an error, every read fails with that. */
  start(jobFields: ArrayLike<number>, fd: number): void {
    this.fd = fd;
    this.peeked = undefined;
    if (this.plan.unpacks && jobFields[JobField.IS_ALONE] && fd >= 0) this.fitHeapTo(jobFields);
    this.jobFields().set(jobFields);
    this.exports.startJob();
  }

  /** Returns false once the job is done, with its counts in `result`. */
  step(): boolean {
    if (this.exports.step()) return true;
    this.zstd.close();
    return false;
  }

  private instantiate(): void {
    const { plan } = this;
    const system = {
      readInput: (address: number, length: number, position: number): number =>
        this.read(address, length, position === STREAM ? null : position),
      discountRead: (length: number): void => {
        this.bytesRead -= length;
      },
      inputSize: (): number => statOpen(this.fd).size,
      readPrefixes: (address: number): void =>
        this.memory().set(Buffer.from(plan.prefixes, "latin1"), address),
      startZstd: (): number => this.zstd.start(),
      decodeZstd: (from: number, length: number, to: number, room: number): number =>
        this.zstd.decode(this.memory(), from, length, to, room),
    };
    const window = this.hasLargestHeap ? LARGEST_DICTIONARY : LARGE_WINDOW;
    const heapPages = plan.unpacks ? Math.ceil((window + WINDOW_OVERHEAD) / 65536) : 0;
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
    this.peeked = read(this.fd, this.firstByte, 0, 1, from === STREAM ? null : from);
    const [first = 0] = this.firstByte;
    if (first === 0xfd) return Format.XZ;
    // A zstd file starts with a frame, or with a skippable one.
    return first === 0x28 || first >> 4 === 5 ? Format.ZSTD : Format.PLAIN;
  }

  private read(address: number, length: number, position: number | null): number {
    if (this.fd < 0) return this.fd;
    if (this.peeked === 1) this.memory().set(this.firstByte, address);
    const got = this.peeked ?? read(this.fd, this.memory(), address, length, position);
    this.peeked = undefined;
    if (got > 0) this.bytesRead += got;
    this.afterRead(Math.max(got, 0));
    return got;
  }
}
