// How a job ended. Two of these come with a detail, in Field.DETAIL.

export const OK = 0;

// These two are not faults, and the user never sees them.
/** The job must be done again in another way: in ranges, or with no other job running. */
export const LEFT_LARGE = 1;
export const SKIPPED_BINARY = 2;

/** A system call failed. The detail is its errno. */
export const SYSTEM_ERROR = 3;
/** The detail is a format that Mode.UNPACK does not unpack, or not with the settings that the file has. */
export const REFUSED = 4;
export const NO_MEMORY = 5;
/** The file's size is past 2^53. */
export const PAST_EXACT = 6;

// These are about compressed data.
export const CUT_OFF = 7;
export const BAD_CHECKSUM = 8;
export const GARBAGE = 9;
export const DAMAGED = 10;
export const WRONG_LENGTH = 11;
export const WINDOW_TOO_LARGE = 12;
export const NEEDS_DICTIONARY = 13;
export const NO_ZSTD = 14;

// These are about archives, and the user sees only the last.
/** See Task.FIND_LAYER. */
export const LAYERED = 15;
/** The input was an archive, and its entries have been delivered in its place. */
export const ENTERED = 16;
export const ENTRY_CUT_OFF = 17;
