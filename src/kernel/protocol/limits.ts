// Sizes that the kernel and its hosts agree on.
//
// Every file of this folder is valid AssemblyScript and valid TypeScript, and the build turns each into
// C macros. So they hold only integer constants, and import nothing.

export const WASM_PAGE_SIZE = 65536;
/** A kernel's fixed memory, in those pages. Its heap comes on top of that. */
export const MEMORY_PAGES = 26;
/** The smallest page that any system has. Touching each for the first time costs a page fault. */
export const SMALLEST_PAGE = 4096;

/** A tar's header, which is also enough to tell any other format. */
export const TAR_BLOCK = 512;
/** The most of an input's start that can bear on its format. A Git LFS pointer is shorter. */
export const LONGEST_START = 1024;

/** How many bytes -I searches for a NUL. git and diff search as many. */
export const SEARCHED_FOR_NUL = 8000;

/** A job that needs a larger zstd window or xz dictionary than this must run alone. */
export const LARGE_WINDOW = 128 * 1024 * 1024;
/** The largest dictionary that xz can write. */
export const LARGEST_DICTIONARY = 1536 * 1024 * 1024;
export const LARGEST_ZSTD_WINDOW_LOG = 31;
/** An upper bound on what a decoder needs besides its window or dictionary. */
export const WINDOW_OVERHEAD = 1024 * 1024;

/** The size of the kernel's input buffer, and so of the largest read. */
export const INPUT_SIZE = 256 * 1024;

/** A range first reads this many bytes from before its start. No counting rule looks further back. */
export const CONTEXT_SIZE = 32;

/** The same for a range of a compressed file. It is larger, so that part of a code unit can be dropped. */
export const OVERLAP = 2 * CONTEXT_SIZE;

/** An input's head is its first so many bytes. They settle how the rest is read, and feed most notes. */
export const HEAD_SIZE = 256 * 1024;
/** The least UTF-8 that a head can yield: UTF-32 shrinks to a quarter, and a byte-order mark is not text. */
export const HEAD_TEXT_SIZE = HEAD_SIZE / 4 - 1;

/** A file of unknown size is queued as one job. If it turns out to be this large, it is split after all. */
export const LARGE_SIZE = 16 * 1024 * 1024;
/** A smaller file than this is never split into ranges. */
export const SPLIT_SIZE = 2 * 1024 * 1024;

/** A gzip file that has no members to split it at is shared only from this size on. */
export const LEAST_SHARED_GZIP = 4 * 1024 * 1024;
/** As far back as a gzip distance can be written: 24577 and thirteen bits. */
export const GZIP_WINDOW = 32 * 1024;
/** The same in Deflate64, whose longest match is two bytes longer than this. */
export const DEFLATE64_WINDOW = 64 * 1024;
/** A scout's cell holds a byte; or this, plus a place in the window before the scout's start. */
export const PLACEHOLDER = 0x8000;

// The prefixes of --comment are passed as this many slots of this many bytes, padded with NULs.
export const MOST_PREFIXES = 8;
export const LONGEST_PREFIX = 8;

/** A CSV record that starts with this many lines like the header is really many rows, whatever follows. */
export const SURELY_ROWS = 64;

/** Only the first so many runs of invalid bytes are judged, to tell whether a text is Western. */
export const MOST_VERDICTS = 48;

/** The most jobs in the queue at once. It is a power of two. */
export const MAX_JOBS = 1024;
export const MAX_THREADS = 64;
/** An archive lists no more entries while it has read this many bytes past the oldest that is still to be counted. */
export const MOST_CARRIED = 2 * 1024 * 1024;
