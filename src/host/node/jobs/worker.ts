// A worker thread's whole program. It is bundled on its own and embedded as text.

import { workerData } from "node:worker_threads";
import { WasmKernel } from "../kernel/wasm-kernel.ts";
import { PaceBoard } from "../storage/pace-board.ts";
import { JobBoard } from "./job-board.ts";
import type { WorkerData } from "./workers.ts";

const { jobMemory, paceMemory, readAheadMemory, plan, thread } = workerData as WorkerData;
const pace = new PaceBoard(paceMemory, readAheadMemory);
try {
  new JobBoard(jobMemory).serve(new WasmKernel(plan, thread, pace));
} finally {
  // Should this thread die, no other must wait for its turn to end.
  pace.leaveLine(thread);
}
