// A report is COUNT 64-bit floats, at these indexes. `Timings` in src/host/host.ts says what each means.

export const SMALL_HITS = 0;
export const SMALL_WAIT = 1;
export const LARGE_WAIT = 2;
export const LARGE_WORK = 3;

export const COUNT = 4;
