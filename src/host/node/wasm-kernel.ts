import { FIELD_COUNT, FIELD_ERROR, INPUT_SIZE } from "../../kernel/protocol.ts";
import type { Job } from "../host.ts";
import { close, open, read } from "./system.ts";

export interface KernelExports {
  memory: WebAssembly.Memory;
  inputAddress: () => number;
  resultAddress: () => number;
  begin: (mode: number) => void;
  feed: (length: number) => void;
  forget: () => void;
  end: (isEndOfInput: boolean) => void;
}

/** One thread's instance of the kernel. */
export class WasmKernel {
  readonly module: WebAssembly.Module;
  readonly exports: KernelExports;
  readonly input: Uint8Array;
  readonly result: Float64Array;

  constructor(module: WebAssembly.Module) {
    this.module = module;
    this.exports = new WebAssembly.Instance(module).exports as unknown as KernelExports;
    const { buffer } = this.exports.memory;
    this.input = new Uint8Array(buffer, this.exports.inputAddress(), INPUT_SIZE);
    this.result = new Float64Array(buffer, this.exports.resultAddress(), FIELD_COUNT);
  }

  feed(fd: number, wanted: number, position: number | null): number {
    const length = read(fd, this.input, wanted, position);
    if (length > 0) this.exports.feed(length);
    return length;
  }

  /** Leaves the counts in `result`. */
  runJob(job: Job): void {
    this.exports.begin(job.mode);
    const fd = job.path === "" ? job.fd : open(job.path);
    const status = fd < 0 ? fd : this.feedRange(fd, job);
    if (job.path !== "" && fd >= 0) close(fd);
    this.exports.end(job.isLast);
    if (status < 0) this.result[FIELD_ERROR] = -status;
  }

  private feedRange(fd: number, job: Job): number {
    if (job.context > 0) {
      const length = this.feed(fd, job.context, job.from - job.context);
      this.exports.forget();
      if (length < job.context) return length;
    }
    for (let at = job.from; job.isLast || at < job.to; ) {
      const length = this.feed(fd, job.isLast ? INPUT_SIZE : Math.min(INPUT_SIZE, job.to - at), at);
      if (length <= 0) return length;
      at += length;
    }
    return 0;
  }
}
