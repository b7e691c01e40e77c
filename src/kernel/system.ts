// What the kernel asks of its host, about the file of the job in hand.

/** As `pread`, or `read` if `position` is STREAM; a negative result is minus an errno. */
export declare function readInput(address: usize, length: i32, position: f64): i32;

/** Zero or less unless it is a regular file. */
export declare function inputSize(): f64;

/** Readies this thread's decoder for a GZIP member or for ZSTD frames. Returns zero or an error. */
export declare function startDecoder(format: i32): i32;

/** Returns an error; or zero, with two u32 at `amounts`: the bytes taken, and the bytes given. */
export declare function decode(
  from: usize,
  length: usize,
  to: usize,
  room: usize,
  amounts: usize,
): i32;

/** Whether the data so far ends with a whole member or frame. The decoder is then of no more use. */
export declare function isDecoderDone(): bool;
