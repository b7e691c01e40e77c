import { readFileSync } from "node:fs";
import type { JobBoard } from "./job-board.ts";

const ADDRESSES_FOR_WORKERS = 4 * 1024 ** 3;

/** A worker that finds no addresses to reserve does not fail to start: it aborts the process. */
function hasAddressesForWorkers(): boolean {
  try {
    const limit = /^Max address space +(\d+)/m.exec(readFileSync("/proc/self/limits", "latin1"));
    return limit === null || Number(limit[1]) >= ADDRESSES_FOR_WORKERS;
  } catch {
    return true;
  }
}

export function startWorker(source: string, board: JobBoard, module: WebAssembly.Module): void {
  if (!hasAddressesForWorkers()) return;
  try {
    const { Worker } = require("node:worker_threads") as typeof import("node:worker_threads");
    new Worker(source, {
      eval: true,
      workerData: { memory: board.memory, module },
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
