// The queue's jobs in shared memory. The main thread never returns to its event loop, so messages
// cannot be used; and as it takes jobs too, a worker that is late or never starts holds up nothing.

import { Job } from "../../../jobs/job.ts";
import * as Field from "../../../kernel/protocol/field.ts";
import * as JobField from "../../../kernel/protocol/job-field.ts";
import { INPUT_SIZE, MAX_JOBS, MOST_CARRIED } from "../../../kernel/protocol/limits.ts";
import * as Status from "../../../kernel/protocol/status.ts";
import * as Step from "../../../kernel/protocol/step.ts";
import { PATH_MAX } from "../../host.ts";
import type { WasmKernel } from "../kernel/wasm-kernel.ts";
import { LONGEST_WAIT_MS, type PaceBoard } from "./pace-board.ts";

// Jobs are numbered modulo 2^32, so two numbers are compared by their difference.
const CLAIMED = 0;
const SHARED = 1;
const WORKERS_READY = 2;
const KIBIBYTES_READ = 3;
const FIRST_DONE_FLAG = 4;

// A slot holds the length of the path, the descriptor, and the offsets of the carried bytes, of the window after
// them and of its end; then the job's fields, and its result.
const FIELDS_START = 5;
const JOB_NUMBERS = FIELDS_START + JobField.COUNT;
const SLOT_NUMBERS = JOB_NUMBERS + Field.COUNT;
const SLOTS_START = 4 * (FIRST_DONE_FLAG + MAX_JOBS);
const PATHS_START = SLOTS_START + 8 * MAX_JOBS * SLOT_NUMBERS;
const CARRIED_START = PATHS_START + MAX_JOBS * PATH_MAX;
/** A ring. It has room for the most that is carried at once, for one more job's, and for a gap as long at its end. The windows of one file's ranges come to less. */
const CARRIED_ROOM = MOST_CARRIED + 4 * INPUT_SIZE;

export function slotOf(number: number): number {
  return number & (MAX_JOBS - 1);
}

export class JobBoard {
  readonly memory: SharedArrayBuffer;
  private readonly control: Int32Array;
  private readonly slots: Float64Array;
  private readonly paths: Buffer;
  private readonly carried: Buffer;
  private nextCarried = 0;

  constructor(memory = new SharedArrayBuffer(CARRIED_START + CARRIED_ROOM)) {
    this.memory = memory;
    this.control = new Int32Array(memory, 0, SLOTS_START / 4);
    this.slots = new Float64Array(memory, SLOTS_START, MAX_JOBS * SLOT_NUMBERS);
    this.paths = Buffer.from(memory, PATHS_START);
    this.carried = Buffer.from(memory, CARRIED_START, CARRIED_ROOM);
  }

  /** Tells a new board how many jobs were claimed before it was needed. */
  startAt(number: number): void {
    this.control.fill(number, CLAIMED, SHARED + 1);
  }

  post(number: number, job: Job): void {
    const { path, fd, carried, window } = job;
    const slot = slotOf(number);
    const pathLength = this.paths.write(path, slot * PATH_MAX, "latin1");
    const size = carried.length + window.length;
    const place = this.nextCarried + size > CARRIED_ROOM ? 0 : this.nextCarried;
    this.carried.set(carried, place);
    this.carried.set(window, place + carried.length);
    this.nextCarried = place + size;
    this.slots.set(
      [pathLength, fd, place, place + carried.length, place + size],
      slot * SLOT_NUMBERS,
    );
    this.fieldsAt(slot).set(job.fields);
  }

  /** Offers the workers the posted jobs below `end`. */
  share(end: number): void {
    Atomics.store(this.control, SHARED, end);
    Atomics.notify(this.control, SHARED);
  }

  /** The number of a job below `end` that is now this thread's, if there is one. */
  claim(end: number): number | undefined {
    for (let next = this.load(CLAIMED); ((end - next) | 0) > 0; next = this.load(CLAIMED)) {
      if (Atomics.compareExchange(this.control, CLAIMED, next, next + 1) === next) return next;
    }
    return undefined;
  }

  isDone(number: number): boolean {
    return this.load(FIRST_DONE_FLAG + slotOf(number)) !== 0;
  }

  waitFor(number: number): void {
    Atomics.wait(this.control, FIRST_DONE_FLAG + slotOf(number), 0, LONGEST_WAIT_MS);
  }

  /** The result of a job that a worker has done. It also fills in the job's window. The slot is then free. */
  takeResult(number: number, { window }: Job): Float64Array {
    if (window.length > 0) window.set(this.jobAt(slotOf(number)).window);
    Atomics.store(this.control, FIRST_DONE_FLAG + slotOf(number), 0);
    return this.resultOf(slotOf(number));
  }

  /** Returns once so many are ready, or when none has become so for that long. */
  awaitWorkers(count: number, milliseconds: number): void {
    for (let ready = this.load(WORKERS_READY); ready < count; ready = this.load(WORKERS_READY)) {
      if (Atomics.wait(this.control, WORKERS_READY, ready, milliseconds) === "timed-out") return;
    }
  }

  /** What the workers have read since the last call. */
  takeBytesRead(): number {
    return Atomics.exchange(this.control, KIBIBYTES_READ, 0) * 1024;
  }

  /** A worker's side. */
  serve(kernel: WasmKernel, pace: PaceBoard): never {
    Atomics.add(this.control, WORKERS_READY, 1);
    Atomics.notify(this.control, WORKERS_READY);
    while (true) {
      const shared = this.load(SHARED);
      const number = this.claim(shared);
      if (number === undefined) Atomics.wait(this.control, SHARED, shared);
      else this.run(kernel, pace, number);
    }
  }

  private load(cell: number): number {
    return Atomics.load(this.control, cell);
  }

  private fieldsAt(slot: number): Buffer {
    const start = SLOTS_START + 8 * (slot * SLOT_NUMBERS + FIELDS_START);
    return Buffer.from(this.memory, start, 8 * JobField.COUNT);
  }

  private resultOf(slot: number): Float64Array {
    return this.slots.subarray(slot * SLOT_NUMBERS + JOB_NUMBERS, (slot + 1) * SLOT_NUMBERS);
  }

  private run(kernel: WasmKernel, pace: PaceBoard, number: number): void {
    const slot = slotOf(number);
    const result = this.resultOf(slot);
    // Should this thread die, the job reads as failed and the main thread does it again.
    result.fill(0)[Field.STATUS] = Status.NO_MEMORY;
    try {
      kernel.start(this.jobAt(slot), number);
      for (let step = kernel.step(); step !== Step.DONE; step = kernel.step()) {
        if (step === Step.HELD_UP) pace.awaitTurn(number);
        Atomics.add(this.control, KIBIBYTES_READ, kernel.bytesRead >> 10);
        kernel.bytesRead &= 1023;
      }
      result.set(kernel.result());
    } finally {
      Atomics.store(this.control, FIRST_DONE_FLAG + slot, 1);
      Atomics.notify(this.control, FIRST_DONE_FLAG + slot);
    }
  }

  private jobAt(slot: number): Job {
    const [pathLength = 0, fd = 0, carriedStart, windowStart, windowEnd] = this.slots.subarray(
      slot * SLOT_NUMBERS,
    );
    const job = new Job(fd, this.fieldsAt(slot));
    job.path = this.paths.toString("latin1", slot * PATH_MAX, slot * PATH_MAX + pathLength);
    job.carried = this.carried.subarray(carriedStart, windowStart);
    job.window = this.carried.subarray(windowStart, windowEnd);
    return job;
  }
}
