// The memory that every job uses. For a small file it is one page, since each costs a page fault.

import * as Field from "./protocol/field";
import { INPUT_SIZE } from "./protocol/limits";
import { GROUP } from "./vector/blocks";

const PAGE = 4096;

export const RESULT = memory.data(PAGE + INPUT_SIZE + GROUP, PAGE);

/** The fields of the job follow those of the result. */
export const JOB = RESULT + 8 * Field.COUNT;

/** The loops may read and write just before it. */
export const INPUT = RESULT + PAGE / 2;
