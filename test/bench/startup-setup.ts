// The startup harness's options, and the inputs that it times.

import { existsSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { baseBinaryPath, LOCAL_TARGET_NAME, TARGETS } from "../../build/pkg/targets.ts";
import { type Budget, findBudget } from "./budgets.ts";
import { BenchError, commandPath, namedPath, positive } from "./cli.ts";
import { LOOKS } from "./judge.ts";
import { excerpt, sampleText } from "./text.ts";

export interface Subject {
  name: string;
  path: string;
  budget?: Budget;
}

export interface Setup {
  wc: string;
  node: string;
  subjects: Subject[];
  baseline: string | undefined;
  threshold: number;
  /** A missed budget or baseline is shown, and is no failure. */
  isReportOnly: boolean;
  /** Undefined leaves it to the judge. */
  rounds: number | undefined;
  runs: number;
  corpus: string | undefined;
  out: string;
}

const INPUT_SIZES: Record<string, number[]> = {
  empty: [0],
  "1 KB": [1050],
  "600 KB book": [600_000],
  "ten files, 5.5 MB": Array(10).fill(550_000),
};

export const EMPTY_FILE = "empty.js";
export const SAMPLE_SCRIPT = "sample.js";

/** It does a fixed amount of what a short run does: it compiles many small functions, and calls each once. */
function sampleScript(): string {
  const line = (n: number): string =>
    `function f${n}(a) { return [a, { n${n % 50}: ${n} }].length; } f${n}(0);\n`;
  return Array.from({ length: 2000 }, (_, n) => line(n)).join("");
}

/** Only a file that embeds Node is larger. */
const LARGEST_NATIVE = 20_000_000;

/** Each input's name and files. */
export function writeInputs(directory: string, corpus: string | undefined): [string, string[]][] {
  const text = sampleText("english", corpus);
  writeFileSync(join(directory, EMPTY_FILE), "");
  writeFileSync(join(directory, SAMPLE_SCRIPT), sampleScript());
  return Object.entries(INPUT_SIZES).map(([input, sizes]) => [
    input,
    sizes.map((size, index) => {
      const name = `text-${size}-${index}`;
      writeFileSync(join(directory, name), excerpt(text, index * size, size));
      return name;
    }),
  ]);
}

/** In a checkout, the one that the pkg build embeds. */
function defaultNode(): string {
  const target = TARGETS.find(({ name }) => name === LOCAL_TARGET_NAME);
  return target && existsSync(baseBinaryPath(target)) ? baseBinaryPath(target) : process.execPath;
}

/** Both builds of a checkout; or, beside a baseline, the one of its kind. */
function defaultExecutables(baseline: string | undefined): string[] {
  if (!existsSync("package.json")) throw new BenchError("say what to time, with --exe NAME=PATH");
  const size = baseline && statSync(baseline, { throwIfNoEntry: false })?.size;
  const builds = baseline ? [Number(size) > LARGEST_NATIVE ? "pkg" : "native"] : ["native", "pkg"];
  return builds.map((build) => `${build}=dist/${build}/count`);
}

export const HELP = `Usage: count-startup.mjs [OPTION]...
Times executables from start to exit beside wc, and holds each to a budget or a baseline.

  --exe NAME=PATH   time this; repeatable (default: a checkout's two builds)
  --budgets FILE    use other budgets
  --baseline EXE    compare with this; budgets then apply only with --budgets
  --threshold X     the ratio to the baseline that counts as slower (1.05)
  --report-only     show a missed budget or baseline, and do not fail for it
  --wc PATH         another wc to compare with
  --node PATH       another Node to compare with
  --corpus DIR      use real text from DIR
  --rounds N        exactly so many rounds (default: ${LOOKS.join(", then ")}, until decided)
  --runs N          runs of each command in a round (10)
  --out DIR         where the reports go (dist/bench)
  --help            show this summary

The status is 0 if no check fails, 1 if one does, and 2 if the run could not be made.`;

/** Undefined for --help. */
export function readSetup(): Setup | undefined {
  const { values } = parseArgs({
    options: {
      exe: { type: "string", multiple: true },
      // Homebrew's GNU wc may be first on PATH.
      wc: { type: "string", default: process.platform === "darwin" ? "/usr/bin/wc" : "wc" },
      node: { type: "string", default: defaultNode() },
      budgets: { type: "string" },
      baseline: { type: "string" },
      threshold: { type: "string", default: "1.05" },
      "report-only": { type: "boolean", default: false },
      corpus: { type: "string" },
      rounds: { type: "string" },
      runs: { type: "string", default: "10" },
      out: { type: "string", default: "dist/bench" },
      help: { type: "boolean", short: "h", default: false },
    },
  });
  if (values.help) return undefined;
  const hasBudgets = values.baseline === undefined || values.budgets !== undefined;
  const subjects = (values.exe ?? defaultExecutables(values.baseline)).map((text): Subject => {
    const subject = namedPath("exe", text);
    if (!hasBudgets) return subject;
    return {
      ...subject,
      budget: findBudget(values.budgets, subject.name, Object.keys(INPUT_SIZES)),
    };
  });
  return {
    wc: commandPath(values.wc),
    node: commandPath(values.node),
    subjects,
    baseline: values.baseline === undefined ? undefined : commandPath(values.baseline),
    threshold: positive("threshold", values.threshold),
    isReportOnly: values["report-only"],
    rounds: values.rounds === undefined ? undefined : positive("rounds", values.rounds),
    runs: Math.ceil(positive("runs", values.runs)),
    corpus: values.corpus,
    out: values.out,
  };
}
