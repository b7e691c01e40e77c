// What the kernel asks of its host, about the file of the job in hand.

/** As `pread`, or `read` if `position` is STREAM; a negative result is minus an errno. */
export declare function readInput(address: usize, length: i32, position: f64): i32;

/** The size of the file in bytes; zero or less unless it is a regular file. */
export declare function inputSize(): f64;

/** Readies this thread's zstd decoder for new frames. Returns zero or an error. */
export declare function startZstd(): i32;

/**
 * Passes one piece of a frame to the decoder, which must use all of it and fit its output in `room`.
 * Returns how many bytes it wrote, or minus an error.
 */
export declare function decodeZstd(from: usize, length: usize, to: usize, room: usize): i32;

/** Writes the MOST_PREFIXES slots of the run's comment prefixes. */
export declare function readPrefixes(address: usize): void;

/**
 * Takes bytes back out of the progress figure. They were only searched for a boundary, and another job
 * counts them.
 */
export declare function discountRead(length: usize): void;
