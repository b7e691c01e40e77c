// How a zip holds an entry's content. Any but NONE also asks for the CRC of that content.

/** The job is not on a zip's entry. */
export const NONE = 0;
export const STORED = 1;
/** These two have no header of their own. */
export const DEFLATE = 2;
export const DEFLATE64 = 3;
/** A whole stream of bzip2, xz or zstd, which its signature names. */
export const SIGNED = 4;
