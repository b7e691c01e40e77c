// The startup harness: times process start to exit against the system wc, and holds each
// executable to a budget. docs/benchmarks.md is its manual.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { baseBinaryPath, findTarget } from "../../build/pkg/base-binary.ts";
import { LOCAL_TARGET_NAME } from "../../build/pkg/targets.ts";
import { writeOutput } from "../../build/project.ts";
import {
  BenchError,
  commandPath,
  describeMachine,
  inTemporaryDirectory,
  markdownTable,
  namedPath,
  positive,
  publish,
  runCommand,
} from "./cli.ts";
import { requireHyperfine, type Schedule, timeCommands } from "./hyperfine.ts";
import { printedCounts } from "./probe.ts";
import { type Summary, summarize } from "./statistics.ts";
import { excerpt, sampleText } from "./text.ts";

interface Budget {
  against: "wc" | "node";
  limits: Record<string, number>;
}

interface Subject {
  name: string;
  path: string;
  budget: Budget;
}

interface Result extends Summary {
  input: string;
  command: string;
  ratioToWc: number;
  budget?: { against: string; ratio: number; limit: number; isMet: boolean };
}

const INPUT_SIZES: Record<string, number[]> = {
  empty: [0],
  "1 KB": [1050],
  "600 KB book": [600_000],
  "ten files, 5.5 MB": Array(10).fill(550_000),
};

const EMPTY_SCRIPT = "empty.js";

function writeInputs(directory: string, corpus: string | undefined): [string, string[]][] {
  const text = sampleText("english", corpus);
  writeFileSync(join(directory, EMPTY_SCRIPT), "");
  return Object.entries(INPUT_SIZES).map(([input, sizes]) => [
    input,
    sizes.map((size, index) => {
      const name = `text-${size}-${index}`;
      writeFileSync(join(directory, name), excerpt(text, index * size, size));
      return name;
    }),
  ]);
}

function readSubjects(executables: string[], budgetFile: string): Subject[] {
  let budgets: Record<string, Budget>;
  try {
    budgets = JSON.parse(readFileSync(budgetFile, "utf8"));
  } catch (error) {
    throw new BenchError(`cannot read ${budgetFile}: ${(error as Error).message}`);
  }
  return executables.map((text) => {
    const { name, path } = namedPath("exe", text);
    const budget = budgets[name] ?? budgets.default;
    const hasLimits = Object.keys(INPUT_SIZES).every(
      (input) => Number(budget?.limits?.[input]) > 0,
    );
    if (budget === undefined || !hasLimits || !["wc", "node"].includes(budget.against)) {
      throw new BenchError(`${budgetFile} has no complete budget for ${name}, nor a default one`);
    }
    return { name, path, budget };
  });
}

function disagreements(wc: string, subjects: Subject[], files: string[], cwd: string): string[] {
  const expected = printedCounts([wc, ...files], cwd).join(", ");
  return subjects.flatMap(({ name, path }) => {
    const actual = printedCounts([path, ...files], cwd).join(", ");
    return actual === expected ? [] : [`${name} counts '${actual}' where wc counts '${expected}'`];
  });
}

interface Setup {
  wc: string;
  node: string;
  subjects: Subject[];
  schedule: Schedule;
}

function timeInput(
  { wc, node, subjects, schedule }: Setup,
  directory: string,
  input: string,
  files: string[],
): Result[] {
  const needsNode = subjects.some(({ budget }) => budget.against === "node");
  const entries: { command: string; argv: string[]; budget?: Budget }[] = [
    { command: "wc", argv: [wc, ...files] },
    ...(needsNode ? [{ command: "node, empty script", argv: [node, EMPTY_SCRIPT] }] : []),
    ...subjects.map(({ name, path, budget }) => ({
      command: name,
      argv: [path, ...files],
      budget,
    })),
  ];
  const summaries = timeCommands(
    entries.map(({ argv }) => argv),
    directory,
    schedule,
  ).map(summarize);
  const baseline = (against: string): number =>
    summaries[against === "wc" ? 0 : 1]?.median ?? Number.NaN;
  return summaries.map((summary, index) => {
    const { command = "", budget } = entries[index] ?? {};
    const result: Result = {
      input,
      command,
      ...summary,
      ratioToWc: summary.median / baseline("wc"),
    };
    if (budget === undefined) return result;
    const ratio = summary.median / baseline(budget.against);
    const limit = budget.limits[input] ?? 0;
    return { ...result, budget: { against: budget.against, ratio, limit, isMet: ratio <= limit } };
  });
}

function table(results: Result[]): string {
  const header = ["input", "command", "median ms", "p95 ms", "spread ms", "÷ wc", "budget"];
  const rows = results.map(({ input, command, median, p95, spread, ratioToWc, budget }) => [
    input,
    command,
    ...[median, p95, spread, ratioToWc].map((value) => value.toFixed(2)),
    budget === undefined
      ? ""
      : `${budget.isMet ? "ok" : "**over**"}: ${budget.ratio.toFixed(2)} of ${budget.limit} × ${budget.against}`,
  ]);
  return markdownTable(header, rows);
}

runCommand("startup", () => {
  const { values } = parseArgs({
    options: {
      exe: {
        type: "string",
        multiple: true,
        default: ["native=dist/native/count", "pkg=dist/pkg/count"],
      },
      wc: { type: "string", default: "wc" },
      node: { type: "string", default: baseBinaryPath(findTarget(LOCAL_TARGET_NAME)) },
      budgets: { type: "string", default: join(import.meta.dirname, "budgets.json") },
      corpus: { type: "string" },
      rounds: { type: "string", default: "20" },
      runs: { type: "string", default: "10" },
      out: { type: "string", default: "dist/bench" },
    },
  });
  requireHyperfine();
  const runs = Math.ceil(positive("runs", values.runs));
  const setup: Setup = {
    wc: commandPath(values.wc),
    node: commandPath(values.node),
    subjects: readSubjects(values.exe, values.budgets),
    schedule: {
      rounds: positive("rounds", values.rounds),
      warmup: 2,
      minRuns: runs,
      maxRuns: runs,
    },
  };
  return inTemporaryDirectory((directory) => {
    const inputs = writeInputs(directory, values.corpus);
    const wrong = inputs.flatMap(([input, files]) =>
      disagreements(setup.wc, setup.subjects, files, directory).map((line) => `${input}: ${line}`),
    );
    for (const line of wrong) console.error(`startup: ${line}`);
    if (wrong.length > 0) return 1;

    const results = inputs.flatMap(([input, files]) => timeInput(setup, directory, input, files));
    const over = results.filter(({ budget }) => budget?.isMet === false);
    const machine = describeMachine();
    const markdown = `### Startup\n\n${machine}\n\n${table(results)}`;
    writeOutput(join(values.out, "startup.md"), markdown);
    const report = { machine, isWithinBudget: over.length === 0, results };
    writeOutput(join(values.out, "startup.json"), JSON.stringify(report, null, 2));
    publish(markdown);
    for (const { command, input } of over)
      console.error(`startup: ${input}: ${command} is over budget`);
    return over.length === 0 ? 0 : 1;
  });
});
