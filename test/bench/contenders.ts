// What the throughput benchmark runs.

import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { BenchError, namedPath } from "./cli.ts";
import { commandLine } from "./hyperfine.ts";
import type { Workload } from "./workloads.ts";

export interface Contender {
  name: string;
  /** Undefined if it has nothing to do with this work. */
  argv: (workload: Workload, flag: string, files: string[]) => string[] | undefined;
  isCounter: boolean;
}

const UUTILS_PATHS = ["/usr/lib/cargo/bin/coreutils/wc", "/usr/libexec/rust-coreutils/wc"];

function reading(workload: Workload, command: string[], files: string[]): string[] {
  if (!workload.isPiped) return [...command, ...files];
  return ["sh", "-c", `cat ${commandLine(files)} | ${commandLine(command)}`];
}

function counter(name: string, command: string[], isOurs = false): Contender {
  return {
    name,
    isCounter: true,
    argv: (workload, flag, files) => {
      const isBeyondWc = flag === "--logical-lines" || workload.name.endsWith("utf16");
      if (isBeyondWc && !isOurs) return undefined;
      return reading(workload, flag === "" ? command : [...command, flag], files);
    },
  };
}

/** Getting the bytes on one thread and doing nothing with them. */
const DD: Contender = {
  name: "dd",
  isCounter: false,
  argv: (workload, _flag, files) =>
    workload.isPiped || files.length > 1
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
export function findContenders(peers: string[]): Contender[] {
  const uutils = UUTILS_PATHS.find((path) => existsSync(path));
  const hasBusybox = spawnSync("busybox", ["true"]).status === 0;
  const given = peers.map((text) => {
    const { name, path } = namedPath("peer", text);
    if (spawnSync(path, ["/dev/null"]).error) throw new BenchError(`cannot run the peer ${path}`);
    return counter(name, [path]);
  });
  return [
    counter("native", [resolve("dist/native/count")], true),
    counter("pkg", [resolve("dist/pkg/count")], true),
    counter("wc", ["wc"]),
    ...(uutils === undefined ? [] : [counter("uutils", [uutils])]),
    ...(hasBusybox ? [counter("busybox", ["busybox", "wc"])] : []),
    ...given,
    DD,
    PIPE_FLOOR,
  ];
}
