// The queue's jobs in shared memory. The main thread never returns to its event loop, so messages
// cannot be used; and as it takes jobs too, a worker that is late or never starts holds up nothing.

import { Job } from "../../../jobs/job.ts";
import * as Field from "../../../kernel/protocol/field.ts";
import * as JobField from "../../../kernel/protocol/job-field.ts";
import { MAX_JOBS, MOST_CARRIED } from "../../../kernel/protocol/limits.ts";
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

// A slot holds the length of the path and the descriptor; the offsets of the carried bytes, the window, the output and
// the end of that; and then the job's fields, and its result.
const FIELDS_START = 6;
const JOB_NUMBERS = FIELDS_START + JobField.COUNT;
const SLOT_NUMBERS = JOB_NUMBERS + Field.COUNT;
const SLOTS_START = 4 * (FIRST_DONE_FLAG + MAX_JOBS);
const PATHS_START = SLOTS_START + 8 * MAX_JOBS * SLOT_NUMBERS;
const CARRIED_START = PATHS_START + MAX_JOBS * PATH_MAX;
/** A ring, for the jobs' buffers. Its pages cost nothing until they are used, and it starts afresh when it is empty. */
const CARRIED_ROOM = 32 * 1024 * 1024;
/** It wraps here if it can, so that small jobs keep to a few pages. */
const USUAL_ROOM = 2 * MOST_CARRIED;

export function slotOf(number: number): number {
  return number & (MAX_JOBS - 1);
}

export class JobBoard {
  readonly memory: SharedArrayBuffer;
  private readonly control: Int32Array;
  private readonly slots: Float64Array;
  private readonly paths: Buffer;
  private readonly carried: Buffer;
  /** The parts of that ring that jobs hold, oldest first. Only the main thread keeps this. */
  private readonly held: { number: number; place: number; end: number }[] = [];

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

  firstUnclaimed(): number {
    return this.load(CLAIMED);
  }

  /** Returns false if there is no room for its buffers now. */
  post(number: number, job: Job): boolean {
    const { path, fd, carried, window, room } = job;
    const slot = slotOf(number);
    const size = carried.length + window.length + room;
    const place = size === 0 ? 0 : this.placeFor(size);
    if (place < 0) return false;
    const pathLength = this.paths.write(path, slot * PATH_MAX, "latin1");
    const end = place + size;
    if (size > 0) {
      this.carried.set(carried, place);
      this.carried.set(window, place + carried.length);
      this.held.push({ number, place, end });
    }
    this.slots.set(
      [pathLength, fd, place, place + carried.length, end - room, end],
      slot * SLOT_NUMBERS,
    );
    this.fieldsAt(slot).set(job.fields);
    return true;
  }

  /** Call it for each job in turn, once it has been taken. */
  free(number: number): void {
    if (this.held[0]?.number === number) this.held.shift();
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

  /** The result of a job that a worker has done. It also fills in the job's window and output. The slot is then free. */
  takeResult(number: number, job: Job): Float64Array {
    const { window, room } = job;
    const result = this.resultOf(slotOf(number));
    if (room > 0)
      job.output = Buffer.from(this.jobAt(slotOf(number)).output.subarray(0, result[Field.BYTES]));
    if (window.length > 0) window.set(this.jobAt(slotOf(number)).window);
    Atomics.store(this.control, FIRST_DONE_FLAG + slotOf(number), 0);
    return result;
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

  /** Negative if the ring is too full. */
  private placeFor(size: number): number {
    const oldest = this.held[0]?.place ?? CARRIED_ROOM;
    const next = this.held.at(-1)?.end ?? 0;
    if (next <= oldest) return next + size <= oldest ? next : -1;
    if (next + size > USUAL_ROOM && 2 * size <= oldest && next - oldest <= oldest) return 0;
    if (next + size <= CARRIED_ROOM) return next;
    return size <= oldest ? 0 : -1;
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
    const [pathLength = 0, fd = 0, carriedStart, windowStart, outputStart, end] =
      this.slots.subarray(slot * SLOT_NUMBERS);
    const job = new Job(fd, this.fieldsAt(slot));
    job.path = this.paths.toString("latin1", slot * PATH_MAX, slot * PATH_MAX + pathLength);
    job.carried = this.carried.subarray(carriedStart, windowStart);
    job.window = this.carried.subarray(windowStart, outputStart);
    job.output = this.carried.subarray(outputStart, end);
    return job;
  }
}
