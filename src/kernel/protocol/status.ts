// The fault that ended a job, if any did. Two of these come with a detail, in Field.DETAIL.

export const OK = 0;

/** A system call failed. The detail is its errno. */
export const SYSTEM_ERROR = 1;
/** The detail is a format that Mode.UNPACK does not unpack, or not with the settings that the file has. */
export const REFUSED = 2;
export const NO_MEMORY = 3;
/** The file's size is past 2^53. */
export const PAST_EXACT = 4;

// These are about compressed data.
export const CUT_OFF = 5;
export const BAD_CHECKSUM = 6;
export const GARBAGE = 7;
export const DAMAGED = 8;
export const WRONG_LENGTH = 9;
export const WINDOW_TOO_LARGE = 10;
export const NEEDS_DICTIONARY = 11;
export const NO_ZSTD = 12;

/** An archive ends inside this entry. */
export const ENTRY_CUT_OFF = 13;
// An entry that a zip has stored as it is does not agree with the zip's directory.
export const ENTRY_BAD_CHECKSUM = 14;
export const ENTRY_WRONG_LENGTH = 15;
