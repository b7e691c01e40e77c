// A job as the program and the hosts pass it on.

import * as JobField from "../kernel/protocol/job-field.ts";

export const NO_BYTES = Buffer.alloc(0);

export const NO_KERNEL = -1;

/** A file, a stream or a range of a file, which any thread can count. */
export class Job {
  /** The numbers that the kernel reads, as protocol/job-field.ts describes them. Node is far slower to make a Float64Array. */
  readonly fields: Buffer;
  /** The file to open and close; if empty, `fd` is already open. */
  path = "";
  readonly fd: number;
  /** The handle of a kernel of its own, in which it can pause. Without one, it runs in the kernel of any thread. */
  kernel = NO_KERNEL;
  // The host borrows these three until the job has been taken.
  /** The bytes at its start, if they have been read already. */
  carried: Buffer = NO_BYTES;
  /** For a job that goes by gzip's blocks: the content before its start, which it replaces with that before its end. */
  window: Buffer = NO_BYTES;
  /** Under Flag.PASS_ON, where it writes its content. For a job without a kernel of its own, the host sets this. */
  output: Buffer = NO_BYTES;
  /** How much it may write there. */
  room = 0;

  constructor(fd: number, fields: Buffer) {
    this.fd = fd;
    this.fields = fields;
  }

  get(field: number): number {
    return this.fields.readDoubleLE(8 * field);
  }

  set(field: number, value: number): void {
    this.fields.writeDoubleLE(value, 8 * field);
  }

  /** Adds these Flag values. */
  ask(flags: number): void {
    this.set(JobField.FLAGS, this.get(JobField.FLAGS) | flags);
  }
}
