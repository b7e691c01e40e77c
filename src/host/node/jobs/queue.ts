// The main thread's side of the queue. The board of jobs is made only once there are workers.

import type { Job } from "../../../kernel/job-fields.ts";
import * as Mode from "../../../kernel/protocol/mode.ts";
import type { Tally } from "../../../kernel/tally.ts";
import type { Queue, Storage } from "../../host.ts";
import { type KernelPlan, tallyIn, WasmKernel } from "../kernel/wasm-kernel.ts";
import { PaceBoard } from "../storage/pace-board.ts";
import { nodeStorage } from "../storage/storage.ts";
import { JobBoard, postedJob, slotOf } from "./job-board.ts";
import { startWorker } from "./workers.ts";

export function nodeJobs(
  kernelBinary: (isPlain: boolean) => Uint8Array<ArrayBuffer>,
  workerSource: () => string,
  pace = new PaceBoard(),
): { queue: Queue; storage: Storage } {
  const jobs: Job[] = [];
  /** The tallies of the jobs that this thread has done. The workers leave theirs on the board. */
  const tallies: (Tally | undefined)[] = [];
  let board: JobBoard | undefined;
  let added = 0;
  let posted = 0;
  let claimedAlone = 0;
  let taken = 0;
  let inHand: number | undefined;
  let workersTried = 0;
  let readByWorkers = 0;
  let prefixes = "";
  let mode = 0;
  let module: WebAssembly.Module | undefined;
  let instance: WasmKernel | undefined;

  function plan(): KernelPlan {
    module ??= new WebAssembly.Module(kernelBinary((mode & Mode.RARE) === 0));
    return { module, prefixes, unpacks: (mode & Mode.UNPACK) !== 0 };
  }

  /** A job that runs alone is always this thread's. */
  function ownKernel(): WasmKernel {
    instance ??= new WasmKernel(plan(), 0, pace);
    return instance;
  }

  const isOldestDone = (): boolean =>
    tallies[slotOf(taken)] !== undefined || board?.isDone(taken) === true;

  function startNext(): number | undefined {
    const number = board ? board.claim(added) : claimedAlone++;
    if (number !== undefined) ownKernel().start(postedJob(jobs[slotOf(number)] as Job, number));
    return number;
  }

  function stepOrWait(): void {
    inHand ??= startNext();
    if (inHand === undefined) {
      board?.waitFor(taken);
    } else if (!ownKernel().advance()) {
      tallies[slotOf(inHand)] = tallyIn(ownKernel().result());
      inHand = undefined;
    }
  }

  const queue: Queue = {
    prepare: (runMode, slots) => {
      mode = runMode;
      prefixes = slots;
    },
    add: (job) => {
      jobs[slotOf(added++)] = job;
    },
    share: (threads) => {
      if (threads < 2) return;
      if (board === undefined) {
        board = new JobBoard();
        board.startAt(claimedAlone);
      }
      for (posted = Math.max(posted, taken); posted < added; posted++) {
        board.post(posted, jobs[slotOf(posted)] as Job);
      }
      board.share(added);
      for (; workersTried < threads - 1; workersTried++) {
        startWorker(workerSource(), board, pace, plan());
      }
    },
    work: () => {
      if (!isOldestDone()) stepOrWait();
      return isOldestDone();
    },
    take: () => {
      const tally = tallies[slotOf(taken)] ?? tallyIn((board as JobBoard).takeResult(taken));
      tallies[slotOf(taken++)] = undefined;
      return tally;
    },
    bytesRead: () => {
      readByWorkers += board?.takeBytesRead() ?? 0;
      return (instance?.bytesRead ?? 0) + readByWorkers;
    },
    threadsUsed: () => 1 + (board?.workersReady() ?? 0),
  };
  return { queue, storage: nodeStorage(pace, ownKernel) };
}
