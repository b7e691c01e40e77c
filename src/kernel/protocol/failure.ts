// Why a job stopped short. Its error is zero, a Linux errno, or one of these.

/** Linux's ENOMEM. */
export const NO_MEMORY = 12;
/** Linux's EOVERFLOW, for a size past 2^53. */
export const PAST_EXACT = 75;

// These two are not faults, and the user never sees them.
/** The job must be done again in another way: in ranges, or with no other job running. */
export const LEFT_LARGE = 500;
export const SKIPPED_BINARY = 501;

export const CUT_OFF = 502;
export const BAD_CHECKSUM = 503;
export const GARBAGE = 504;
export const DAMAGED = 505;
export const WINDOW_TOO_LARGE = 506;
export const NEEDS_DICTIONARY = 507;
export const NO_ZSTD = 508;
/** This one is not the kernel's: git's index spells out more names than index-file.ts allows. */
export const INDEX_TOO_LARGE = 509;
export const WRONG_LENGTH = 510;
/** Added to a format that Mode.UNPACK does not unpack, or not with the settings that the file has. */
export const REFUSED = 600;
