// A job as the program describes it, and the one place that turns it into the numbers that the kernel
// reads. This file runs in the hosts, and is not compiled into the kernel.

import * as JobField from "./protocol/job-field.ts";
import * as Mode from "./protocol/mode.ts";
import * as Role from "./protocol/role.ts";

/** How to read CSV records. */
export interface CsvSettings {
  /** Its UTF-8 bytes, the last lowest; zero lets the kernel choose. */
  delimiter: number;
  /** A Quoting value. */
  quoting: number;
  /** For a job that starts its input: which record is the header. Zero turns off the checks for the notes. */
  headerNumber: number;
  /** For a later range: how many fields the header had. Zero turns off those checks too. */
  headerFields: number;
  /** Whether to look for a record whose lines each look like a row, as after a stray quote. */
  checksLines: boolean;
}

/** What a range of a compressed file cannot see for itself; src/count/ranges/ guesses it. */
export interface MemberRange {
  /** A Format value; zero for the first range, which reads the file's signature. */
  format: number;
  /** What the header of the stream said: bzip2's level, the kind of xz's check, or that gzip is bgzip. */
  streamSetting: number;
  /** How many bytes of the range's content come before its first whole code unit. */
  misalignment: number;
  // These two are for a range that starts at one of gzip's blocks.
  /** Which bit of its first byte that starts at. */
  firstBit: number;
  /** How much content the member has had before it. */
  memberSize: number;
}

export const NO_BYTES = Buffer.alloc(0);

export const NOT_A_MEMBER_RANGE: MemberRange = {
  format: 0,
  streamSetting: 0,
  misalignment: 0,
  firstBit: 0,
  memberSize: 0,
};

/** A file, a stream or a range of a file, which any thread can count. */
export interface Job {
  /** The file to open and close; if empty, `fd` is already open. */
  path: string;
  fd: number;
  /** One of those in protocol/storage.ts. */
  sizeClass: number;
  mode: number;
  /** A Role value. */
  role: number;
  /** Any of the Task flags. */
  task: number;
  /** An offset, or STREAM. */
  from: number;
  /** An offset, or TO_END. */
  to: number;
  csv: CsvSettings;
  members: MemberRange;
  // These two are for an entry of an archive.
  /** The offset at which its input ends, or zero if that is the end of the file. */
  end: number;
  /** A Method value. */
  method: number;
  // The host borrows these two until the job has been taken.
  /** The bytes at `from`, if they have been read already. */
  carried: Buffer;
  /** For a job that goes by gzip's blocks: the content before its start, which it replaces with that before its end. */
  window: Buffer;
}

/** Calls `put` with each JobField that the job's mode uses. */
export function writeJob(job: Job, put: (index: number, value: number) => void): void {
  const { mode } = job;
  put(JobField.MODE, mode);
  put(JobField.TASK, job.task);
  put(JobField.SIZE_CLASS, job.sizeClass);
  put(JobField.FROM, job.from);
  put(JobField.TO, job.to);
  if (job.end > 0) {
    put(JobField.END, job.end);
    put(JobField.METHOD, job.method);
  }
  const { csv, members } = job;
  if ((mode & Mode.RECORDS) !== 0) {
    put(JobField.DELIMITER, csv.delimiter);
    put(JobField.QUOTING, csv.quoting);
    put(JobField.HEADER_NUMBER, csv.headerNumber);
    put(JobField.HEADER_FIELDS, csv.headerFields);
    put(JobField.CHECKS_LINES, csv.checksLines ? 1 : 0);
  }
  if (job.role === Role.WHOLE) return;
  put(JobField.ROLE, job.role);
  put(JobField.FORMAT, members.format);
  put(JobField.STREAM_SETTING, members.streamSetting);
  put(JobField.MISALIGNMENT, members.misalignment);
  put(JobField.FIRST_BIT, members.firstBit);
  put(JobField.MEMBER_SIZE, members.memberSize);
}
