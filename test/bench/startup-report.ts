import { markdownTable } from "./cli.ts";
import type { Verdict } from "./judge.ts";
import type { Summary } from "./statistics.ts";

export const FLOOR = "empty C program";

export interface Result extends Summary {
  input: string;
  command: string;
  ratioToWc: number;
  ratioToFloor?: number;
  budget?: Verdict & { against: string; isMet: boolean };
  baseline?: Verdict & { threshold: number; isSlower: boolean };
}

function cell({ verdict, ratio, low, high, confidence }: Verdict, bad: string, of: string): string {
  const interval = `${low.toFixed(2)}–${high.toFixed(2)} at ${Math.floor(confidence * 100)}%`;
  return `${verdict === "over" ? `**${bad}**` : verdict}: ${ratio.toFixed(2)} ${of} (${interval})`;
}

function verdicts({ budget, baseline }: Result): string {
  const cells: string[] = [];
  if (budget)
    cells.push(cell(budget, "over", `of ${Number(budget.limit.toFixed(2))} × ${budget.against}`));
  if (baseline) cells.push(cell(baseline, "slower", "× baseline"));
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
