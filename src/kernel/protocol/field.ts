// The kernel gives a job's result as COUNT 64-bit floats, at these indexes. `Tally` in
// src/jobs/tally.ts says what each means.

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
export const NEXT = 16;
export const STATUS = 17;
export const DETAIL = 18;
export const STATED_SIZE = 19;
export const UNPACKED_FORMAT = 20;

// These are for the ranges of a compressed file.
export const FIRST_BOUNDARY = 21;
export const STREAM_SETTING = 22;
export const SUMMARY_DIGEST = 23;
export const SUMMARY_BLOCKS = 24;
export const IS_SUMMARY_WHOLE = 25;
export const DIGEST_BEFORE = 26;
export const BLOCKS_BEFORE = 27;
export const FIRST_BIT = 28;
export const LAST_BIT = 29;

/** Only for a zip's entry. */
export const CRC = 30;

/** The fields from here on are set only under Mode.WITH_TABLE. */
export const TABLE = 31;
export const DELIMITER = 31;
export const QUOTING = 32;
export const HEADER_FIELDS = 33;
export const BLANKS_ABOVE = 34;
export const LIKELY_HEADER = 35;
export const BLANKS_ABOVE_LIKELY = 36;
export const LIKELY_COMMENTS = 37;
export const HASH_LINES = 38;
export const FIRST_UNEVEN = 39;
/** How many outcomes follow: one for each state that the range might start in. */
export const STARTS = 40;
export const OUTCOMES = 41;

/** That leaves room for CsvState.COUNT outcomes of Outcome.SIZE numbers, as test/unit/protocol.test.ts checks. */
export const COUNT = OUTCOMES + 10 * 18;

/** Lines have only three states, so under Mode.CHECK_JSON those of json-field.ts take the place of the other outcomes. */
export const JSON_LINES = OUTCOMES + 3 * 18;
