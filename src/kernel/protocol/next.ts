// What is to be done with an input after a job. That is apart from the job's fault, if it had one.

export const NOTHING = 0;
/** -I passes over it. */
export const SKIP = 1;
/** Start it again on its own, so that it can be split. */
export const SPLIT = 2;
/** It is an archive, or a zip's entry whose content is itself compressed. */
export const OPEN_LAYER = 3;

// From here on, the job has counted a part. The rest follows in ranges of this kind.
export const PLAIN_RANGES = 4;
export const MEMBERS = 5;
export const BLOCKS = 6;
