import type { Host } from "../host.ts";
import { nodeFiles } from "./files.ts";
import { nodeJobs } from "./jobs/queue.ts";
import { MOST_THREADS } from "./jobs/workers.ts";
import { argumentBytes, toBytes } from "./runtime/arguments.ts";

function platform(): Host["platform"] {
  if (process.platform === "win32") return "windows";
  // The BSDs that npm also serves are like macOS wherever this matters.
  return process.platform === "linux" ? "linux" : "macos";
}

/** Windows maps one UTF-16 unit to one, so "ß" is not "SS". */
function foldCase(name: string): string {
  const units = Buffer.from(name, "latin1").toString().split("");
  return toBytes(
    units.map((unit) => (unit.toUpperCase().length === 1 ? unit.toUpperCase() : unit)).join(""),
  );
}

export function nodeHost(
  kernelBinary: () => Uint8Array<ArrayBuffer>,
  workerSource: () => string,
): Host {
  return {
    platform: platform(),
    program: toBytes(process.argv[1] ?? ""),
    args: argumentBytes(process.argv.slice(2)),
    env: (name) => process.env[name],
    foldCase,
    unzeroed: (size) => Buffer.allocUnsafe(size),
    describeKernel: () => "WebAssembly SIMD, 128-bit vectors",
    files: nodeFiles,
    ...nodeJobs(kernelBinary, workerSource),
    threads: {
      cores: () => (require("node:os") as typeof import("node:os")).availableParallelism(),
      limit: MOST_THREADS,
      worthwhileBytes: 96 * 1024 * 1024,
      statAll: (paths) => () => paths.map(nodeFiles.stat),
    },
  };
}
