// The main thread's side of the queue. The board of jobs is made only once there are workers.

import { type Job, NO_BYTES } from "../../../jobs/job.ts";
import type { Tally } from "../../../jobs/tally.ts";
import { MAX_THREADS } from "../../../kernel/protocol/limits.ts";
import * as Mode from "../../../kernel/protocol/mode.ts";
import * as Step from "../../../kernel/protocol/step.ts";
import type { Kernels, Queue, Storage } from "../../host.ts";
import { type KernelPlan, tallyIn, WasmKernel } from "../kernel/wasm-kernel.ts";
import { memoryLimit } from "../runtime/limits.ts";
import { JobBoard, slotOf } from "./job-board.ts";
import { OwnKernels } from "./kernels.ts";
import { HELP_ON_OFFER, IS_IN_ORDER, OLDEST_JOB, PaceBoard } from "./pace-board.ts";
import { startWorker } from "./workers.ts";

export function nodeJobs(
  kernelBinary: () => Uint8Array<ArrayBuffer>,
  workerSource: () => string,
): { queue: Queue; kernels: Kernels; storage: Storage } {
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
  /** Content is copied out of this, since many buffers that are mostly empty would keep the garbage collector busy. */
  let scratch: Buffer = NO_BYTES;
  let prefixes = "";
  let mode = 0;
  let threads = 1;
  let module: WebAssembly.Module | undefined;
  let instance: WasmKernel | undefined;
  let own: OwnKernels | undefined;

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

  function tallyOf(number: number): Tally {
    const slot = slotOf(number);
    tallies[slot] ??= tallyIn((board as JobBoard).takeResult(number, jobs[slot] as Job));
    return tallies[slot];
  }

  function startNext(): number | undefined {
    const number = board ? board.claim(added) : claimedAlone++;
    if (number === undefined) return undefined;
    const job = jobs[slotOf(number)] as Job;
    if (job.room > scratch.length) scratch = Buffer.allocUnsafe(job.room);
    if (job.room > 0) job.output = scratch;
    ownKernel().start(job, number);
    return number;
  }

  function stepOrWait(): void {
    inHand ??= startNext();
    const step = inHand === undefined ? Step.HELD_UP : ownKernel().step();
    if (step === Step.HELD_UP) board?.waitFor(taken);
    if (step !== Step.DONE || inHand === undefined) return;
    const job = jobs[slotOf(inHand)] as Job;
    const tally = tallyIn(ownKernel().result());
    tallies[slotOf(inHand)] = tally;
    if (job.room > 0) job.output = Buffer.from(scratch.subarray(0, tally.bytes));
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
      // A job that finds no room on the board waits for the next call, unless this thread has claimed it by then.
      posted = Math.max(posted, board.firstUnclaimed());
      while (posted < added && board.post(posted, jobs[slotOf(posted)] as Job)) posted++;
      board.share(posted);
      for (; workersTried < wanted - 1; workersTried++) {
        if (startWorker(workerSource(), board, pace, plan())) threads++;
      }
      return threads;
    },
    work: () => {
      if (!isDone(taken)) stepOrWait();
      return isDone(taken);
    },
    isDone: (place) => isDone(taken + place),
    peek: (place) => tallyOf(taken + place),
    unfinished: () => {
      let count = 0;
      for (let number = taken; number < added && count < MAX_THREADS; number++)
        count += Number(!isDone(number));
      return count;
    },
    offerHelp: (percent) => pace.set(HELP_ON_OFFER, percent),
    take: () => {
      const tally = tallyOf(taken);
      board?.free(taken);
      jobs[slotOf(taken)] = undefined;
      tallies[slotOf(taken++)] = undefined;
      pace.set(OLDEST_JOB, taken);
      return tally;
    },
    runRoutine: (routine, given, into) => ownKernel().runRoutine(routine, given, into),
    bytesRead: () => {
      readByWorkers += board?.takeBytesRead() ?? 0;
      return (instance?.bytesRead ?? 0) + (own?.bytesRead ?? 0) + readByWorkers;
    },
    threadsUsed: () => threads,
  };
  const ownKernels = (): OwnKernels => (own ??= new OwnKernels(plan()));
  const kernels: Kernels = {
    open: () => ownKernels().open(),
    run: (job) => ownKernels().run(job),
    close: (kernel) => ownKernels().close(kernel),
    canBeQueued: false,
  };
  const storage: Storage = {
    nextTimings: () => pace.reports.shift(),
    setPace: (isInOrder) => pace.set(IS_IN_ORDER, Number(isInOrder)),
    // Each byte would have to be copied to the board, by the thread that reads.
    canReadAhead: () => false,
    memoryLimit: () => memoryLimit(),
  };
  return { queue, kernels, storage };
}
