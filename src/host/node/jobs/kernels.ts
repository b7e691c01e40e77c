// The kernels of jobs that pause. An instance cannot be passed to a worker, so their slices all run on the main thread.

import { type Job, NO_KERNEL } from "../../../jobs/job.ts";
import type { Tally } from "../../../jobs/tally.ts";
import * as Step from "../../../kernel/protocol/step.ts";
import { type KernelPlan, tallyIn, WasmKernel } from "../kernel/wasm-kernel.ts";

export class OwnKernels {
  bytesRead = 0;

  private readonly plan: KernelPlan;
  /** One that has been closed is kept for the next job. */
  private readonly all: WasmKernel[] = [];
  private readonly closed: number[] = [];

  constructor(plan: KernelPlan) {
    this.plan = plan;
  }

  open(): number {
    try {
      return this.closed.pop() ?? this.all.push(new WasmKernel(this.plan)) - 1;
    } catch {
      // Under a limit on addresses, there may be none left for its memory.
      return NO_KERNEL;
    }
  }

  run(job: Job): Tally {
    const kernel = this.all[job.kernel] as WasmKernel;
    kernel.start(job, 0);
    while (kernel.step() !== Step.DONE);
    this.bytesRead += kernel.bytesRead;
    kernel.bytesRead = 0;
    return tallyIn(kernel.result());
  }

  close(handle: number): void {
    this.all[handle]?.dropJob();
    this.closed.push(handle);
  }
}
