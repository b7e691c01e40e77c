// The memory that every job uses: its result, its fields and its input buffer. They are packed together so
// that a small file touches only one page, since each page costs a page fault.

import * as Field from "./protocol/field";
import { INPUT_SIZE, SMALLEST_PAGE } from "./protocol/limits";
import { GROUP } from "./vector/blocks";

export const RESULT = memory.data(SMALLEST_PAGE + INPUT_SIZE + GROUP, SMALLEST_PAGE);

/** The fields of the job follow those of the result. */
export const JOB = RESULT + 8 * Field.COUNT;

/** The counting loops may read and write a few bytes before this buffer, so room is left there. */
export const INPUT = RESULT + SMALLEST_PAGE / 2;
