// What the kernel, which times its reads, shares with src/count/pace.ts, which decides what to do about them.

/** A stored file of at most this many bytes is small, and any other is large. */
export const SMALL_SIZE = 256 * 1024;
/** In microseconds. No seek or round trip is shorter; a wait that is must be a solid-state disk's. */
export const BRIEF_WAIT = 750;

// A job's size class says how it is timed, and which threads may run it.
/** Its reads say nothing about storage, as a pipe's do not; or the run is too short to be worth timing. */
export const UNTIMED = 0;
export const SMALL_FILE = 1;
export const LARGE_FILE = 2;
/** A file that a directory listed, which may turn out to be small or large. */
export const UNSIZED_FILE = 3;

/** The most small files that are under way at once while storage is slow. */
export const MOST_READERS = 32;
/** The most reports that wait for the main thread. It is a power of two, and any more are dropped. */
export const MOST_REPORTS = 1024;
