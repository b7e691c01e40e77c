// Runs a command once, untimed, to see what it counts and how much memory it takes.

import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { BenchError } from "./cli.ts";
import { ENVIRONMENT } from "./hyperfine.ts";

const GNU_TIME = "/usr/bin/time";

function run([command = "", ...args]: string[], cwd: string) {
  const options = { cwd, env: ENVIRONMENT, encoding: "utf8", maxBuffer: 2 ** 28 } as const;
  return spawnSync(command, args, { ...options, stdio: ["ignore", "pipe", "pipe"] });
}

/** Each row's numbers, without the padding and names in which counters differ. */
function countsIn(output: string): string[] {
  const rows = output.trimEnd().split("\n");
  return rows.map((row) =>
    (/^\s*((?:\d+(?:\s+|$))*)/.exec(row)?.[1] ?? "").trim().replace(/\s+/g, " "),
  );
}

export function printedCounts(argv: string[], cwd: string): string[] {
  const { status, stdout, stderr, error } = run(argv, cwd);
  if (status !== 0) throw new BenchError(`${argv[0]} failed: ${error?.message ?? stderr.trim()}`);
  return countsIn(stdout);
}

export interface Probe {
  /** Of the last row. */
  counts: string;
  peakMB: number;
}

/** Undefined if the command fails, as a peer does on an option that it lacks. */
export function probe(argv: string[], cwd: string): Probe | undefined {
  if (!existsSync(GNU_TIME)) throw new BenchError(`measuring memory needs GNU time at ${GNU_TIME}`);
  const { status, stdout, stderr } = run([GNU_TIME, "-f", "%M", ...argv], cwd);
  if (status !== 0) return undefined;
  const kibibytes = Number(stderr.trimEnd().split("\n").at(-1));
  return { counts: countsIn(stdout).at(-1) ?? "", peakMB: (kibibytes * 1024) / 1e6 };
}
