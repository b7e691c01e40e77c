import { readFileSync } from "node:fs";
import { type Tally, tallyFrom } from "../../kernel/tally.ts";
import type { Finished, Job, Threads } from "../host.ts";
import { nodeFiles } from "./files.ts";
import { JobBoard } from "./job-board.ts";
import type { WasmKernel } from "./wasm-kernel.ts";

const ADDRESSES_FOR_WORKERS = 4 * 1024 ** 3;

export function currentTally(kernel: WasmKernel): Tally {
  return tallyFrom((field) => kernel.result[field] ?? 0);
}

function runHere(kernel: WasmKernel, jobs: Job[]): Finished {
  const tallies = jobs.map((job) => {
    kernel.runJob(job);
    return currentTally(kernel);
  });
  return { tallies, threads: 1 };
}

function finishShared(kernel: WasmKernel, board: JobBoard, jobs: Job[]): Finished {
  board.finish(kernel);
  const tallies = jobs.map((_job, index) => tallyFrom((field) => board.result(index, field)));
  return { tallies, threads: 1 + board.workersReady() };
}

/** A worker that finds no addresses to reserve does not fail to start: it aborts the process. */
function hasAddressesForWorkers(): boolean {
  try {
    const limit = /^Max address space +(\d+)/m.exec(readFileSync("/proc/self/limits", "latin1"));
    return limit === null || Number(limit[1]) >= ADDRESSES_FOR_WORKERS;
  } catch {
    return true;
  }
}

function startWorker(source: string, board: JobBoard, kernel: WasmKernel): void {
  if (!hasAddressesForWorkers()) return;
  try {
    const { Worker } = require("node:worker_threads") as typeof import("node:worker_threads");
    new Worker(source, {
      eval: true,
      workerData: { memory: board.memory, module: kernel.module },
      env: {},
      // Left connected, these would make Node set the real descriptors non-blocking.
      stdout: true,
      stderr: true,
      trackUnmanagedFds: false,
      resourceLimits: { maxYoungGenerationSizeMb: 2, codeRangeSizeMb: 16 },
    });
  } catch {
    // The threads that did start, and this one, do the work.
  }
}

export function nodeThreads(kernel: () => WasmKernel, workerSource: string): Threads {
  let board: JobBoard | undefined;
  let workersTried = 0;
  let round: Job[] = [];
  let isShared = false;
  return {
    cores: () => (require("node:os") as typeof import("node:os")).availableParallelism(),
    // Each worker is a JavaScript engine of about 12 MB that takes some 20 ms to start.
    limit: 4,
    worthwhileBytes: 96 * 1024 * 1024,
    statAll: (paths) => paths.map(nodeFiles.stat),
    start: (jobs, threads) => {
      round = jobs;
      isShared = threads > 1;
      if (!isShared) return;
      board ??= new JobBoard();
      for (; workersTried < threads - 1; workersTried++) startWorker(workerSource, board, kernel());
      board.post(jobs);
    },
    finish: () =>
      isShared && board ? finishShared(kernel(), board, round) : runHere(kernel(), round),
  };
}
