// A section is the bytes that a job reads: an open file, or the part of one that holds an entry of an archive.

import { NO_BYTES } from "../jobs/job.ts";
import * as Method from "../kernel/protocol/method.ts";

/** In place of a descriptor. */
export const NO_FILE = -1;

export class Section {
  /** It is NO_FILE if the job opens a path, or if the bytes are in no file. */
  fd: number;
  // Offsets in the file. The end is zero if that is the file's own.
  start = 0;
  end = 0;
  /** How a zip has stored these bytes. */
  method = Method.NONE;
  /** Its first bytes, as far as they have been read along with an archive's headers. */
  carried: Buffer = NO_BYTES;
  /** Nothing more of it is to be read from the file. */
  isAllCarried = false;
  /** Reading it adds to the progress figure. That is not so for a copy. */
  isShown = true;

  constructor(fd: number) {
    this.fd = fd;
  }

  isPartOfFile(): boolean {
    return this.end > 0;
  }

  /** The same part of the same file, of which these bytes have been read. */
  withCarried(carried: Buffer): Section {
    const other = new Section(this.fd);
    other.start = this.start;
    other.end = this.end;
    other.carried = carried;
    other.isAllCarried = this.isAllCarried;
    other.isShown = this.isShown;
    return other;
  }

  /** From now on it is these bytes, which are all in memory. */
  becomeBytes(bytes: Buffer): void {
    this.fd = NO_FILE;
    this.start = 0;
    this.end = bytes.length;
    this.carried = bytes;
    this.isAllCarried = true;
  }
}
