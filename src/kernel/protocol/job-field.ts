// A host gives the kernel a job as COUNT 64-bit floats, at these indexes. src/kernel/job-fields.ts
// writes them, and says what each means. One that it does not write is zero.

export const MODE = 0;
export const ROLE = 1;
export const TASK = 2;
export const SIZE_CLASS = 3;
export const FROM = 4;
export const TO = 5;

// Only under Mode.RECORDS.
export const DELIMITER = 6;
export const QUOTING = 7;
export const HEADER_NUMBER = 8;
export const HEADER_FIELDS = 9;
export const CHECKS_LINES = 10;

// Only for a range of a compressed file.
export const FORMAT = 11;
export const STREAM_SETTING = 12;
export const MISALIGNMENT = 13;
export const FIRST_BIT = 14;
export const MEMBER_SIZE = 15;

// Only for an entry of an archive.
export const END = 16;
export const METHOD = 17;

export const COUNT = 18;
