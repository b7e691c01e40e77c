// All that the program needs from a platform. node/ and native/ implement it, as records of
// functions because scriptc cannot pass a class instance as an interface.
//
// Every string that crosses it is a byte string: one character, 0–255, for each byte. File names
// need not be UTF-8, and this way they compare, join and print unharmed.
//
// Nothing throws. Errors are Linux errno values (errors.ts); where a function returns a plain
// number, a negative one is minus the errno.

import type { Job } from "../jobs/job.ts";
import type { Tally } from "../jobs/tally.ts";
import * as Timing from "../kernel/protocol/timing.ts";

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

/** A real directory, not a link to one. */
export const ENTRY_DIRECTORY = 0x64;
export const ENTRY_FILE = 0x66;
/** It takes `stat` to say what this is, or leads to. */
export const ENTRY_OTHER = 0x3f;

export interface Listing {
  error: number;
  count: number;
  /** For each entry, in no order: an ENTRY_ value, the name, and a NUL. */
  bytes: Buffer;
}

export interface Files {
  /** Follows links. The kind is "unknown" when it fails: opening the file will say why. */
  stat: (path: string) => FileInfo;
  statOpen: (fd: number) => FileInfo;
  open: (path: string) => number;
  /** Some file systems report a failed write only here. */
  close: (fd: number) => number;
  /** As `pread`, which on Windows moves the offset too; or as `read`, at STREAM. It waits for input even on a non-blocking descriptor. */
  read: (fd: number, buffer: Buffer, position: number) => number;
  /** Moves the offset, unless `position` is STREAM, and returns where it is then. */
  seek: (fd: number, position: number) => number;
  list: (path: string) => Listing;
  /** Absolute, with no links, and with `/` between its names; "" if there is none. */
  realPath: (path: string) => string;
  /** Writes everything, and returns zero. */
  write: (fd: number, bytes: string) => number;
  writeBuffer: (fd: number, bytes: Buffer) => number;
  temporaryDirectory: () => string;
  /** Opens a new file there for writing and reading. Only the user can read it, and it is gone once it is closed. */
  openTemporary: () => number;
  isTerminal: (fd: number) => boolean;
  /** Whether another job has the terminal on standard error. */
  isInBackground: () => boolean;
}

/** Jobs go in at one end, and their tallies come out at the other in the same order. */
export interface Queue {
  /** Call it before adding any job, with the run's mode. The prefixes are MOST_PREFIXES padded slots, or "". */
  prepare: (mode: number, prefixes: string) => void;
  /** The queue holds at most MAX_JOBS. */
  add: (job: Job) => void;
  /** Offers the jobs so far to as many of `threads - 1` other threads as will start. Returns how many there are in all. */
  share: (threads: number) => number;
  /** Reads for a moment, or waits one for another thread. Returns whether the oldest job is done. */
  work: () => boolean;
  /** For the job that has so many before it in the queue. The second gives its tally, once it is done, and leaves it there. */
  isDone: (place: number) => boolean;
  peek: (place: number) => Tally;
  /** How many of the jobs in the queue are not done, up to MAX_THREADS. */
  unfinished: () => number;
  /** Sets what `helpOnOffer` in src/kernel/system.ts gives. Adding a job withdraws that. */
  offerHelp: (percent: number) => void;
  /** Removes the oldest job, once it is done. */
  take: () => Tally;
  /** Has this thread's kernel run a routine on the `given` bytes. It fills `into` with what that gives. */
  runRoutine: (routine: number, given: Buffer, into: Buffer) => number;
  /** How many bytes all the threads have read, in the whole run. */
  bytesRead: () => number;
  threadsUsed: () => number;
}

/** Kernels that belong to one job each, and keep its state while it is paused. Each run up to a pause is a slice. */
export interface Kernels {
  /** Returns a handle, or NO_KERNEL if memory is short. */
  open: () => number;
  /** Runs one slice of a job that has such a kernel, on this thread and at once. */
  run: (job: Job) => Tally;
  /** No slice may be under way. */
  close: (kernel: number) => void;
  /** Whether slices may also go in the queue, for other threads. */
  canBeQueued: boolean;
}

export interface Threads {
  cores: () => number;
  /** The most threads that the host will start. */
  limit: number;
  /** The least work, in bytes, that repays starting a thread. */
  worthwhileBytes: number;
  /**
   * Starts `files.stat` for each path, on up to so many threads. The result must be called until it gives
   * them all; it gives none if it has stopped for new timings. Only a host with extra threads times them.
   */
  statAll: (paths: string[], threads: number, isTimed: boolean) => () => FileInfo[];
}

/**
 * What one thread has met since its last report; times are in microseconds. There is one wait at most.
 * src/kernel/job/meter.ts says what counts as a wait, and as a hit.
 */
export type Timings = ReturnType<typeof timingsFrom>;

export function timingsFrom(field: (index: number) => number) {
  return {
    smallHits: field(Timing.SMALL_HITS),
    smallWait: field(Timing.SMALL_WAIT),
    largeWait: field(Timing.LARGE_WAIT),
    /** The rest of the time that was spent on large files. */
    largeWork: field(Timing.LARGE_WORK),
  };
}

/** The kernel measures, and the host obeys. The decision between the two is src/count/pace.ts. */
export interface Storage {
  /** The oldest report that has not been given yet. */
  nextTimings: () => Timings | undefined;
  /**
   * While `isInOrder`, jobs on large files take turns. A host whose threads are cheap starts extra
   * ones for small files, until there are `readers` in all.
   */
  setPace: (isInOrder: boolean, readers: number) => void;
  /** Whether there is room now for jobs to carry some megabytes more, which have been read ahead. */
  canReadAhead: () => boolean;
  /** The limit on the process's memory, in bytes. It is huge if there is none, or the system does not tell. */
  memoryLimit: () => number;
}

export interface Host {
  platform: "linux" | "macos" | "windows";
  /** The path or name that the program was started under. */
  program: string;
  args: string[];
  env: (name: string) => string | undefined;
  /** On Windows, a form in which the names that the system takes for the same are equal. */
  foldCase: (name: string) => string;
  /** A large buffer whose content does not matter. To scriptc, `Buffer.allocUnsafe` is no different from `alloc`. */
  unzeroed: (size: number) => Buffer;
  /** For --debug. */
  describeKernel: () => string;
  files: Files;
  queue: Queue;
  kernels: Kernels;
  storage: Storage;
  threads: Threads;
}
