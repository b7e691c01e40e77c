// A worker thread's whole program. It is bundled on its own and embedded as text.

import { workerData } from "node:worker_threads";
import { WasmKernel } from "../kernel/wasm-kernel.ts";
import { JobBoard } from "./job-board.ts";
import { PaceBoard } from "./pace-board.ts";
import type { WorkerData } from "./workers.ts";

const { jobMemory, paceCells, plan } = workerData as WorkerData;
const pace = new PaceBoard(paceCells);
new JobBoard(jobMemory).serve(new WasmKernel(plan, pace, true), pace);
