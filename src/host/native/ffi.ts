// The C layer, as scriptc sees it. build/native/ffi.ts makes the FFI manifest and the C prototypes from
// these lines: a number is a double, a Buffer a pointer and a length, and fooBar is count_foo_bar.
// A negative result is minus an errno.

export declare function argumentsSize(): number;
/** Each argument, the program's name first, followed by a NUL. */
export declare function copyArguments(into: Buffer): void;
export declare function exitNow(status: number): void;
/** The next buffer of this size may keep what was in its memory before. */
export declare function skipZeroing(size: number): void;
/** One of the SYSTEM_ values. */
export declare function systemKind(): number;
/** `into` must be over three times as long. Negative where names keep their case. */
export declare function foldCase(name: Buffer, into: Buffer): number;

/** These two give the size of a regular file, and otherwise one of the KIND_ values. */
export declare function statPath(path: Buffer): number;
export declare function statOpen(fd: number): number;
/** The same for many. `table` is a double for each result, then the NUL-ended paths; keep it until they finish. */
export declare function startStats(
  table: Buffer,
  count: number,
  threads: number,
  isTimed: boolean,
): void;
/** Returns whether they are done; it stops early if there are new timings. Starting more finishes them. */
export declare function finishStats(): boolean;
export declare function openFile(path: Buffer): number;
export declare function closeFile(fd: number): number;
export declare function readAt(fd: number, into: Buffer, position: number): number;
export declare function seekTo(fd: number, position: number): number;
export declare function writeAll(fd: number, bytes: Buffer): number;
/** Returns the length of its path. */
export declare function temporaryDirectory(into: Buffer): number;
export declare function openTemporary(): number;
export declare function isTerminal(fd: number): boolean;
export declare function isInBackground(): boolean;

/** One directory is open at a time. */
export declare function openDirectory(path: Buffer): number;
/** Whole entries, as in a Listing. Closes the directory at its end. */
export declare function readDirectory(into: Buffer): number;
/** How many it has given since it was opened. */
export declare function entriesRead(): number;
export declare function realPath(path: Buffer, into: Buffer): number;

export declare function kernelName(into: Buffer): number;
export declare function kernelBits(): number;
export declare function availableCores(): number;

// The queue, as src/host/host.ts describes it.
export declare function addJob(fields: Buffer, path: Buffer, fd: number, window: Buffer): void;
/** For the job that was added last. It borrows the bytes. */
export declare function carry(bytes: Buffer): void;
/** Likewise. `kernel` may be NO_KERNEL. */
export declare function lend(output: Buffer, kernel: number): void;
export declare function setPrefixes(slots: Buffer): void;
export declare function shareJobs(threads: number): number;
export declare function unfinishedJobs(): number;
export declare function offerHelp(percent: number): void;
export declare function workOnJobs(): boolean;
export declare function isJobDone(place: number): boolean;
export declare function jobResult(place: number, field: number): number;
export declare function dropOldest(): void;
export declare function runRoutine(routine: number, given: Buffer, into: Buffer): number;
export declare function bytesRead(): number;
export declare function threadsStarted(): number;

// The kernels of jobs that pause, likewise.
export declare function openKernel(): number;
export declare function runSlice(
  kernel: number,
  fields: Buffer,
  fd: number,
  carried: Buffer,
  window: Buffer,
  output: Buffer,
): void;
export declare function sliceResult(kernel: number, field: number): number;
export declare function closeKernel(kernel: number): void;

// Storage, likewise.
/** Returns false if no thread has made a new one. `into` is for Timing.COUNT doubles. */
export declare function takeReport(into: Buffer): boolean;
export declare function setPace(isInOrder: boolean, readers: number): void;
/** Whether there is memory for anything that one thread would do without. */
export declare function hasSpareMemory(): boolean;
export declare function memoryLimit(): number;

export const SYSTEM_LINUX = 0;
export const SYSTEM_MACOS = 1;
export const SYSTEM_WINDOWS = 2;

/** Some file systems pass NAME_MAX: theirs is a limit on characters, not bytes. */
export const LONGEST_ENTRY = 1028;

export const KIND_UNKNOWN = -1;
export const KIND_DIRECTORY = -2;
export const KIND_OTHER = -3;
