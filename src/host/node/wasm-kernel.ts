import * as Field from "../../kernel/protocol/field.ts";
import * as JobField from "../../kernel/protocol/job-field.ts";
import { MEMORY_PAGES } from "../../kernel/protocol/limits.ts";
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
  /** The most heap memory that it may grow by. V8 reserves that many addresses at once. */
  heapBytes: number;
}

/** One thread's instance of the kernel, with what src/kernel/system.ts asks of a host. */
export class WasmKernel {
  readonly exports: KernelExports;
  bytesRead = 0;

  private readonly space: WebAssembly.Memory;
  private readonly zstd = new ZstdDecoder();
  private view: Uint8Array;
  private readonly afterRead: (bytes: number) => void;
  private fd = -1;

  constructor(plan: KernelPlan, afterRead = (_bytes: number): void => {}) {
    this.afterRead = afterRead;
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
    const maximum = MEMORY_PAGES + Math.ceil(plan.heapBytes / 65536);
    this.space = new WebAssembly.Memory({ initial: MEMORY_PAGES, maximum });
    this.view = new Uint8Array(this.space.buffer);
    const imports = { system, env: { memory: this.space } };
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

  jobFields(): Float64Array {
    return new Float64Array(this.memory().buffer, this.exports.jobAddress(), JobField.COUNT);
  }

  /** If `fd` is minus an error, every read fails with that. */
  start(jobFields: ArrayLike<number>, fd: number): void {
    this.fd = fd;
    this.jobFields().set(jobFields);
    this.exports.startJob();
  }

  /** Returns false once the job is done, with its counts in `result`. */
  step(): boolean {
    if (this.exports.step()) return true;
    this.zstd.close();
    return false;
  }

  private read(address: number, length: number, position: number | null): number {
    if (this.fd < 0) return this.fd;
    const got = read(this.fd, this.memory(), address, length, position);
    if (got > 0) this.bytesRead += got;
    this.afterRead(Math.max(got, 0));
    return got;
  }
}
