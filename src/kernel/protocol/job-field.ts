// A host gives the kernel a job as COUNT 64-bit floats, at these indexes. One that is not set is zero.

export const MODE = 0;
export const ROLE = 1;
/** Any of the Flag values. */
export const FLAGS = 2;
/** One of those in storage.ts. */
export const SIZE_CLASS = 3;
/** An offset, or STREAM. */
export const FROM = 4;
/** An offset, or TO_END. */
export const TO = 5;

// How to read CSV records.
/** Its UTF-8 bytes, the last lowest; zero lets the kernel choose. */
export const DELIMITER = 6;
export const QUOTING = 7;
/** For a job that starts its input: which record is the header. Zero turns off the checks for the notes. */
export const HEADER_NUMBER = 8;
/** For a later range: how many fields the header had. Zero turns off those checks too. */
export const HEADER_FIELDS = 9;
/** Whether to look for a record whose lines each look like a row, as after a stray quote. */
export const CHECKS_LINES = 10;

// What a later range of a compressed file cannot see for itself; src/count/ranges/ guesses it.
export const FORMAT = 11;
/** What the header of the stream said: bzip2's level, the kind of xz's check, or that gzip is bgzip. */
export const STREAM_SETTING = 12;
/** How many bytes of the range's content come before its first whole code unit. */
export const MISALIGNMENT = 13;
// For one that starts at one of gzip's blocks: which bit of its first byte that is, and how much content the member has had.
export const FIRST_BIT = 14;
export const MEMBER_SIZE = 15;

// Only for an entry of an archive.
/** The offset at which its input ends, or zero if that is the end of the file. */
export const END = 16;
export const METHOD = 17;

/** Under Flag.PASS_ON, the size of its output. */
export const ROOM = 18;
/** For a job that is fed: the offset at which its bytes run out for now. It is zero once no more will come. */
export const FED_UP_TO = 19;

export const COUNT = 20;
