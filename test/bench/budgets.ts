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

export interface Verdict {
  against: string;
  ratio: number;
  limit: number;
  isMet: boolean;
}

/** Median milliseconds, from the same rounds. */
export interface References {
  wc: number;
  wcOnEmpty: number;
  node: number;
  nodeOnSample: number;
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

/** Starting and working are allowed for apart, since machines differ in each, and wcs in the second. */
export function judge(
  budget: Budget,
  input: string,
  median: number,
  references: References,
): Verdict {
  const { against, start } = budget;
  const share = budget.limits[input] ?? 0;
  const reference = references[against];
  const empty = against === "wc" ? Math.min(references.wcOnEmpty, reference) : reference;
  const rest = Math.max((against === "wc" ? reference : references.nodeOnSample) - empty, 0);
  const limit = start === undefined ? share : (start * empty + share * rest) / reference;
  const ratio = median / reference;
  return { against, ratio, limit, isMet: ratio <= limit };
}
