// What the kernel asks of its host. These are plain calls on the system; the rules are all in job/.

// About the file of the job in hand.

/** Opens it, unless it is open. Returns zero, or minus an errno. The host closes it after the job. */
export declare function openInput(): i32;

/** As `pread`, or `read` if `position` is STREAM; a negative result is minus an errno. */
export declare function readInput(address: usize, length: i32, position: f64): i32;

/** Gives the next of the bytes that came with the job, which stand for the start of its input. Returns zero after the last. */
export declare function readCarried(address: usize, length: i32): i32;

/** Under Flag.PASS_ON, appends content to the job's output, which has room for it. */
export declare function passOn(address: usize, length: usize): void;

/** The size of the file in bytes; zero or less unless it is a regular file. */
export declare function inputSize(): f64;

/** Tells the system that the file will be read from start to end. */
export declare function adviseSequential(): void;

/** Joins the line of large files, and returns whether this one may be read now. The host leaves it after the job. */
export declare function takeTurn(): bool;

/** The job has got so much further since the last call; or less far, if it has given up. */
export declare function addToProgress(bytes: f64): void;

/** Writes the GZIP_WINDOW bytes that came with the job. */
export declare function readWindow(address: usize): void;

/** Leaves these in their place, for the program. A scout has room for twice as many. */
export declare function keepWindow(address: usize, length: i32): void;

/** Zero unless threads are idle. They would then finish a gzip file sooner, from its start, than a job that has read under this percentage. */
export declare function helpOnOffer(): i32;

// About this thread's time, in microseconds.

export declare function clock(): f64;

/** How often it has given up the processor to wait. Being preempted does not count. */
export declare function timesSlept(): f64;

export declare function processorTime(): f64;

/** False if the last two functions mean nothing on this system. The answer may be slow to come. */
export declare function tellsSleeps(): bool;

// About the pace.

export declare function isInOrder(): bool;

export declare function hasExtraThreads(): bool;

/** Passes these to the main thread; they are those of protocol/timing.ts. */
export declare function report(
  smallHits: f64,
  smallWait: f64,
  largeWait: f64,
  largeWork: f64,
): void;

// The rest.

/** Readies this thread's zstd decoder for new frames. Returns a Status. */
export declare function startZstd(): i32;

/**
 * Passes one piece of a frame to the decoder, which must use all of it and fit its output in `room`.
 * Returns how many bytes it wrote, or minus a Status.
 */
export declare function decodeZstd(from: usize, length: usize, to: usize, room: usize): i32;

/**
 * Zero if that output is at `to`. A host may instead leave it in the decoder's window, in the heap, and this is
 * then its address there. A vector can be read past its end.
 */
export declare function zstdContent(): f64;

/** Writes the MOST_PREFIXES slots of the run's comment prefixes. */
export declare function readPrefixes(address: usize): void;
