// Is one executable slower than another?

import { medianInterval, summarize } from "./statistics.ts";

export interface Comparison {
  ratio: number;
  low: number;
  high: number;
  /** The chance that the true ratio is between `low` and `high`. */
  confidence: number;
  threshold: number;
  isSlower: boolean;
}

const CONFIDENCE = 0.99;

/** With fewer, not even their whole range reaches that confidence. */
const ENOUGH_ROUNDS = 8;

/**
 * Both lists hold the same rounds of `runs` times each. Runs close together share the machine's
 * mood, so the unit is a round: the ratio of the two medians in it.
 */
export function compare(
  times: number[],
  baseline: number[],
  runs: number,
  threshold: number,
): Comparison {
  const unit = times.length / runs >= ENOUGH_ROUNDS ? runs : 1;
  const median = (all: number[], index: number): number =>
    summarize(all.slice(index * unit, (index + 1) * unit)).median;
  const ratios = Array.from({ length: times.length / unit }, (_, index) => {
    return median(times, index) / median(baseline, index);
  });
  const interval = medianInterval(ratios, CONFIDENCE);
  return {
    ratio: summarize(ratios).median,
    ...interval,
    threshold,
    isSlower: interval.low > threshold,
  };
}
