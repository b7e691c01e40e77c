import { INPUT_SIZE, MAX_JOBS } from "../kernel/protocol/limits.ts";

const LARGEST_RANGE = 8 * 1024 * 1024;

/** Enough that no thread runs dry while the main one is busy with a range of its own. */
const RANGES_AHEAD_PER_THREAD = 8;

/** Whole reads, and so whole units of any encoding. They shrink, so that threads end together. */
export function rangeSize(remaining: number, shares: number): number {
  const reads = Math.floor(remaining / (shares * INPUT_SIZE));
  return Math.min(Math.max(reads, 1) * INPUT_SIZE, LARGEST_RANGE);
}

export function mostAhead(threads: number): number {
  return Math.min(MAX_JOBS, RANGES_AHEAD_PER_THREAD * threads);
}
