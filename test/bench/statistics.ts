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
