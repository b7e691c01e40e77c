// How the hosts time their reads, for the decision in src/count/pace.ts.

/** A stored file of at most this many bytes is small, and any other is large. */
export const SMALL_SIZE = 256 * 1024;
/** In microseconds. No seek or round trip is shorter; a wait that is must be a solid-state disk's. */
export const BRIEF_WAIT = 750;

// A job's size class says how it is timed, and which threads may run it.
/** A pipe, a terminal, or what has just been read into memory. Its reads say nothing about storage. */
export const NOT_STORED = 0;
export const SMALL_FILE = 1;
export const LARGE_FILE = 2;
/** A file that a directory listed, which may turn out to be small or large. */
export const UNSIZED_FILE = 3;

/** The most small files that are under way at once while storage is slow. */
export const MOST_READERS = 32;

// A read is a stall if the thread slept, and it took longer than a read from memory could.
export const STALL_NANOSECONDS = 30000;
export const STALL_BYTES_PER_NANOSECOND = 4;
/** Where the system cannot say whether the thread slept, a stall must take this many times as long. */
export const UNCONFIRMED_STALL_FACTOR = 8;
/** For this many files after a stall, a thread asks an unsized file for its size before reading it. */
export const WARY_FILES = 16;
/** While large files are read in order, a thread reports once it has worked for this long. */
export const REPORT_NANOSECONDS = 100000;
