import { readFileSync } from "node:fs";
import defaults from "./budgets.json" with { type: "json" };
import { BenchError } from "./cli.ts";

export interface Budget {
  against: "wc" | "node";
  /**
   * If given, the multiple of the reference's time on an empty file. `limits` are then for the rest of wc's
   * time on the input, or of Node's on a sample script.
   */
  start?: number;
  limits: Record<string, number>;
}

/** From the built-in budgets if there is no `file`. */
export function findBudget(file: string | undefined, name: string, inputs: string[]): Budget {
  let budgets: Record<string, Budget> | null;
  try {
    budgets = file === undefined ? defaults : JSON.parse(readFileSync(file, "utf8"));
  } catch (error) {
    throw new BenchError(`cannot read ${file}: ${(error as Error).message}`);
  }
  const budget = budgets?.[name] ?? budgets?.default;
  const hasLimits = inputs.every((input) => Number(budget?.limits?.[input]) > 0);
  if (budget === undefined || !hasLimits || !["wc", "node"].includes(budget.against)) {
    throw new BenchError(`${file} has no complete budget for ${name}, nor a default one`);
  }
  if (budget.start !== undefined && !(budget.start > 0)) {
    throw new BenchError(`${file}: "start" takes a number above zero`);
  }
  return budget;
}

/**
 * The milliseconds that a budget allows, where the reference takes `idle` on an empty file or script, and
 * `working` on the input or the sample. The two are allowed for apart, since machines differ in each, and
 * wcs in the second. Without a `start`, only `working` counts.
 */
export function allowance(budget: Budget, input: string, idle: number, working: number): number {
  const share = budget.limits[input] ?? 0;
  if (budget.start === undefined) return share * working;
  const start = Math.min(idle, working);
  return budget.start * start + share * (working - start);
}
