// All that the program needs from a platform. node/ and native/ implement it, as records of
// functions because scriptc cannot pass a class instance as an interface.
//
// Every string that crosses it is a byte string: one character, 0–255, for each byte. File names
// need not be UTF-8, and this way they compare, join and print unharmed.
//
// Nothing throws. Errors are Linux errno values (errors.ts); where a function returns a plain
// number, a negative one is minus the errno.

import type { Tally } from "../kernel/tally.ts";

export const STDIN = 0;
export const STDOUT = 1;
export const STDERR = 2;

/** Linux's limit on a path, and every host's on the path in a job. */
export const PATH_MAX = 4096;

export interface FileInfo {
  kind: "file" | "directory" | "other" | "unknown";
  size: number;
}

export const UNKNOWN: FileInfo = { kind: "unknown", size: 0 };

export interface Listing {
  error: number;
  /** Real directories, not links to them. Neither list is sorted. */
  directories: string[];
  others: string[];
}

export interface Files {
  /** Follows links. The kind is "unknown" when it fails: opening the file will say why. */
  stat: (path: string) => FileInfo;
  statOpen: (fd: number) => FileInfo;
  open: (path: string) => number;
  /** Some file systems report a failed write only here. */
  close: (fd: number) => number;
  /** Waits for input even on a non-blocking descriptor. */
  read: (fd: number, buffer: Buffer) => number;
  /** Moves the offset by `distance` and returns where it is then. */
  skip: (fd: number, distance: number) => number;
  list: (path: string) => Listing;
  /** Writes everything, and returns zero. */
  write: (fd: number, bytes: string) => number;
  isTerminal: (fd: number) => boolean;
  /** Whether another job has the terminal on standard error. */
  isInBackground: () => boolean;
}

/** A range of a regular file that any thread can count, with positioned reads. */
export interface Job {
  /** The file to open and close; if empty, `fd` is already open. */
  path: string;
  fd: number;
  mode: number;
  from: number;
  to: number;
  /** How many bytes before `from` to feed and forget first. */
  context: number;
  /** Go on to the end of the file; `to` is only where that is expected. */
  isLast: boolean;
}

export interface Kernel {
  /** For --debug. */
  describe: () => string;
  begin: (mode: number) => void;
  /** Reads once, straight into the kernel, and counts what came. Returns what `read` would. */
  feed: (fd: number) => number;
  end: () => Tally;
}

export interface Finished {
  /** In the order of the jobs. */
  tallies: Tally[];
  threads: number;
}

export interface Threads {
  cores: () => number;
  /** The most that fit in the memory budget. */
  limit: number;
  /** The least work that repays starting one. */
  worthwhileBytes: number;
  /** `files.stat` for each path, on up to so many threads. */
  statAll: (paths: string[], threads: number) => FileInfo[];
  /** Opens a round of up to MAX_JOBS jobs to as many of `threads - 1` other threads as will start. */
  start: (jobs: Job[], threads: number) => void;
  /** Joins in until the round is done. Until then the kernel must not be used for anything else. */
  finish: () => Finished;
}

export interface Host {
  platform: "linux" | "windows" | "other";
  /** The path or name that the program was started under, with `/` between its parts. */
  program: string;
  args: string[];
  env: (name: string) => string | undefined;
  /** Does to operands what the platform's shell has left undone. */
  expand: (operands: string[]) => string[];
  files: Files;
  kernel: Kernel;
  threads: Threads;
}
