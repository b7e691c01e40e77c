// What one job is asked to do, besides its role in the run's mode. It is any of these flags.

/** No other job is running. Otherwise, one that needs more than LARGE_WINDOW gets no memory. */
export const ALONE = 1 << 0;
/**
 * Give up with Next.SPLIT on a file that is better counted in ranges: one of LARGE_SIZE, a compressed one of
 * SPLIT_SIZE that can be split, or a gzip file that `helpOnOffer` would finish sooner.
 */
export const LEAVE_LARGE = 1 << 1;
/** Give up with Next.SKIP if the input is binary. */
export const SKIP_BINARY = 1 << 2;
/** Give up with Next.OPEN_LAYER if the input is a tar or a zip. */
export const FIND_ARCHIVE = 1 << 3;
/** Fill in Field.STATED_SIZE. */
export const TELL_SIZE = 1 << 4;
/** The job has no file, and its input ends with the bytes that it carries. */
export const ONLY_CARRIED = 1 << 5;
/** For a head that has room for a window: in a gzip file, it may end at a block. */
export const BY_BLOCKS = 1 << 6;
/** For a range: the stream that it starts in is known not to match the summary at its end. */
export const WRONG_SUMMARY = 1 << 7;
/** For a zip's entry: give up with Next.OPEN_LAYER if its content is itself compressed, or is a zip. */
export const FIND_PACKING = 1 << 8;
/** Write the content to the job's output, and do not count it. Content that does not fit gives Status.NO_MEMORY. */
export const PASS_ON = 1 << 9;
/** The job has a kernel of its own. It stops with Next.PAUSED when its output is nearly full, or it must be fed. */
export const PAUSES = 1 << 10;
/** Go on from such a pause. */
export const RESUME = 1 << 11;
/** Leave its reads out of the progress figure, which gets those bytes from elsewhere. */
export const UNSHOWN = 1 << 12;
