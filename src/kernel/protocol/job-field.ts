// A host gives the kernel a job as COUNT 64-bit floats, at these indexes. src/kernel/job-fields.ts
// writes them, and says what each means. One that it does not write is zero.

export const MODE = 0;
export const FROM = 1;
export const TO = 2;
export const IS_ALONE = 3;

// Only under Mode.RECORDS.
export const DELIMITER = 4;
export const QUOTING = 5;
export const HEADER_NUMBER = 6;
export const HEADER_FIELDS = 7;
export const CHECKS_LINES = 8;

// Only for a range of a compressed file.
export const FORMAT = 9;
export const STREAM_SETTING = 10;
export const MISALIGNMENT = 11;
export const IS_SUMMARY_WRONG = 12;
export const IS_FIRST_RANGE = 13;

export const COUNT = 14;
