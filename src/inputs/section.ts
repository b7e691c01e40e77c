// A section is the bytes that a job reads: an open file, or the part of one that holds an entry of an archive.

import { NO_BYTES } from "../jobs/job.ts";
import * as Method from "../kernel/protocol/method.ts";

/** In place of a descriptor. */
export const NO_FILE = -1;

export class Section {
  /** It is NO_FILE if the job opens a path, or if the bytes can only be had as a stream. */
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

  constructor(fd: number) {
    this.fd = fd;
  }

  isPartOfFile(): boolean {
    return this.end > 0;
  }

  /** Whether a job can get all of it without being fed. */
  isWithinReach(): boolean {
    return this.isAllCarried || this.fd !== NO_FILE;
  }
}
