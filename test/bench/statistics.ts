export interface Summary {
  runs: number;
  median: number;
  p95: number;
  /** The distance between the quartiles. */
  spread: number;
}

function quantile(sorted: number[], fraction: number): number {
  const position = (sorted.length - 1) * fraction;
  const below = sorted[Math.floor(position)] ?? Number.NaN;
  const above = sorted[Math.ceil(position)] ?? Number.NaN;
  return below + (above - below) * (position % 1);
}

export function summarize(times: number[]): Summary {
  const sorted = times.toSorted((a, b) => a - b);
  return {
    runs: sorted.length,
    median: quantile(sorted, 0.5),
    p95: quantile(sorted, 0.95),
    spread: quantile(sorted, 0.75) - quantile(sorted, 0.25),
  };
}

export interface Interval {
  low: number;
  high: number;
  confidence: number;
}

/**
 * The narrowest pair of values that has the true median between them with the confidence wanted, or
 * else their whole range. Each falls below it as a coin falls, whatever their distribution.
 */
export function medianInterval(values: number[], wanted: number): Interval {
  const sorted = values.toSorted((a, b) => a - b);
  const count = sorted.length;
  let dropped = 0;
  let logChance = -count * Math.LN2;
  let tail = Math.exp(logChance);
  while (true) {
    logChance += Math.log((count - dropped) / (dropped + 1));
    if (1 - 2 * (tail + Math.exp(logChance)) < wanted) break;
    tail += Math.exp(logChance);
    dropped++;
  }
  const [low = Number.NaN, high = Number.NaN] = [sorted[dropped], sorted[count - 1 - dropped]];
  return { low, high, confidence: 1 - 2 * tail };
}
