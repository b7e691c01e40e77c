// The main thread's side of the queue. The board of jobs is made only once there are workers.

import type { Job } from "../../../jobs/job.ts";
import type { Tally } from "../../../jobs/tally.ts";
import { MAX_THREADS } from "../../../kernel/protocol/limits.ts";
import * as Mode from "../../../kernel/protocol/mode.ts";
import * as Step from "../../../kernel/protocol/step.ts";
import type { Queue, Storage, Unpacker } from "../../host.ts";
import { type KernelPlan, tallyIn, WasmKernel } from "../kernel/wasm-kernel.ts";
import { JobBoard, slotOf } from "./job-board.ts";
import { HELP_ON_OFFER, IS_IN_ORDER, OLDEST_JOB, PaceBoard } from "./pace-board.ts";
import { startWorker } from "./workers.ts";

export function nodeJobs(
  kernelBinary: () => Uint8Array<ArrayBuffer>,
  workerSource: () => string,
): { queue: Queue; unpacker: Unpacker; storage: Storage } {
  const pace = new PaceBoard();
  const jobs: (Job | undefined)[] = [];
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
  let threads = 1;
  let module: WebAssembly.Module | undefined;
  let instance: WasmKernel | undefined;
  let second: WasmKernel | undefined;
  let isUnpacking = false;

  function plan(): KernelPlan {
    module ??= new WebAssembly.Module(kernelBinary());
    return { module, prefixes, unpacks: (mode & Mode.UNPACK) !== 0 };
  }

  /** A job that runs alone is always this thread's. */
  function ownKernel(): WasmKernel {
    instance ??= new WasmKernel(plan(), pace);
    return instance;
  }

  const isDone = (number: number): boolean =>
    tallies[slotOf(number)] !== undefined || board?.isDone(number) === true;

  function startNext(): number | undefined {
    const number = board ? board.claim(added) : claimedAlone++;
    if (number === undefined) return undefined;
    ownKernel().start(jobs[slotOf(number)] as Job, number);
    return number;
  }

  function stepOrWait(): void {
    inHand ??= startNext();
    const step = inHand === undefined ? Step.HELD_UP : ownKernel().step();
    if (step === Step.HELD_UP) board?.waitFor(taken);
    if (step !== Step.DONE || inHand === undefined) return;
    tallies[slotOf(inHand)] = tallyIn(ownKernel().result());
    inHand = undefined;
  }

  const queue: Queue = {
    prepare: (runMode, slots) => {
      mode = runMode;
      prefixes = slots;
    },
    add: (job) => {
      jobs[slotOf(added++)] = job;
      pace.set(HELP_ON_OFFER, 0);
    },
    share: (wanted) => {
      if (wanted < 2) return threads;
      if (board === undefined) {
        board = new JobBoard();
        board.startAt(claimedAlone);
      }
      for (posted = Math.max(posted, taken); posted < added; posted++) {
        board.post(posted, jobs[slotOf(posted)] as Job);
      }
      board.share(added);
      for (; workersTried < wanted - 1; workersTried++) {
        if (startWorker(workerSource(), board, pace, plan())) threads++;
      }
      return threads;
    },
    work: () => {
      if (!isDone(taken)) stepOrWait();
      return isDone(taken);
    },
    unfinished: () => {
      let count = 0;
      for (let number = taken; number < added && count < MAX_THREADS; number++)
        count += Number(!isDone(number));
      return count;
    },
    offerHelp: (percent) => pace.set(HELP_ON_OFFER, percent),
    isHungry: () => inHand !== undefined && ownKernel().carried.length === 0,
    feed: (bytes) => {
      ownKernel().carried = bytes;
    },
    take: () => {
      const tally =
        tallies[slotOf(taken)] ??
        tallyIn((board as JobBoard).takeResult(taken, jobs[slotOf(taken)] as Job));
      jobs[slotOf(taken)] = undefined;
      tallies[slotOf(taken++)] = undefined;
      pace.set(OLDEST_JOB, taken);
      return tally;
    },
    runRoutine: (routine, given, into) => ownKernel().runRoutine(routine, given, into),
    bytesRead: () => {
      readByWorkers += board?.takeBytesRead() ?? 0;
      return (instance?.bytesRead ?? 0) + (second?.bytesRead ?? 0) + readByWorkers;
    },
    threadsUsed: () => threads,
  };
  const unpacker: Unpacker = {
    start: (job) => {
      second ??= new WasmKernel(plan());
      second.start(job, 0);
      isUnpacking = true;
      return true;
    },
    step: (into) => {
      if (second === undefined || !isUnpacking) return -1;
      second.output = into;
      isUnpacking = second.step() !== Step.DONE;
      return into.length - second.output.length;
    },
    tally: () => tallyIn((second as WasmKernel).result()),
  };
  const storage: Storage = {
    nextTimings: () => pace.reports.shift(),
    setPace: (isInOrder) => pace.set(IS_IN_ORDER, Number(isInOrder)),
    // The board has room only for what an archive's entries carry.
    canReadAhead: () => false,
  };
  return { queue, unpacker, storage };
}
