// A worker thread's whole program. It is bundled on its own and embedded as text.

import { workerData } from "node:worker_threads";
import { JobBoard } from "./job-board.ts";
import { PaceBoard } from "./pace-board.ts";
import { Runner } from "./runner.ts";
import type { WorkerData } from "./workers.ts";

const { jobMemory, paceMemory, plan, thread } = workerData as WorkerData;
const pace = paceMemory === undefined ? undefined : new PaceBoard(paceMemory);
new JobBoard(jobMemory).serve(new Runner(plan, thread, pace));
