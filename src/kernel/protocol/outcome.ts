// An outcome is what a range of CSV comes to if it starts in one given state. It is SIZE numbers, at
// these indexes. `RangeOutcome` in src/jobs/tables.ts says what each means.

// Of the record that is still open at the end of the range.
export const STATE = 0;
export const IS_FILLED = 1;
export const RECORD_DELIMITERS = 2;
export const EVEN_LINES = 3;
export const HAS_UNEVEN_LINE = 4;
export const LINE_DELIMITERS = 5;

// Of the record that was already open at its start.
/** FIRST_IS_OPEN or FIRST_HAS_ENDED if that record is left for the merge to judge; otherwise zero. */
export const FIRST_STAGE = 6;
export const FIRST_LINE_DELIMITERS = 7;
/** The first of four numbers, which are laid out like the four from IS_FILLED on. */
export const FIRST = 8;

// Sums over the range.
export const RECORDS = 12;
export const DELIMITERS = 13;
export const BLANKS = 14;
export const STRAYS = 15;
export const JOINED_ROWS = 16;

/** This last one is no sum. */
export const FIRST_UNEVEN = 17;

export const SIZE = 18;

// The values of FIRST_STAGE.
export const FIRST_IS_OPEN = 1;
export const FIRST_HAS_ENDED = 2;
