// A worker thread's whole program. It is bundled on its own and embedded as text.

import { workerData } from "node:worker_threads";
import { JobBoard } from "./job-board.ts";
import { type KernelPlan, WasmKernel } from "./wasm-kernel.ts";

const { memory, plan } = workerData as { memory: SharedArrayBuffer; plan: KernelPlan };
new JobBoard(memory).serve(new WasmKernel(plan));
