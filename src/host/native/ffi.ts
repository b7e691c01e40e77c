// The C layer, as scriptc sees it. build/native/ffi.ts makes the FFI manifest and the C prototypes from
// these lines: a number is a double, a Buffer a pointer and a length, and fooBar is count_foo_bar.
// A negative result is minus an errno.

export declare function argumentsSize(): number;
/** Each argument, the program's name first, followed by a NUL. */
export declare function copyArguments(into: Buffer): void;
export declare function exitNow(status: number): void;

/** These two give the size of a regular file, and otherwise one of the KIND_ values. */
export declare function statPath(path: Buffer): number;
export declare function statOpen(fd: number): number;
/** The same for many NUL-ended paths, as a double each. */
export declare function statPaths(paths: Buffer, results: Buffer, threads: number): void;
export declare function openFile(path: Buffer): number;
export declare function closeFile(fd: number): number;
export declare function readSome(fd: number, into: Buffer): number;
export declare function skipBytes(fd: number, distance: number): number;
export declare function writeAll(fd: number, bytes: Buffer): number;
export declare function isTerminal(fd: number): boolean;
export declare function isInBackground(): boolean;

/** One directory is open at a time. */
export declare function openDirectory(path: Buffer): number;
/** Entries as "d" (a directory) or "-", a name and a NUL. Closes the directory at its end. */
export declare function readDirectory(into: Buffer): number;

export declare function kernelName(into: Buffer): number;
export declare function kernelBits(): number;
export declare function kernelBegin(mode: number): void;
export declare function kernelFeed(fd: number): number;
/** Leaves the counts as the result of job 0. */
export declare function kernelEnd(): void;

export declare function availableCores(): number;
export declare function queueJob(
  path: Buffer,
  fd: number,
  mode: number,
  from: number,
  to: number,
  context: number,
  isLast: boolean,
): void;
export declare function startJobs(threads: number): void;
/** Empties the queue, and returns how many jobs it held. */
export declare function finishJobs(): number;
export declare function threadsStarted(): number;
export declare function jobResult(job: number, field: number): number;

export const KIND_UNKNOWN = -1;
export const KIND_DIRECTORY = -2;
export const KIND_OTHER = -3;
