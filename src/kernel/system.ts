// What the kernel asks of its host, about the file of the job in hand.

/** As `pread`, or `read` if `position` is STREAM; a negative result is minus an errno. */
export declare function readInput(address: usize, length: i32, position: f64): i32;

/** Zero or less unless it is a regular file. */
export declare function inputSize(): f64;

/** Readies this thread's zstd decoder for new frames. Returns zero or an error. */
export declare function startZstd(): i32;

/** Takes all of the input, which must fit the room. Returns the bytes given, or minus an error. */
export declare function decodeZstd(from: usize, length: usize, to: usize, room: usize): i32;

/** Writes the MOST_PREFIXES slots of the run's comment prefixes. */
export declare function readPrefixes(address: usize): void;

/** So many of the bytes that were read were only searched, and are no progress. */
export declare function discountRead(length: usize): void;
