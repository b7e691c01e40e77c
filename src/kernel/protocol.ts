// The numbers that the kernel and its hosts agree on. This file is valid AssemblyScript and valid
// TypeScript, and the build turns it into a C header, so it may hold integer constants only.

/** A kernel's whole memory, in pages of 64 KiB. */
export const MEMORY_PAGES = 10;

/** The most that one `feed` may be given. */
export const INPUT_SIZE = 256 * 1024;

/** All that the rules need to see of what comes before a range. */
export const CONTEXT_SIZE = 32;

/** Everything the notes need is found in this many bytes at the start of an input. */
export const HEAD_SIZE = 256 * 1024;

export const UTF8 = 0;
export const UTF16LE = 1;
export const UTF16BE = 2;
export const UTF32LE = 3;
export const UTF32BE = 4;
export const LATIN1 = 5;
export const WINDOWS1252 = 6;
export const BYTES = 7;

// A mode is an encoding, plus any of the flags below.
export const MODE_ENCODING = 7;
export const MODE_LINES = 1 << 3;
export const MODE_LOGICAL_LINES = 1 << 4;
export const MODE_WORDS = 1 << 5;
export const MODE_CHARS = 1 << 6;
export const MODE_WIDTH = 1 << 7;
/** No-break spaces do not separate words. */
export const MODE_POSIX = 1 << 8;
/** Gather what the notes need. */
export const MODE_SNIFF = 1 << 9;
/** `MODE_MARK << encoding` lets that encoding's byte-order mark select it. */
export const MODE_MARK = 1 << 10;
export const MODE_ANY_MARK = 31 << 10;

/** The job starts in the middle of an input, after CONTEXT_SIZE bytes that are fed and forgotten. */
export const MODE_RESUME = 1 << 15;
/** Give up with LEFT_LARGE on a file of LARGE_SIZE or more, which is better counted in ranges. */
export const MODE_LEAVE_LARGE = 1 << 16;
export const LARGE_SIZE = 16 * 1024 * 1024;

/** In place of a position: the descriptor's own offset. */
export const STREAM = -1;
/** In place of the position where a job ends. */
export const TO_END = -1;

// A result is FIELD_COUNT 64-bit floats; src/kernel/tally.ts says what each means.
export const FIELD_BYTES = 0;
export const FIELD_LINES = 1;
export const FIELD_WORDS = 2;
export const FIELD_CHARS = 3;
export const FIELD_INVALID = 4;
export const FIELD_WIDEST = 5;
export const FIELD_COLUMN = 6;
export const FIELD_FIRST_LINE = 7;
export const FIELD_FIRST_TAB = 8;
export const FIELD_MODE = 9;
export const FIELD_LOOKS_LIKE = 10;
export const FIELD_HAS_RETURN = 11;
export const FIELD_ERROR = 12;
export const FIELD_STORED = 13;
export const FIELD_IS_FINAL = 14;
export const FIELD_COUNT = 15;

// FIELD_ERROR is zero, a Linux errno, or one of these.
export const LEFT_LARGE = 500;

/** FIELD_LOOKS_LIKE is this, a UTF-16 or UTF-32 encoding, or UTF8 for nothing remarkable. */
export const LOOKS_BINARY = BYTES;

/** The most jobs in the queue at once: a power of two. */
export const MAX_JOBS = 1024;
export const MAX_THREADS = 64;
