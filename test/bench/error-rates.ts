// How often does the startup check fail on an unchanged program, and on one that is slower by a known
// amount? It takes the harness's --exe, --wc and --node: TRIALS=20 node test/bench/error-rates.ts

import { join, resolve } from "node:path";
import { BenchError, inTemporaryDirectory, markdownTable, positive, runCommand } from "./cli.ts";
import { compileFloor } from "./floors.ts";
import { requireHyperfine } from "./hyperfine.ts";
import type { Verdict } from "./judge.ts";
import { plansFor } from "./startup-plan.ts";
import { measure } from "./startup-rounds.ts";
import { HELP, readSetup, type Setup, type Subject, writeInputs } from "./startup-setup.ts";
import { summarize } from "./statistics.ts";

/** It spins, since a sleep would end late and would rest the processor. */
function wrapperSource(path: string, milliseconds: number): string {
  return `#include <time.h>
    #include <unistd.h>
    static double now(void) {
      struct timespec time;
      clock_gettime(CLOCK_MONOTONIC, &time);
      return time.tv_sec * 1e3 + time.tv_nsec / 1e6;
    }
    int main(int argc, char **argv) {
      for (double until = now() + ${milliseconds}; now() < until;) {}
      return execv(${JSON.stringify(resolve(path))}, argv);
    }`;
}

/** Each row of the table, with a function that runs the check once and gives its verdicts. */
function cases(setup: Setup, subject: Subject, directory: string): [string, () => Verdict[]][] {
  const inputs = writeInputs(directory, setup.corpus);
  // A slowdown gets only this one chance to be seen.
  const kilobyte = inputs.filter(([input]) => input === "1 KB");
  const run = (timed: Subject, changes: Partial<Setup>, on = kilobyte) => {
    const changed = { ...setup, subjects: [timed], ...changes };
    const results = measure(changed, plansFor(changed, undefined, on), directory);
    return results.filter(({ command }) => command === timed.name);
  };
  const verdicts = (...args: Parameters<typeof run>): Verdict[] =>
    run(...args).flatMap(({ budget, baseline }) => budget ?? baseline ?? []);
  const delayed = (milliseconds: number, name: string): string => {
    const path = compileFloor(wrapperSource(subject.path, milliseconds), join(directory, name));
    if (path === undefined) throw new BenchError("the wrapper needs a C compiler");
    return path;
  };
  const bare = delayed(0, "bare");
  /** The machine's speed drifts, so each trial first finds what the delay must be. */
  const gauge = (): { median: number; allowed: number } => {
    const [{ median = 0, budget } = {}] = run({ ...subject, path: bare }, { rounds: 2 });
    return { median, allowed: budget ? (median * budget.limit) / budget.ratio : 0 };
  };
  const overBudget = (): Verdict[] => {
    const { median, allowed } = gauge();
    return verdicts({ ...subject, path: delayed(1.25 * allowed - median, "slow") }, {});
  };
  const againstBare = (path: string): Verdict[] =>
    verdicts({ name: subject.name, path }, { baseline: bare });
  return [
    ["unchanged, every budget", () => verdicts(subject, {}, inputs)],
    ["unchanged, against a baseline", () => againstBare(delayed(0, "same"))],
    ["1.25 of its limit", overBudget],
    ["1.15 of a baseline", () => againstBare(delayed(0.15 * gauge().median, "slow"))],
  ];
}

runCommand("error-rates", () => {
  const setup = readSetup();
  if (setup === undefined) {
    console.log(HELP);
    return 0;
  }
  requireHyperfine();
  const length = positive("TRIALS", process.env.TRIALS ?? "20");
  const rows = setup.subjects.flatMap((subject) =>
    inTemporaryDirectory((directory) =>
      cases(setup, subject, directory).map(([name, trial]) => {
        const trials = Array.from({ length }, trial);
        const having = (wanted: string): number =>
          trials.filter((each) => each.some(({ verdict }) => verdict === wanted)).length;
        const share = summarize(trials.flat().map(({ ratio, limit }) => ratio / limit)).median;
        const row = [
          subject.name,
          name,
          `${having("over")}`,
          `${having("undecided")}`,
          share.toFixed(2),
        ];
        console.error(row.join("; "));
        return row;
      }),
    ),
  );
  const header = ["build", "program", `failed, of ${length}`, "undecided", "median ÷ limit"];
  console.log(markdownTable(header, rows));
  return 0;
});
