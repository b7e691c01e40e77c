// A typed wrapper round the real hyperfine.

import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { BenchError, inTemporaryDirectory } from "./cli.ts";
import { type Timed, timesIn } from "./hyperfine-json.ts";
import { seededRandom } from "./text.ts";

export interface Schedule {
  /** Each round is one hyperfine run of every command. */
  rounds: number;
  warmup: number;
  /** In a round, a command runs at least `minRuns` times, then for three seconds or `maxRuns`. */
  minRuns: number;
  maxRuns: number;
  /** A program to run, untimed, before each run. */
  prepare?: string;
}

/** The locale is fixed because wc's speed depends on it. Windows programs need SystemRoot. */
export const ENVIRONMENT = {
  PATH: process.env.PATH,
  SystemRoot: process.env.SystemRoot,
  LC_ALL: process.platform === "darwin" ? "en_US.UTF-8" : "C.UTF-8",
};

/** The minor version of 1.x that brought --shell=none. */
const OLDEST_MINOR = 13;

export function requireHyperfine(): void {
  const { status, stdout } = spawnSync("hyperfine", ["--version"], { encoding: "utf8" });
  if (status !== 0) {
    throw new BenchError(
      "hyperfine was not found. Install it with 'apt-get install hyperfine' or " +
        "'brew install hyperfine'; the npm package of that name is not the real one.",
    );
  }
  const [found, major, minor] = /(\d+)\.(\d+)\S*/.exec(stdout) ?? [];
  if (Number(major) * 1000 + Number(minor) < 1000 + OLDEST_MINOR) {
    throw new BenchError(`hyperfine ${found} is too old: 1.${OLDEST_MINOR}.0 or later is needed`);
  }
}

export function commandLine(argv: string[]): string {
  const quoted = (word: string): string =>
    /^[\w./=-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
  return argv.map(quoted).join(" ");
}

function runRound(commands: string[][], cwd: string, schedule: Omit<Schedule, "rounds">): Timed[] {
  const { minRuns, maxRuns } = schedule;
  const flags = [
    ...["--shell=none", "--style=none", `--warmup=${schedule.warmup}`],
    ...(minRuns === maxRuns
      ? [`--runs=${minRuns}`]
      : [`--min-runs=${minRuns}`, `--max-runs=${maxRuns}`]),
    ...(schedule.prepare === undefined ? [] : [`--prepare=${commandLine([schedule.prepare])}`]),
  ];
  return inTemporaryDirectory((directory) => {
    const report = join(directory, "round.json");
    const options = { cwd, env: ENVIRONMENT, encoding: "utf8" } as const;
    const run = spawnSync(
      "hyperfine",
      [...flags, `--export-json=${report}`, ...commands.map(commandLine)],
      options,
    );
    if (run.status !== 0)
      throw new BenchError(`hyperfine failed: ${run.error ?? run.stderr.trim()}`);
    return timesIn(readFileSync(report, "utf8"), commands.length, minRuns);
  });
}

/**
 * What each command took. Rounds are short and each starts one command further
 * on, so that drift in the machine's speed falls on all commands alike.
 */
export function timeCommands(commands: string[][], cwd: string, schedule: Schedule): Timed[] {
  const timed = commands.map((argv) => ({
    argv,
    times: [] as number[],
    processorTimes: [] as number[],
  }));
  for (let round = 0; round < schedule.rounds; round++) {
    const first = round % timed.length;
    const order = [...timed.slice(first), ...timed.slice(0, first)];
    const results = runRound(
      order.map(({ argv }) => argv),
      cwd,
      schedule,
    );
    for (const [index, { times, processorTimes }] of order.entries()) {
      times.push(...(results[index]?.times ?? []));
      processorTimes.push(...(results[index]?.processorTimes ?? []));
    }
  }
  return timed;
}

/** More could make hyperfine's command line too long for Windows. */
const MOST_TURNS_AT_ONCE = 10;

const random = seededRandom(1);

function shuffled<T>(items: T[]): T[] {
  const left = [...items];
  return items.flatMap(() => left.splice(random(left.length), 1));
}

/**
 * Runs the commands one at a time, in turn, and adds to the `times` of each. A run inherits the caches of the
 * one before it, so each turn has another order. hyperfine's first turn only warms up.
 */
export function timeInTurn(
  commands: { argv: string[]; times: number[] }[],
  cwd: string,
  turns: number,
): void {
  for (let left = turns; left > 0; left -= MOST_TURNS_AT_ONCE) {
    const length = 1 + Math.min(left, MOST_TURNS_AT_ONCE);
    const order = Array.from({ length }, () => shuffled(commands)).flat();
    const argvs = order.map(({ argv }) => argv);
    const results = runRound(argvs, cwd, { warmup: 0, minRuns: 1, maxRuns: 1 });
    for (const [index, { times }] of results.entries()) {
      if (index >= commands.length) order[index]?.times.push(...times);
    }
  }
}
