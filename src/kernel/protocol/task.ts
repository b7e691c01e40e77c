// A task is what one job is asked to do, besides counting in the run's mode. It is any of these flags.

/** The job is a range in the middle of an input. With Mode.UNPACK, see src/kernel/job/members.ts. */
export const RESUME = 1 << 0;
/** No other job is running. Otherwise, one that needs more than LARGE_WINDOW gives up. */
export const ALONE = 1 << 1;
/**
 * Give up with Status.LEFT_LARGE on a file that is better counted in ranges: one of LARGE_SIZE, or a
 * compressed one of SPLIT_SIZE that can be split. A gzip file also stops at a block if `isHelpWanted`.
 */
export const LEAVE_LARGE = 1 << 2;
/** Give up with Status.SKIPPED_BINARY if the input is binary. */
export const SKIP_BINARY = 1 << 3;
/** With SKIP_BINARY, stop as soon as the input is known to be text. */
export const ONLY_TEST_BINARY = 1 << 4;
/** Fill in Field.STATED_SIZE. */
export const TELL_SIZE = 1 << 5;

// These are for a range of a compressed file.
/** It starts the file, after a head that only looked at the start. */
export const FIRST_RANGE = 1 << 6;
/** The stream that it starts in is known not to match the summary at its end. */
export const WRONG_SUMMARY = 1 << 7;
/** In a gzip file, it may end at a block; with RESUME, it also starts at one. See src/kernel/job/blocks.ts. */
export const BY_BLOCKS = 1 << 8;
export const SCOUT = 1 << 9;

// These are for archives.
/** Give up with Status.LAYERED on an archive; or, in a zip's entry, on content that is itself compressed. */
export const FIND_LAYER = 1 << 10;
/** The job has no file, and its input ends with the bytes that it carries. */
export const ONLY_CARRIED = 1 << 11;
/** The content goes to `passOn`, and is not counted. */
export const PASS_ON = 1 << 12;
