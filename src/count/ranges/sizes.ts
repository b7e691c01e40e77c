import { INPUT_SIZE, MAX_JOBS } from "../../kernel/protocol/limits.ts";
import * as Mode from "../../kernel/protocol/mode.ts";
import { unitSize } from "../../text/encodings.ts";

const LARGEST_RANGE = 8 * 1024 * 1024;

/** Enough that no thread runs dry while the main one is busy with a range of its own. */
const RANGES_AHEAD_PER_THREAD = 8;

/**
 * The size of the next range: one of `shares` equal parts of what remains. So ranges shrink toward the end,
 * and the threads finish together. It is a multiple of the read size, and so never splits a code unit.
 */
export function rangeSize(remaining: number, shares: number): number {
  const reads = Math.floor(remaining / (shares * INPUT_SIZE));
  return Math.min(Math.max(reads, 1) * INPUT_SIZE, LARGEST_RANGE);
}

/** How many ranges to have in the queue at once. */
export function mostAhead(threads: number): number {
  return Math.min(MAX_JOBS, RANGES_AHEAD_PER_THREAD * threads);
}

/** How many bytes of a range's content come before its first whole code unit, if so many came before it. */
export function misalignmentAfter(bytes: number, mode: number): number {
  const unit = unitSize(mode & Mode.ENCODING);
  return (unit - (bytes % unit)) % unit;
}
