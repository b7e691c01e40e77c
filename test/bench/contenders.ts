// What the throughput benchmark runs.

import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join, resolve } from "node:path";
import { BenchError, namedPath } from "./cli.ts";
import { compileFloor } from "./floors.ts";
import { commandLine } from "./hyperfine.ts";
import type { Workload } from "./workloads.ts";

export interface Contender {
  name: string;
  /** Undefined if it has nothing to do with this work. */
  argv: (workload: Workload, flag: string, files: string[]) => string[] | undefined;
  isCounter: boolean;
}

export const NATIVE = "dist/native/count";
const UUTILS_PATHS = ["/usr/lib/cargo/bin/coreutils/wc", "/usr/libexec/rust-coreutils/wc"];

function reading(workload: Workload, command: string[], files: string[]): string[] {
  if (!workload.isPiped) return [...command, ...files];
  return ["sh", "-c", `cat ${commandLine(files)} | ${commandLine(command)}`];
}

function withFlag(command: string[], flag: string): string[] {
  return flag === "" ? command : [...command, ...flag.split(" ")];
}

function counter(name: string, command: string[], isOurs = false): Contender {
  return {
    name,
    isCounter: true,
    argv: (workload, flag, files) => {
      const isBeyondWc = flag === "--logical-lines" || workload.name.endsWith("utf16");
      if ((isBeyondWc || workload.rivals) && !isOurs) return undefined;
      return reading(workload, withFlag(command, flag), files);
    },
  };
}

function isOnePlainFile(workload: Workload, files: string[]): boolean {
  return !workload.isPiped && !workload.rivals && files.length === 1;
}

/** Getting the bytes on every core; none if there is no C compiler. */
function readFloor(directory: string): Contender[] {
  const source = readFileSync(join(import.meta.dirname, "pread.c"), "utf8");
  const path = compileFloor(source, join(directory, "pread"), [
    ["-static", "-pthread"],
    ["-pthread"],
  ]);
  if (path === undefined) return [];
  const argv: Contender["argv"] = (workload, _flag, files) =>
    isOnePlainFile(workload, files) ? [path, `${availableParallelism()}`, ...files] : undefined;
  return [{ name: "pread", isCounter: false, argv }];
}

/** What a task is timed against. Their output is not in wc's form, so it is not compared. */
export function rivalsOf({ rivals = [], ownFlags = [] }: Workload): Contender[] {
  const commands = rivals.map((name): Contender => {
    // A pipeline would hide that its first command is missing.
    const isInstalled = spawnSync("sh", ["-c", `command -v ${name.split(" ")[0]}`]).status === 0;
    return { name, isCounter: false, argv: () => (isInstalled ? ["sh", "-c", name] : undefined) };
  });
  const own = ownFlags.map(
    (flag): Contender => ({
      name: `native, ${flag || "default"}`,
      isCounter: false,
      argv: (_workload, _flag, files) => [...withFlag([resolve(NATIVE)], flag), ...files],
    }),
  );
  return [...own, ...commands];
}

/** Getting the bytes on one thread and doing nothing with them. */
const DD: Contender = {
  name: "dd",
  isCounter: false,
  argv: (workload, _flag, files) =>
    !isOnePlainFile(workload, files)
      ? undefined
      : ["dd", `if=${files[0]}`, "of=/dev/null", "bs=256K"],
};

const PIPE_FLOOR: Contender = {
  name: "wc -c",
  isCounter: false,
  argv: (workload, _flag, files) =>
    workload.isPiped ? reading(workload, ["wc", "-c"], files) : undefined,
};

/** The first is the one whose counts the others are compared with. */
export function findContenders(peers: string[], wc: string, directory: string): Contender[] {
  const uutils = UUTILS_PATHS.find((path) => existsSync(path));
  const hasBusybox = spawnSync("busybox", ["true"]).status === 0;
  const given = peers.map((text) => {
    const { name, path } = namedPath("peer", text);
    if (spawnSync(path, ["/dev/null"]).error) throw new BenchError(`cannot run the peer ${path}`);
    return counter(name, [path]);
  });
  return [
    counter("native", [resolve(NATIVE)], true),
    counter("pkg", [resolve("dist/pkg/count")], true),
    counter("wc", [wc]),
    ...(uutils === undefined ? [] : [counter("uutils", [uutils])]),
    ...(hasBusybox ? [counter("busybox", ["busybox", "wc"])] : []),
    ...given,
    DD,
    ...readFloor(directory),
    PIPE_FLOOR,
  ];
}
