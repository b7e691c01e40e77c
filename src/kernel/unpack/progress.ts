// What a step of unpacking returns, besides a Status value, of which OK is for the end of the input.

/** Call it again. */
export const IN_PROGRESS = -1;
/** The bytes that are left, which are fewer than LONGEST_UNIT, are of no use until more are read. */
export const NEEDS_INPUT = -2;
// These two never leave a format's own folder.
export const BLOCK_ENDED = -3;
export const STREAM_ENDED = -4;
/** A range has reached the place where the next one starts. */
export const AT_BOUNDARY = -5;
