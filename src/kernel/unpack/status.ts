// What unpacking says when it stops, besides zero for the end and the errors of protocol.ts.

/** Call it again. */
export const GOING = -1;
/** What is left, which is less than LONGEST_UNIT, is of no use until more is read. */
export const HUNGRY = -2;
// Within a format.
export const BLOCK_ENDED = -3;
export const STREAM_ENDED = -4;
/** A range is done, and its input is not. */
export const AT_BOUNDARY = -5;
