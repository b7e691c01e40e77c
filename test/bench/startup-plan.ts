// What the startup harness times, and which of those times each check compares.

import { allowance, type Budget } from "./budgets.ts";
import type { Check, Turn } from "./judge.ts";
import { FLOOR } from "./startup-report.ts";
import { EMPTY_FILE, SAMPLE_SCRIPT, type Setup } from "./startup-setup.ts";

export interface Command {
  name: string;
  path: string;
  args: string[];
  times: number[];
}

export interface PlannedCheck extends Check {
  subject: Command;
  against: "wc" | "node" | "baseline";
  /** All that must be timed in the same turns, the subject included. */
  commands: Command[];
  turnFrom: (timeOf: (command: Command) => number) => Turn;
}

export interface Plan {
  input: string;
  wc: Command;
  floor: Command | undefined;
  /** Those that have a row in the report, in its order. */
  shown: Command[];
  checks: PlannedCheck[];
}

/** A budget's reference, on nothing and at work. The ratio is to `usual`, which is one of the two. */
interface Reference {
  idle: Command;
  working: Command;
  usual: Command;
}

function command(name: string, path: string, args: string[]): Command {
  return { name, path, args, times: [] };
}

function budgetCheck(subject: Command, budget: Budget, input: string, of: Reference): PlannedCheck {
  const [idle, working] = budget.start === undefined ? [of.usual, of.usual] : [of.idle, of.working];
  const turnFrom: PlannedCheck["turnFrom"] = (timeOf) => ({
    time: timeOf(subject),
    reference: timeOf(of.usual),
    allowed: allowance(budget, input, timeOf(idle), timeOf(working)),
  });
  const { against } = budget;
  return { subject, against, commands: [subject, idle, working], turnFrom, turns: [] };
}

function baselineCheck(subject: Command, baseline: Command, threshold: number): PlannedCheck {
  const turnFrom: PlannedCheck["turnFrom"] = (timeOf) => ({
    time: timeOf(subject),
    reference: timeOf(baseline),
    allowed: threshold * timeOf(baseline),
  });
  return { subject, against: "baseline", commands: [subject, baseline], turnFrom, turns: [] };
}

/** Node's two scripts are the same for every input, so they are timed once for all. */
export function plansFor(
  setup: Setup,
  floorPath: string | undefined,
  inputs: [string, string[]][],
): Plan[] {
  const node = command("node, empty script", setup.node, [EMPTY_FILE]);
  const nodeOnSample = command("node, sample script", setup.node, [SAMPLE_SCRIPT]);
  const needsNode = setup.subjects.some(({ budget }) => budget?.against === "node");
  return inputs.map(([input, files]) => {
    const wc = command("wc", setup.wc, files);
    const floor = floorPath === undefined ? undefined : command(FLOOR, floorPath, []);
    const baseline =
      setup.baseline === undefined ? undefined : command("baseline", setup.baseline, files);
    const references = {
      wc: { idle: command("wc, empty file", setup.wc, [EMPTY_FILE]), working: wc, usual: wc },
      node: { idle: node, working: nodeOnSample, usual: node },
    };
    const shown = [wc, floor, needsNode ? node : undefined, baseline].filter((each) => !!each);
    const checks: PlannedCheck[] = [];
    for (const { name, path, budget } of setup.subjects) {
      const subject = command(name, path, files);
      shown.push(subject);
      if (budget) checks.push(budgetCheck(subject, budget, input, references[budget.against]));
      if (baseline) checks.push(baselineCheck(subject, baseline, setup.threshold));
    }
    return { input, wc, floor, shown, checks };
  });
}

/**
 * Joins the sets that share a command. Each group is then timed in turns of its own, since a run of Node
 * would empty the processor's caches for the small programs.
 */
export function inGroups(sets: Command[][]): Command[][] {
  let groups: Command[][] = [];
  for (const set of sets) {
    const met = groups.filter((group) => group.some((each) => set.includes(each)));
    const others = groups.filter((group) => !met.includes(group));
    groups = [...others, [...new Set([...met.flat(), ...set])]];
  }
  return groups;
}
