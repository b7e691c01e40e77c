// A host gives the kernel a job as COUNT 64-bit floats, at these indexes. src/kernel/job-fields.ts
// writes them, and says what each means. One that it does not write is zero.

export const MODE = 0;
export const TASK = 1;
export const SIZE_CLASS = 2;
export const FROM = 3;
export const TO = 4;

// Only under Mode.RECORDS.
export const DELIMITER = 5;
export const QUOTING = 6;
export const HEADER_NUMBER = 7;
export const HEADER_FIELDS = 8;
export const CHECKS_LINES = 9;

// Only for a range of a compressed file.
export const FORMAT = 10;
export const STREAM_SETTING = 11;
export const MISALIGNMENT = 12;
export const BUFFER_SIZE = 13;
export const FIRST_BIT = 14;
export const MEMBER_SIZE = 15;

// Only for an entry of an archive.
export const END = 16;
export const METHOD = 17;

export const COUNT = 18;
