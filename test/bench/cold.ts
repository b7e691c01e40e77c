// Workloads whose files are not in memory: they are evicted before every run.

import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { BenchError } from "./cli.ts";
import { compileFloor } from "./floors.ts";
import type { Workload } from "./workloads.ts";

/** Each warm workload that has a cold twin, with the options to time that with. */
const TWINS: Record<string, Partial<Workload>> = {
  english: { flags: ["-l"], rivals: ["wc -l input"], ownFlags: ["-l -j1"] },
  bgzip: { ownFlags: ["-zl -j1"] },
  project: { ownFlags: ["-qrlI --gitignore -j1"] },
  repository: { ownFlags: ["-qrlI --gitignore -j1"] },
};

export function coldTwins(warm: Workload[]): Workload[] {
  return warm
    .filter(({ name }) => name in TWINS)
    .map((workload) => ({
      ...workload,
      ...TWINS[workload.name],
      name: `cold-${workload.name}`,
      isCold: true,
      isOptional: true,
    }));
}

/** Builds the program that evicts in `tools`, and checks that it works in `directory`. */
export function evictor(tools: string, directory: string): string {
  const source = readFileSync(join(import.meta.dirname, "evict.c"), "utf8");
  const path = compileFloor(source, join(tools, "evict"), [[]]);
  if (path === undefined) throw new BenchError("a cold workload needs Linux and a C compiler");
  const { status, stderr } = spawnSync(path, { cwd: directory, encoding: "utf8" });
  if (status !== 0) throw new BenchError(stderr.trim());
  return path;
}
