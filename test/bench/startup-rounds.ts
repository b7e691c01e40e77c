// Times the rounds of the startup harness until the judge has decided, and makes the report's rows.

import { Copies } from "./copies.ts";
import { timeInTurn } from "./hyperfine.ts";
import { decide, type Verdict } from "./judge.ts";
import { type Command, inGroups, type Plan, type PlannedCheck } from "./startup-plan.ts";
import type { Result } from "./startup-report.ts";
import type { Setup } from "./startup-setup.ts";
import { summarize } from "./statistics.ts";

function resultsOf(plan: Plan, verdicts: Map<PlannedCheck, Verdict>, threshold: number): Result[] {
  const { input, wc, floor } = plan;
  return plan.shown.map((command) => {
    const summary = summarize(command.times);
    const ratioToWc = summary.median / summarize(wc.times).median;
    const result: Result = { input, command: command.name, ...summary, ratioToWc };
    if (floor) result.ratioToFloor = summary.median / summarize(floor.times).median;
    for (const [{ subject, against }, verdict] of verdicts) {
      if (subject !== command) continue;
      const isOver = verdict.verdict === "over";
      if (against === "baseline") result.baseline = { ...verdict, threshold, isSlower: isOver };
      else result.budget = { against, ...verdict, isMet: !isOver };
    }
    return result;
  });
}

/** Times the commands of the checks, and the `others`, for one round. */
function timeRound(
  checks: PlannedCheck[],
  others: Command[][],
  runs: number,
  cwd: string,
  copies: Copies,
): void {
  copies.discard();
  for (const group of inGroups([...others, ...checks.map(({ commands }) => commands)])) {
    const commands = group.map(({ path, args, times }) => ({
      argv: [copies.of(path), ...args],
      times,
    }));
    timeInTurn(commands, cwd, runs);
  }
  for (const { turns, turnFrom } of checks) {
    for (let back = runs; back > 0; back--)
      turns.push(turnFrom(({ times }) => times.at(-back) ?? Number.NaN));
  }
}

/** A round takes in every input, so that a spell of noise costs each check only a round or two. */
export function measure(setup: Setup, plans: Plan[], directory: string): Result[] {
  const { rounds, runs, threshold } = setup;
  const copies = new Copies(directory);
  const checks = plans.flatMap((plan) => plan.checks);
  const yardsticks = plans.map(({ wc, floor }) => (floor ? [wc, floor] : [wc]));
  const verdicts = decide(checks, rounds, runs, (open) =>
    timeRound(open ?? checks, open ? [] : yardsticks, runs, directory, copies),
  );
  return plans.flatMap((plan) => resultsOf(plan, verdicts, threshold));
}
