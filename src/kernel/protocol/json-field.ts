// What a result says of JSON Lines, as offsets from Field.JSON_LINES. src/jobs/json-lines.ts says what each means.

export const LINE_ENDS = 0;
export const BROKEN = 1;
export const FIRST_BROKEN = 2;
export const FIRST_HAS_ENDED = 3;
/** The fragment of the line that is open at the end of the range. */
export const LAST = 4;
/** Those of the line that was open at its start: one for each state that the range might start in. */
export const FIRST = 8;

// A fragment is FRAGMENT_SIZE numbers, at these offsets from its own start.
export const STATE = 0;
export const IS_FILLED = 1;
export const DEPTH = 2;
export const SHALLOWEST = 3;
export const FRAGMENT_SIZE = 4;

// A state is any of these two flags.
export const IN_STRING = 1;
/** The last byte was a backslash that makes the next one text. */
export const ESCAPING = 2;
export const STATES = 4;

/** Deeper than any line that can be counted exactly. */
export const BOTTOMLESS = 4503599627370496;

export const COUNT = FIRST + STATES * FRAGMENT_SIZE;
