// A mode says what a job is to count. It is an encoding in the lowest bits, plus any of these flags.

/** The mask for the encoding. */
export const ENCODING = 7;

// What to count.
export const LINES = 1 << 3;
export const LOGICAL_LINES = 1 << 4;
export const WORDS = 1 << 5;
export const CHARS = 1 << 6;
export const WIDTH = 1 << 7;
export const RECORDS = 1 << 8;

// How to count it.
/** No-break spaces do not separate words. */
export const POSIX = 1 << 9;
/** `MARK << encoding` lets that encoding's byte-order mark select it. */
export const MARK = 1 << 10;
export const ANY_MARK = 31 << 10;
export const CJK = 1 << 15;
/** Leave out blank records; or, without RECORDS, count the lines that are not blank. */
export const SKIP_BLANK = 1 << 16;
/** Leave out comments. Without RECORDS, they are subtracted from the lines that another flag counts. */
export const COMMENTS = 1 << 17;

// How to read the input.
export const UNPACK = 1 << 18;
/** The job is a range in the middle of an input. With UNPACK, see src/kernel/job/members.ts. */
export const RESUME = 1 << 19;
/**
 * Give up with Failure.LEFT_LARGE on a file that is better counted in ranges: one of LARGE_SIZE, or a
 * compressed one of SPLIT_SIZE that can be split.
 */
export const LEAVE_LARGE = 1 << 20;
/** Give up with Failure.SKIPPED_BINARY if the input is binary. */
export const SKIP_BINARY = 1 << 21;
/** With SKIP_BINARY, stop as soon as the input is known to be text. */
export const ONLY_TEST_BINARY = 1 << 22;
/** Only bytes are wanted, so a regular file's size will do if it is true. */
export const BY_SIZE = 1 << 23;
/** Fill in Field.STATED_SIZE. */
export const TELL_SIZE = 1 << 24;

// What to gather for the notes.
/** Guess from the first bytes what kind of file it is. */
export const SNIFF = 1 << 25;
/** Find out what encoding the text is really in. */
export const DIAGNOSE = 1 << 26;
export const LONE_RETURNS = 1 << 27;
/** Find out whether the text is mostly Han or kana. */
export const WATCH_HAN = 1 << 28;

/** With any of these, src/kernel/csv/ does the counting, and a result has the fields from Field.TABLE on. */
export const WITH_TABLE = RECORDS | SKIP_BLANK | COMMENTS;
/** The flags that concern only the start of an input, and that a later range must not have. */
export const AT_START = ANY_MARK | SNIFF | LEAVE_LARGE | UNPACK | SKIP_BINARY | WATCH_HAN;
