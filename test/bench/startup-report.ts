import type { Comparison } from "./baseline.ts";
import type { Verdict } from "./budgets.ts";
import { markdownTable } from "./cli.ts";
import type { Summary } from "./statistics.ts";

export const FLOOR = "empty C program";

export interface Result extends Summary {
  input: string;
  command: string;
  ratioToWc: number;
  ratioToFloor?: number;
  budget?: Verdict;
  baseline?: Comparison;
}

const mark = (isGood: boolean, bad: string): string => (isGood ? "ok" : `**${bad}**`);

function verdicts({ budget, baseline }: Result): string {
  const cells: string[] = [];
  if (budget) {
    const { isMet, ratio, limit, against } = budget;
    cells.push(
      `${mark(isMet, "over")}: ${ratio.toFixed(2)} of ${Number(limit.toFixed(2))} × ${against}`,
    );
  }
  if (baseline) {
    const { isSlower, ratio, low, high, confidence } = baseline;
    const interval = `${low.toFixed(2)}–${high.toFixed(2)} at ${Math.floor(confidence * 100)}%`;
    cells.push(`${mark(!isSlower, "slower")}: ${ratio.toFixed(2)} × baseline (${interval})`);
  }
  return cells.join("; ");
}

export function table(results: Result[]): string {
  const hasFloor = results.some(({ command }) => command === FLOOR);
  const header = ["input", "command", "median ms", "p95 ms", "spread ms", "÷ wc", "budget"];
  const rows = results.map((result) => [
    result.input,
    result.command,
    ...[result.median, result.p95, result.spread, result.ratioToWc].map((value) =>
      value.toFixed(2),
    ),
    verdicts(result),
    ...(hasFloor ? [result.ratioToFloor?.toFixed(2) ?? ""] : []),
  ]);
  return markdownTable(hasFloor ? [...header, "÷ floor"] : header, rows);
}

/** A line for each check that failed. */
export function complaints(results: Result[]): string[] {
  return results.flatMap(({ input, command, budget, baseline }) => [
    ...(budget?.isMet === false ? [`${input}: ${command} is over budget`] : []),
    ...(baseline?.isSlower ? [`${input}: ${command} is slower than the baseline`] : []),
  ]);
}
