import { FIELD_COUNT, FIELD_ERROR, STREAM } from "../../kernel/protocol.ts";
import { type Tally, tallyFrom } from "../../kernel/tally.ts";
import type { Job } from "../host.ts";
import { close, open, read, statOpen } from "./system.ts";
import { ZstdDecoder } from "./zstd.ts";

export interface KernelExports {
  memory: WebAssembly.Memory;
  resultAddress: () => number;
  startJob: (
    mode: number,
    delimiter: number,
    from: number,
    to: number,
    packing: number,
    checks: number,
  ) => void;
  step: () => number;
  inputAddress: () => number;
  begin: (mode: number, delimiter?: number, checks?: number) => void;
  feed: (length: number) => void;
  forget: () => void;
  end: (isEndOfInput: boolean) => void;
}

export function tallyIn(result: Float64Array): Tally {
  return tallyFrom((field) => result[field] ?? 0);
}

/** One thread's instance of the kernel, with what src/kernel/system.ts asks of a host. */
export class WasmKernel {
  readonly module: WebAssembly.Module;
  readonly exports: KernelExports;
  readonly memory: Uint8Array;
  readonly result: Float64Array;
  bytesRead = 0;
  /** As `Queue.setPrefixes` takes them. */
  prefixes = "";

  private fd = -1;
  private ownsFd = false;

  constructor(module: WebAssembly.Module) {
    const zstd = new ZstdDecoder();
    const system = {
      readInput: (address: number, length: number, position: number): number => {
        if (this.fd < 0) return this.fd;
        const got = read(
          this.fd,
          this.memory,
          address,
          length,
          position === STREAM ? null : position,
        );
        if (got > 0) this.bytesRead += got;
        return got;
      },
      inputSize: (): number => statOpen(this.fd).size,
      readPrefixes: (address: number): void =>
        this.memory.set(Buffer.from(this.prefixes, "latin1"), address),
      startZstd: (): number => zstd.start(),
      decodeZstd: (from: number, length: number, to: number, room: number): number =>
        zstd.decode(this.memory, from, length, to, room),
    };
    this.module = module;
    this.exports = new WebAssembly.Instance(module, { system }).exports as unknown as KernelExports;
    const { buffer } = this.exports.memory;
    this.memory = new Uint8Array(buffer);
    this.result = new Float64Array(buffer, this.exports.resultAddress(), FIELD_COUNT);
  }

  start(job: Job): void {
    this.ownsFd = job.path !== "";
    this.fd = this.ownsFd ? open(job.path) : job.fd;
    this.exports.startJob(job.mode, job.delimiter, job.from, job.to, job.packing, job.checks);
  }

  /** Returns false once the job is done, with its counts in `result`. */
  step(): boolean {
    if (this.exports.step()) return true;
    if (this.fd < 0) this.result[FIELD_ERROR] = -this.fd;
    else if (this.ownsFd) close(this.fd);
    return false;
  }
}
