// A mode holds the run's settings for the kernel. It is an encoding in the lowest bits, plus any of these
// flags. What is asked of one job alone is in task.ts.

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
/** Only bytes are wanted, so a regular file's size will do if it is true. */
export const BY_SIZE = 1 << 19;

// What to gather for the notes.
/** Guess from the first bytes what kind of file it is. */
export const SNIFF = 1 << 20;
/** Find out what encoding the text is really in. */
export const DIAGNOSE = 1 << 21;
export const LONE_RETURNS = 1 << 22;
/** Find out whether the text is mostly Han or kana. */
export const WATCH_HAN = 1 << 23;
/** Make the guess of SNIFF, and look for nothing in the text. */
export const TELL_FORMAT = 1 << 24;
/** With either of those, also make the test of -I, and only report it. */
export const TELL_BINARY = 1 << 25;
/** Find out whether the text starts as JSON, or as a web page. */
export const WATCH_OPENING = 1 << 26;
/** Look for JSON Lines that are not whole. */
export const CHECK_JSON = 1 << 27;
/** Look for a NUL anywhere in the text. */
export const FIND_NUL = 1 << 28;
/** Compare every CSV record with the header, and not just the total of their fields. */
export const COMPARE_EACH = 1 << 29;

/** With RECORDS and WATCH_OPENING: count an input that is JSON Lines as SKIP_BLANK alone would. */
export const OR_JSON_LINES = 1 << 30;

/** With any of these, src/kernel/csv/ does the counting, and a result has the fields from Field.TABLE on. */
export const WITH_TABLE = RECORDS | SKIP_BLANK | COMMENTS;
/** The flags that concern only the start of an input, and that a later range must not have. */
export const AT_START =
  ANY_MARK | SNIFF | TELL_FORMAT | TELL_BINARY | UNPACK | WATCH_HAN | WATCH_OPENING | OR_JSON_LINES;
