// No verdict here rests on a real time: a budget is either unmissable or unmeetable, or hyperfine is a stand-in.

import { execFileSync, spawnSync } from "node:child_process";
import { chmodSync, readFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { expect, test } from "vitest";
import { asUser } from "../support/machine.ts";
import { once } from "../support/once.ts";
import { lastingDirectory, scratchDirectory } from "../support/scratch.ts";
import { Copies } from "./copies.ts";
import { compileFloor } from "./floors.ts";
import { timeCommands, timeInTurn } from "./hyperfine.ts";
import { timesIn } from "./hyperfine-json.ts";
import { summarize } from "./statistics.ts";

const INPUTS = ["empty", "1 KB", "600 KB book", "ten files, 5.5 MB"];

const compileCache = once(() => lastingDirectory());

function bench(script, args, env = {}, rounds = ["--rounds=1"]) {
  const out = scratchDirectory();
  const result = spawnSync(
    process.execPath,
    [`test/bench/${script}.ts`, ...rounds, `--out=${out}`, ...args],
    {
      // The cache spares Node from stripping the types again for every test.
      env: { PATH: process.env.PATH, NODE_COMPILE_CACHE: compileCache(), ...env },
      encoding: "utf8",
    },
  );
  return { ...result, read: (name) => readFileSync(join(out, name), "utf8") };
}

function startup(body, { limit, env, options = [] } = {}) {
  const limits = Object.fromEntries(INPUTS.map((input) => [input, limit]));
  const directory = scratchDirectory({
    "the subject": `#!/bin/sh\n${body}\n`,
    "budgets.json": JSON.stringify({ default: { against: "wc", limits } }),
  });
  chmodSync(join(directory, "the subject"), 0o755);
  const budgets = limit === undefined ? [] : [`--budgets=${directory}/budgets.json`];
  return bench(
    "startup",
    ["--runs=8", `--exe=subject=${directory}/the subject`, ...budgets, ...options],
    env,
  );
}

test("a command within its budget passes, and is reported in JSON, Markdown and the job summary", () => {
  const summary = join(scratchDirectory(), "summary");
  const { status, read } = startup('exec wc "$@"', {
    limit: 1e6,
    env: { GITHUB_STEP_SUMMARY: summary },
  });
  expect(status).toBe(0);
  const { isWithinBudget, results } = JSON.parse(read("startup.json"));
  expect(isWithinBudget).toBe(true);
  expect(results.map(({ input, command, runs }) => [input, command, runs])).toEqual(
    INPUTS.flatMap((input) => [
      [input, "wc", 8],
      [input, "subject", 8],
    ]),
  );
  const { low, ratio, high } = results[1].budget;
  expect([low, ratio, high]).toEqual(
    [low, ratio, high].toSorted((a, b) => a - b).filter(Number.isFinite),
  );
  expect(read("startup.md")).toMatch(/^\| 1 KB \| subject \|.*\| ok: .* × wc \([\d.]+–[\d.]+ at/m);
  expect(readFileSync(summary, "utf8")).toBe(read("startup.md"));
});

test("a slow command fails", () => {
  const { status, stderr, read } = startup('exec wc "$@"', { limit: 1e-6 });
  expect(status).toBe(1);
  expect(stderr).toContain("1 KB: subject is over budget");
  expect(JSON.parse(read("startup.json")).isWithinBudget).toBe(false);
});

test("--report-only shows a missed budget, and does not fail", () => {
  const { status, stdout } = startup('exec wc "$@"', { limit: 1e-6, options: ["--report-only"] });
  expect([status, stdout]).toEqual([0, expect.stringContaining("**over**")]);
});

/** A directory of executable shell scripts. */
function scripts(bodies) {
  const files = Object.entries(bodies).map(([name, body]) => [name, `#!/bin/sh\n${body}\n`]);
  const directory = scratchDirectory(Object.fromEntries(files));
  for (const [name] of files) chmodSync(join(directory, name), 0o755);
  return directory;
}

/** Stands in for a counter that is said to take so long to start, and so much longer on more than 1 KB. */
const pausing = (start, work) =>
  `# takes ${start} ${work}\nexec ${resolve("dist/native/count")} "$@"`;

/**
 * It runs nothing, and reports what each command's script says that it takes; or a millisecond. It does so in
 * the JSON of this major version of hyperfine.
 */
const statedTimes = (major) => `exec python3 - "$@" <<'END'
import json, os, re, shlex, sys
options = dict(word[2:].partition("=")[::2] for word in sys.argv if word.startswith("--"))
def seconds(command):
    path, *files = shlex.split(command)
    stated = os.path.isfile(path) and re.search(rb"# takes (.*) (.*)", open(path, "rb").read(99))
    return float(stated[1]) + float(stated[2]) * ("0000-" in "".join(files)) if stated else 0.001
if "version" in options: sys.exit(print("hyperfine ${major}.15.0"))
lists = [[seconds(word)] * int(options["runs"]) for word in sys.argv[1:] if word[:2] != "--"]
def run(time): return {"time_" + key: {"value": time, "unit": "second"} for key in ["wall_clock", "user", "system"]}
old = {"results": [{"times": times} for times in lists]}
new = {"schema_version": 2, "results": [{"measurements": [*map(run, times)]} for times in lists]}
json.dump(old if ${major} == 1 else new, open(options["export-json"], "w"))
END`;

const withStatedTimes = (major = 1) => ({
  PATH: `${scripts({ hyperfine: statedTimes(major) })}:${process.env.PATH}`,
});

test.each([
  ["passes a quick counter where starting is most of wc's time", pausing(0.2, 0), 0, []],
  ["fails one that starts quickly but counts slowly", pausing(0.01, 0.6), 1, INPUTS.slice(2)],
])("the default budget %s", (_name, body, expected, over) => {
  const directory = scripts({ wc: pausing(0.3, 0.1), subject: body });
  const { status, read } = bench(
    "startup",
    ["--runs=8", `--wc=${directory}/wc`, `--exe=x=${directory}/subject`],
    withStatedTimes(),
  );
  const { results } = JSON.parse(read("startup.json"));
  expect(results.filter(({ budget }) => budget?.isMet === false).map(({ input }) => input)).toEqual(
    over,
  );
  expect(status).toBe(expected);
});

test.each([
  ["slow", "quick", 1, 1],
  ["quick", "slow", 0, 1],
  ["slow", "quick", 1, 2],
  ["quick", "slow", 0, 2],
])(
  "a %s build against a %s baseline gives status %i under hyperfine %i",
  (subject, baseline, expected, major) => {
    const directory = scripts({ quick: pausing(0.1, 0), slow: pausing(0.15, 0) });
    const args = [
      "--runs=8",
      `--exe=x=${directory}/${subject}`,
      `--baseline=${directory}/${baseline}`,
    ];
    const { status, stdout, stderr } = bench("startup", args, withStatedTimes(major));
    expect(stdout).toMatch(/\| 1 KB \| x \|.*: [\d.]+ × baseline \([\d.]+–[\d.]+ at \d+%\)/);
    expect([status, stderr.includes("1 KB: x is slower than the baseline")]).toEqual([
      expected,
      expected === 1,
    ]);
  },
);

test("one turn decides nothing, however slow the command seems", () => {
  const directory = scripts({ quick: pausing(0.1, 0), slow: pausing(9, 0) });
  const args = ["--runs=1", `--exe=x=${directory}/slow`, `--baseline=${directory}/quick`];
  const { status, stdout } = bench("startup", args, withStatedTimes());
  expect([status, stdout.match(/\| undecided: /g)?.length]).toEqual([0, INPUTS.length]);
});

const seconds = (value) => ({ value, unit: "second" });

test("both versions of hyperfine's JSON give the same times", () => {
  const measurements = [0.25, 0.75].map((time) => ({
    time_wall_clock: seconds(time),
    time_user: seconds(time / 2),
    time_system: seconds(0.125),
  }));
  const reports = [
    { results: [{ times: [0.25, 0.75], user: 0.25, system: 0.125 }] },
    { schema_version: 2, results: [{ measurements }] },
  ];
  for (const report of reports) {
    expect(timesIn(JSON.stringify(report), 1, 2)).toEqual([
      { times: [250, 750], processorTimes: [375] },
    ]);
  }
});

test.each([
  null,
  {},
  { results: [] },
  { results: [null] },
  { results: [{ times: [] }] },
  { results: [{ times: ["1"] }] },
  { results: [{ measurements: [{ time_wall_clock: seconds(1) }] }] },
  { schema_version: 3, results: [{ measurements: [{ time_wall_clock: seconds(1) }] }] },
  {
    schema_version: 2,
    results: [{ measurements: [{ time_wall_clock: { value: 1, unit: "ms" } }] }],
  },
])("the JSON %j is refused", (report) => {
  expect(() => timesIn(JSON.stringify(report), 1, 1)).toThrow("JSON is not understood");
});

test.each([
  ["writes what is no JSON", "echo '{\n oops' > $report", "JSON is not understood"],
  ["writes no report", "true", "no such file"],
  ["fails with several lines", "printf 'one\\n\\ntwo\\n' >&2; exit 1", "failed: one two"],
])("a hyperfine that %s gives one line and status 2", (_name, action, message) => {
  const hyperfine = `[ "$1" = --version ] && exec echo hyperfine 2.0.0
    report=$(printf '%s\\n' "$@" | sed -n 's/^--export-json=//p'); ${action}`;
  const PATH = `${scripts({ hyperfine })}:${process.env.PATH}`;
  const { status, stderr } = bench("startup", ["--exe=x=wc"], { PATH });
  expect([status, stderr.split("\n")]).toEqual([2, [expect.stringContaining(message), ""]]);
});

test("an exception that nobody foresaw gives one line and status 2", () => {
  const script = `import { runCommand } from "./test/bench/cli.ts";
    runCommand("startup", () => { throw new TypeError("not\\nforeseen"); });`;
  expect(spawnSync(process.execPath, ["-e", script], { encoding: "utf8" })).toMatchObject({
    status: 2,
    stderr: "startup: unexpected failure: TypeError: not foreseen\n",
  });
});

/** It stands in for hyperfine, and has the subject take 0.5 and 2 ms in alternate rounds. All else takes 1. */
const WAVERING = `[ "$1" = --version ] && exec echo hyperfine 1.15.0
for word; do
  case $word in
    --export-json=*) report=\${word#*=} ;;
    --*) ;;
    *subject*text-1050*) is_met=1; times="$times,{\\"times\\":[$([ -e odd ] && echo 0.002 || echo 0.0005)]}" ;;
    *) times="$times,{\\"times\\":[0.001]}" ;;
  esac
done
[ -z "$is_met" ] || rm odd 2> /dev/null || : > odd
echo "{\\"results\\":[\${times#,}]}" > $report`;

test.each([
  [[], 40, 10],
  [["--rounds=12"], 12, 12],
])(
  "with %j, a check that stays open gets %i rounds, is undecided, and passes",
  (rounds, open, clear) => {
    const directory = scripts({ subject: 'exec wc "$@"', hyperfine: WAVERING });
    const { status, stdout, read } = bench(
      "startup",
      ["--runs=1", `--exe=x=${directory}/subject`, "--baseline=wc"],
      { PATH: `${directory}:${process.env.PATH}` },
      rounds,
    );
    const { results, isWithinBudget } = JSON.parse(read("startup.json"));
    const [empty, kilobyte] = results.filter(({ command }) => command === "x");
    expect(empty).toMatchObject({ runs: clear, baseline: { verdict: "ok" } });
    expect(kilobyte).toMatchObject({
      runs: open,
      baseline: {
        verdict: "undecided",
        isSlower: false,
        low: expect.closeTo(0.5),
        high: expect.closeTo(2),
      },
    });
    expect(stdout).toMatch(
      /^\| 1 KB \| x \|.*\| undecided: 1\.25 × baseline \(0\.50–2\.00 at 99%\)/m,
    );
    expect([status, isWithinBudget]).toEqual([0, true]);
  },
);

test("--help lists every option, and needs no hyperfine", () => {
  const { status, stdout } = bench("startup", ["--help"], { PATH: "/nonexistent" });
  const documented = readFileSync("docs/benchmarks.md", "utf8").split("## make bench")[0];
  const optionsIn = (text, pattern) => new Set(text.match(pattern));
  expect(status).toBe(0);
  expect(optionsIn(stdout, /(?<=^ +)--[\w-]+/gm)).toEqual(
    optionsIn(documented, /(?<=^\|[^|]*`)--[\w-]+/gm),
  );
});

test("an old hyperfine is named, with the one that is needed", () => {
  const { status, stderr } = bench("startup", [], {
    PATH: scripts({ hyperfine: "echo hyperfine 1.12.0" }),
  });
  expect([status, stderr]).toEqual([
    2,
    "startup: hyperfine 1.12.0 is too old: 1.13.0 or later is needed\n",
  ]);
});

test("the bundled harness runs on the machine's own Node, away from any checkout", () => {
  const directory = scripts({ slow: pausing(0.1, 0), hyperfine: statedTimes(2) });
  execFileSync(process.execPath, ["build/release/harness.ts", join(directory, "harness.mjs")]);
  const { status, stdout, stderr } = asUser(
    "PATH=$PWD:$PATH ./harness.mjs --rounds=1 --runs=8 --exe=x=./slow",
    directory,
  );
  expect(stdout).toMatch(/^\| 1 KB \| empty C program \|/m);
  expect([status, stderr]).toEqual([1, expect.stringContaining("1 KB: x is over budget")]);
});

test("a wrong command fails before anything is timed", () => {
  const { status, stdout, stderr } = startup('wc "$@" | sed "s/[1-9]/&0/"', { limit: 1e6 });
  expect([status, stdout]).toEqual([1, ""]);
  expect(stderr).toMatch(/1 KB: subject counts '[\d ]+' where wc counts '[\d ]+'/);
});

test.each([
  [[], { PATH: "/nonexistent" }, "hyperfine was not found. Install it with"],
  [["--exe=x=/nonexistent"], {}, "/nonexistent failed"],
  [["--baseline=/nonexistent"], {}, "/nonexistent failed"],
  [["--exe=wc"], {}, "--exe takes NAME=PATH"],
  [["--budgets=Makefile"], {}, "cannot read Makefile"],
  [["--budgets=package.json"], {}, "no complete budget"],
  [["--nonsense"], {}, "Unknown option"],
])("a run that cannot be made (%j, %j) says why in one line", (args, env, message) => {
  const { status, stderr } = bench("startup", args, env);
  expect(status).toBe(2);
  expect(stderr.trimEnd().split("\n")).toEqual([expect.stringContaining(message)]);
});

test("each round starts one command further on", () => {
  const directory = scratchDirectory();
  const commands = ["a", "b", "c"].map((name) => ["sh", "-c", `printf '${name}' >> log`]);
  const times = timeCommands(commands, directory, { rounds: 3, warmup: 0, minRuns: 2, maxRuns: 2 });
  expect(readFileSync(join(directory, "log"), "utf8")).toBe("aabbccbbccaaccaabb");
  expect(times.map((each) => each.times.length)).toEqual([6, 6, 6]);
});

test("in turn, every command runs once before any runs again, and the first turn only warms up", () => {
  const directory = scratchDirectory();
  const commands = ["a", "b", "c"].map((name) => ({
    argv: ["sh", "-c", `printf '${name}' >> log`],
    times: [],
  }));
  timeInTurn(commands, directory, 9);
  const turns = readFileSync(join(directory, "log"), "utf8").match(/.../g);
  expect(turns.map((turn) => [...turn].sort().join(""))).toEqual(Array(10).fill("abc"));
  expect(new Set(turns).size).toBeGreaterThan(2);
  expect(commands.map(({ times }) => times.length)).toEqual([9, 9, 9]);
});

test("a program is timed as a fresh copy under its own name, unless only the original works", () => {
  const directory = scripts({ script: "true" });
  const needy = compileFloor(
    `#include <string.h>\nint main(int n, char **a) { return !strstr(a[0], "/needy-home/"); }`,
    join(scratchDirectory({ "needy-home/x": "" }), "needy-home", "needy"),
  );
  const copies = new Copies(scratchDirectory({ "empty.js": "" }));
  const first = copies.of("wc");
  expect([basename(first), copies.of("wc")]).toEqual(["wc", first]);
  expect(execFileSync(first, ["-c"], { input: "abc", encoding: "utf8" })).toBe("3\n");
  copies.discard();
  expect(copies.of("wc")).not.toBe(first);
  expect([copies.of(needy), copies.of(`${directory}/script`)]).toEqual([
    needy,
    `${directory}/script`,
  ]);
});

test("the summary has the median, the 95th percentile and the distance between quartiles", () => {
  const times = Array.from({ length: 101 }, (_, index) => (index * 37) % 101);
  expect(summarize(times)).toEqual({ runs: 101, median: 50, p95: 95, spread: 50 });
});

test("the throughput benchmark marks a peer that miscounts, and leaves it off the chart", () => {
  const args = ["--scale=0.001", "--only=small-files", "--peer=liar=echo", "--skip=pkg"];
  const { status, read } = bench("throughput", args);
  expect(status).toBe(0);
  const [cell] = JSON.parse(read("throughput.json")).cells;
  const agreement = Object.fromEntries(cell.measurements.map(({ name, agrees }) => [name, agrees]));
  expect(agreement).toMatchObject({ native: true, wc: true, liar: false });
  expect(read("throughput.svg")).toContain(">native</text>");
  expect(read("throughput.svg")).not.toContain("liar");
});

function timeTasks(names, ...args) {
  const only = names.map((name) => `--only=${name}`);
  return bench("throughput", ["--scale=0.001", "--runs=1", ...only, ...args]);
}

test("each task is timed beside its rivals", () => {
  const names = ["gzip-8", "bgzip", "small-gzip", "zstd", "csv", "cjk", "deep-tree"];
  const { status, read } = timeTasks(names, "--skip=pkg");
  expect(status).toBe(0);
  for (const rival of ["zcat", "zstdcat", "native, -l", "native, default", "find tree"]) {
    expect(read("throughput.md")).toContain(`| ${rival} `);
  }
});

test("one gzip file is timed on one thread and on eight, and its scaling is modelled", () => {
  const { status, read } = timeTasks(["gzip-fixed", "gzip-scaling"], "--skip=pkg");
  expect(status).toBe(0);
  expect(read("throughput.md")).toMatch(/\| native, -zl --total=only -j8 \|( [\d.]+ \|){5}$/m);
  expect(read("throughput.md")).toMatch(/^\| FASTQ \|( [\d.]+ \|){4}$/m);
});

test("both builds are timed on a task, and agree on it", () => {
  const { status, read } = timeTasks(["zstd"]);
  expect([status, read("throughput.md")]).toEqual([0, expect.stringContaining("| pkg ")]);
});
