// What the kernel's `step` tells its host.

/** The counts are in the result. */
export const DONE = 0;
export const GOING = 1;
/** The job is on a large file, and must wait for its turn. */
export const HELD_UP = 2;
/** An extra thread may not do this job. Another can start it afresh, from the fields as they are now. */
export const DECLINED = 3;
