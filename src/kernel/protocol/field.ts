// The kernel gives a job's result as COUNT 64-bit floats, at these indexes. `Tally` in
// src/kernel/tally.ts says what each means.

export const BYTES = 0;
export const LINES = 1;
export const WORDS = 2;
export const CHARS = 3;
export const WIDEST = 4;
export const COLUMN = 5;
export const FIRST_LINE = 6;
export const FIRST_TAB = 7;
export const INVALID = 8;
export const TRAILING = 9;
export const VERDICTS = 10;
export const LONE_RETURNS = 11;
export const LOOKS_LIKE = 12;
export const SIGNS = 13;
export const MODE = 14;
export const STORED = 15;
export const IS_FINAL = 16;
export const ERROR = 17;
export const STATED_SIZE = 18;
export const UNPACKED_FORMAT = 19;

// These are for the ranges of a compressed file.
export const FIRST_BOUNDARY = 20;
export const STREAM_SETTING = 21;
export const SUMMARY_DIGEST = 22;
export const SUMMARY_BLOCKS = 23;
export const IS_SUMMARY_WHOLE = 24;
export const DIGEST_BEFORE = 25;
export const BLOCKS_BEFORE = 26;

/** The fields from here on are set only under Mode.WITH_TABLE. */
export const TABLE = 27;
export const DELIMITER = 27;
export const QUOTING = 28;
export const HEADER_FIELDS = 29;
export const BLANKS_ABOVE = 30;
export const LIKELY_HEADER = 31;
export const BLANKS_ABOVE_LIKELY = 32;
export const LIKELY_COMMENTS = 33;
export const HASH_LINES = 34;
export const FIRST_UNEVEN = 35;
/** Under Mode.RESUME there is an outcome for each CSV state; otherwise only the first is set. */
export const OUTCOMES = 36;

/** That leaves room for CsvState.COUNT outcomes, of Outcome.SIZE numbers each. */
export const COUNT = OUTCOMES + 10 * 17;
