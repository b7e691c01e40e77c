// The indexes of what the hosts measure. `Timings` in src/host/host.ts says what each means.

export const SMALL_HITS = 0;
export const SMALL_STALLS = 1;
export const SMALL_WAIT = 2;
export const LARGE_WAIT = 3;
export const LARGE_WORK = 4;

export const COUNT = 5;
