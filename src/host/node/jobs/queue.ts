// The main thread's side of the queue. The board of jobs is made only once there are workers.

import type { Job } from "../../../kernel/job-fields.ts";
import * as Mode from "../../../kernel/protocol/mode.ts";
import type { Tally } from "../../../kernel/tally.ts";
import type { Queue, Storage, Unpacker } from "../../host.ts";
import { type KernelPlan, type PostedJob, tallyIn, WasmKernel } from "../kernel/wasm-kernel.ts";
import { PaceBoard } from "../storage/pace-board.ts";
import { nodeStorage } from "../storage/storage.ts";
import { fieldsOf, JobBoard, slotOf } from "./job-board.ts";
import { startWorker } from "./workers.ts";

export function nodeJobs(
  kernelBinary: (isPlain: boolean) => Uint8Array<ArrayBuffer>,
  workerSource: () => string,
  pace = new PaceBoard(),
): { queue: Queue; unpacker: Unpacker; storage: Storage } {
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
  let keptWindow: Uint8Array | undefined;
  let threads = 1;
  let module: WebAssembly.Module | undefined;
  let instance: WasmKernel | undefined;
  let second: WasmKernel | undefined;
  let isUnpacking = false;

  function plan(): KernelPlan {
    module ??= new WebAssembly.Module(kernelBinary((mode & Mode.RARE) === 0));
    return { module, prefixes, unpacks: (mode & Mode.UNPACK) !== 0 };
  }

  /** A job that runs alone is always this thread's. */
  function ownKernel(): WasmKernel {
    instance ??= new WasmKernel(plan(), 0, pace);
    return instance;
  }

  const isDone = (number: number): boolean =>
    tallies[slotOf(number)] !== undefined || board?.isDone(number) === true;

  /** It stays in the kernel's memory until the job's tally has been made. */
  function keepWindow(window: Uint8Array): boolean {
    keptWindow = window;
    return true;
  }

  function posting(job: Job, number: number): PostedJob {
    const { path, fd, members, carried } = job;
    return { number, path, fd, fields: fieldsOf(job), window: members.window, carried, keepWindow };
  }

  function startNext(): number | undefined {
    const number = board ? board.claim(added) : claimedAlone++;
    if (number === undefined) return undefined;
    ownKernel().start(posting(jobs[slotOf(number)] as Job, number));
    return number;
  }

  function stepOrWait(): void {
    inHand ??= startNext();
    if (inHand === undefined) {
      board?.waitFor(taken);
    } else if (!ownKernel().advance()) {
      tallies[slotOf(inHand)] = tallyIn(ownKernel().result(), keptWindow);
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
      pace.setHelpWanted(false);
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
      for (let number = taken; number < added; number++) count += Number(!isDone(number));
      return count;
    },
    askForHandOver: () => pace.setHelpWanted(true),
    isHungry: () => inHand !== undefined && ownKernel().carried.length === 0,
    feed: (bytes) => {
      ownKernel().carried = bytes;
    },
    take: () => {
      const tally =
        tallies[slotOf(taken)] ??
        tallyIn((board as JobBoard).takeResult(taken), board?.windows.get(taken));
      board?.windows.free(taken);
      jobs[slotOf(taken)] = undefined;
      tallies[slotOf(taken++)] = undefined;
      return tally;
    },
    fillPlaceholders: (cells, earlier) => ownKernel().fillPlaceholders(cells, earlier),
    bytesRead: () => {
      readByWorkers += board?.takeBytesRead() ?? 0;
      return (instance?.bytesRead ?? 0) + (second?.bytesRead ?? 0) + readByWorkers;
    },
    threadsUsed: () => threads,
  };
  const unpacker: Unpacker = {
    start: (job) => {
      second ??= new WasmKernel(plan());
      second.start(posting(job, 0));
      isUnpacking = true;
      return true;
    },
    step: (into) => {
      if (second === undefined || !isUnpacking) return -1;
      second.output = into;
      isUnpacking = second.advance();
      return into.length - second.output.length;
    },
    tally: () => tallyIn((second as WasmKernel).result()),
  };
  return { queue, unpacker, storage: nodeStorage(pace, ownKernel) };
}
