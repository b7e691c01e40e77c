// What a job is for. src/kernel/job/members.ts and blocks.ts explain the ranges of a compressed file.

/** It counts an input from its start to its end. */
export const WHOLE = 0;
/** It stops as soon as it is known whether the input is binary, or is an archive, as its flags ask. */
export const TEST = 1;
/** It counts the start of a file until that has settled how to read the rest. */
export const HEAD = 2;
/** A range of members that starts the file, after a head that only looked at the start. */
export const FIRST_MEMBERS = 3;

// The roles from here on start in the middle of an input.
export const PLAIN_RANGE = 4;
export const MEMBERS = 5;
export const BLOCKS = 6;
export const SCOUT = 7;
