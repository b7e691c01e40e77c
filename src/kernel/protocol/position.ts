// What can stand in place of an offset in a file.

/** Read from the descriptor's own offset, as a pipe must be. */
export const STREAM = -1;
/** Read until the input ends. */
export const TO_END = -1;
