// What is to be done with an input after a job. That is apart from the job's fault, if it had one.

export const NOTHING = 0;
/** -I passes over it. */
export const SKIP = 1;
/** Start it again on its own, so that it can be split. */
export const SPLIT = 2;
/** It is an archive, or a zip's entry whose content is itself compressed. */
export const OPEN_LAYER = 3;
/** Run the job again, with Flag.RESUME. Its tally has only the bytes so far, and what a range is checked by. */
export const PAUSED = 4;

// From here on, the job has counted a part. The rest follows in ranges of this kind.
export const PLAIN_RANGES = 5;
export const MEMBERS = 6;
export const BLOCKS = 7;
