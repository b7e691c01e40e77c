// The startup harness: times process start to exit against the system wc, and holds each
// executable to a budget or a baseline. docs/benchmarks.md is its manual.

import { compare } from "./baseline.ts";
import { judge } from "./budgets.ts";
import { describeMachine, inTemporaryDirectory, publish, runCommand, writeReport } from "./cli.ts";
import { emptyProgram } from "./floors.ts";
import { requireHyperfine, timeCommands } from "./hyperfine.ts";
import { printedCounts } from "./probe.ts";
import { complaints, FLOOR, type Result, table } from "./startup-report.ts";
import {
  EMPTY_FILE,
  HELP,
  readSetup,
  SAMPLE_SCRIPT,
  type Setup,
  type Subject,
  writeInputs,
} from "./startup-setup.ts";
import { summarize } from "./statistics.ts";

interface Entry {
  command: string;
  argv: string[];
  subject?: Subject;
}

const NODE = "node, empty script";
const BASELINE = "baseline";
// These two are timed for the budgets, and not shown.
const NODE_ON_SAMPLE = "node, sample script";
const WC_ON_EMPTY = "wc, empty file";

function disagreements({ wc, subjects }: Setup, files: string[], cwd: string): string[] {
  const expected = printedCounts([wc, ...files], cwd).join(", ");
  return subjects.flatMap(({ name, path }) => {
    const actual = printedCounts([path, ...files], cwd).join(", ");
    return actual === expected ? [] : [`${name} counts '${actual}' where wc counts '${expected}'`];
  });
}

function entriesFor(setup: Setup, floor: string | undefined, files: string[]): Entry[] {
  const { wc, node, subjects, baseline } = setup;
  const entries: Entry[] = [{ command: "wc", argv: [wc, ...files] }];
  if (subjects.some(({ budget }) => budget?.against === "wc" && budget.start !== undefined)) {
    entries.push({ command: WC_ON_EMPTY, argv: [wc, EMPTY_FILE] });
  }
  if (floor !== undefined) entries.push({ command: FLOOR, argv: [floor] });
  if (subjects.some(({ budget }) => budget?.against === "node")) {
    entries.push({ command: NODE, argv: [node, EMPTY_FILE] });
  }
  if (subjects.some(({ budget }) => budget?.against === "node" && budget.start !== undefined)) {
    entries.push({ command: NODE_ON_SAMPLE, argv: [node, SAMPLE_SCRIPT] });
  }
  if (baseline !== undefined) entries.push({ command: BASELINE, argv: [baseline, ...files] });
  for (const subject of subjects) {
    entries.push({ command: subject.name, argv: [subject.path, ...files], subject });
  }
  return entries;
}

function timeInput(setup: Setup, entries: Entry[], directory: string, input: string): Result[] {
  const { rounds, runs, threshold } = setup;
  const schedule = { rounds, warmup: 2, minRuns: runs, maxRuns: runs };
  const times = timeCommands(
    entries.map(({ argv }) => argv),
    directory,
    schedule,
  ).map((timed) => timed.times);
  const timesOf = (name: string): number[] =>
    times[entries.findIndex(({ command, subject }) => command === name && !subject)] ?? [];
  const median = (name: string): number => summarize(timesOf(name)).median;
  const references = {
    wc: median("wc"),
    wcOnEmpty: median(WC_ON_EMPTY),
    node: median(NODE),
    nodeOnSample: median(NODE_ON_SAMPLE),
  };

  const results = entries.map(({ command, subject }, index) => {
    const own = times[index] ?? [];
    const summary = summarize(own);
    const result: Result = {
      input,
      command,
      ...summary,
      ratioToWc: summary.median / references.wc,
    };
    if (timesOf(FLOOR).length > 0) result.ratioToFloor = summary.median / median(FLOOR);
    if (subject?.budget) result.budget = judge(subject.budget, input, summary.median, references);
    if (subject && setup.baseline)
      result.baseline = compare(own, timesOf(BASELINE), runs, threshold);
    return result;
  });
  return results.filter(({ command }) => command !== WC_ON_EMPTY && command !== NODE_ON_SAMPLE);
}

function failWith(lines: string[]): number {
  for (const line of lines) console.error(`startup: ${line}`);
  return lines.length === 0 ? 0 : 1;
}

runCommand("startup", () => {
  const setup = readSetup();
  if (setup === undefined) {
    console.log(HELP);
    return 0;
  }
  requireHyperfine();
  return inTemporaryDirectory((directory) => {
    const inputs = writeInputs(directory, setup.corpus);
    const wrong = inputs.flatMap(([input, files]) =>
      disagreements(setup, files, directory).map((line) => `${input}: ${line}`),
    );
    if (wrong.length > 0) return failWith(wrong);
    // An old release may count otherwise, but it must run.
    if (setup.baseline !== undefined) printedCounts([setup.baseline, EMPTY_FILE], directory);

    const floor = emptyProgram(directory);
    const all = inputs.flatMap(([input, files]) =>
      timeInput(setup, entriesFor(setup, floor, files), directory, input),
    );
    const failures = complaints(all);
    const machine = describeMachine();
    const markdown = `### Startup\n\n${machine}\n\n${table(all)}`;
    const report = {
      machine,
      isWithinBudget: failures.length === 0,
      results: all.filter(({ command }) => command !== FLOOR),
      floor: all.filter(({ command }) => command === FLOOR),
    };
    writeReport(setup.out, "startup.md", markdown);
    writeReport(setup.out, "startup.json", JSON.stringify(report, null, 2));
    publish(markdown);
    return setup.isReportOnly ? 0 : failWith(failures);
  });
});
