import { readdirSync } from "node:fs";
import { EMFILE } from "../../errors.ts";
import { STDERR } from "../../host.ts";
import type { KernelPlan } from "../kernel/wasm-kernel.ts";
import { limitOn, memoryLimit } from "../runtime/limits.ts";
import { close, errnoOf, open } from "../system.ts";
import type { JobBoard } from "./job-board.ts";
import type { PaceBoard } from "./pace-board.ts";

export interface WorkerData {
  jobMemory: SharedArrayBuffer;
  paceCells: Int32Array;
  plan: KernelPlan;
}

/** Each worker is a JavaScript engine of about 12 MB that takes some 20 ms to start. */
export const MOST_THREADS = 4;

const ADDRESSES_FOR_WORKERS = 4 * 1024 ** 3;
/** A worker never gives its addresses back, so under -z the largest window must still fit beside them all. */
const ADDRESSES_FOR_UNPACKING = 2 * ADDRESSES_FOR_WORKERS;

const LONGEST_START_MS = 1000;

/** The board of each worker that was started. */
const started: JobBoard[] = [];
let hasWaited = false;

/**
 * A worker keeps five descriptors, and opens more as it starts. The rest are for the files and directories
 * in hand.
 */
const DESCRIPTORS_FOR_A_WORKER = 12;

let descriptorsBeforeWorkers: number | undefined;

/** A worker that finds no memory or descriptors does not fail to start: it aborts the process. */
function hasRoomForWorker(addresses: number): boolean {
  try {
    descriptorsBeforeWorkers ??= readdirSync("/proc/self/fd").length;
    const descriptors = descriptorsBeforeWorkers + DESCRIPTORS_FOR_A_WORKER * (started.length + 1);
    return memoryLimit() >= addresses && limitOn("open files") >= descriptors;
  } catch (error) {
    return errnoOf(error) !== EMFILE;
  }
}

/** Returns whether it has started. */
export function startWorker(
  source: string,
  board: JobBoard,
  pace: PaceBoard,
  plan: KernelPlan,
): boolean {
  if (!hasRoomForWorker(plan.unpacks ? ADDRESSES_FOR_UNPACKING : ADDRESSES_FOR_WORKERS))
    return false;
  const workerData: WorkerData = { jobMemory: board.memory, paceCells: pace.cells, plan };
  try {
    const { Worker } = require("node:worker_threads") as typeof import("node:worker_threads");
    new Worker(source, {
      eval: true,
      workerData,
      env: {},
      // Left connected, these would make Node set the real descriptors non-blocking.
      stdout: true,
      stderr: true,
      trackUnmanagedFds: false,
      resourceLimits: { maxYoungGenerationSizeMb: 2, codeRangeSizeMb: 16 },
    });
    started.push(board);
    return true;
  } catch {
    // The threads that did start, and this one, do the work.
    return false;
  }
}

/**
 * A worker that is still starting would take a standard descriptor's number, and libuv aborts when
 * it comes to close that. So the workers are waited for, and the number is filled again. That also
 * keeps an exit from cutting one off as it starts.
 */
export function closeBesideWorkers(fd: number): number {
  if (fd > STDERR || started.length === 0) return close(fd);
  if (!hasWaited) started[0]?.awaitWorkers(started.length, LONGEST_START_MS);
  hasWaited = true;
  const result = close(fd);
  if (process.platform !== "win32") open("/dev/null");
  return result;
}
