// A typed wrapper round the real hyperfine.

import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { BenchError, inTemporaryDirectory } from "./cli.ts";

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

/** In milliseconds. */
export interface Timed {
  times: number[];
  /** The mean processor time of each round, the system's included. */
  processorTimes: number[];
}

function runRound(commands: string[][], cwd: string, schedule: Schedule): Timed[] {
  const flags = [
    ...["--shell=none", "--style=none", `--warmup=${schedule.warmup}`],
    ...[`--min-runs=${schedule.minRuns}`, `--max-runs=${schedule.maxRuns}`],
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
    const { results } = JSON.parse(readFileSync(report, "utf8")) as {
      results: { times: number[]; user: number; system: number }[];
    };
    return results.map(({ times, user, system }) => ({
      times: times.map((seconds) => seconds * 1000),
      processorTimes: [(user + system) * 1000],
    }));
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
