// What the kernel asks of its host, about the file of the job in hand.

/** As `pread`, or `read` if `position` is STREAM; a negative result is minus an errno. */
export declare function readInput(address: usize, length: i32, position: f64): i32;

/** Zero or less unless it is a regular file. */
export declare function inputSize(): f64;
