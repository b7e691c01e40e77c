// Finds clang and a C library for a Linux architecture, and compiles with them.

import { execFile, spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { availableParallelism } from "node:os";
import { promisify } from "node:util";
import { fail } from "../project.ts";

export type Architecture = "x64" | "arm64";

const MACHINES = { x64: "x86_64", arm64: "aarch64" };

export const CLANG =
  process.env.CLANG ??
  ["clang-19", "clang"].find((name) => spawnSync(name, ["--version"]).status === 0) ??
  "clang";

export interface CLibrary {
  compileFlags: string[];
  linkFlags: string[];
}

export const SYSTEM_LIBRARY: CLibrary = { compileFlags: [], linkFlags: ["-pthread", "-lm"] };

/** Debian's musl-dev, linked statically; undefined if it is not installed. */
export function staticMusl(architecture: Architecture): CLibrary | undefined {
  const triple = `${MACHINES[architecture]}-linux-musl`;
  const directory = `/usr/lib/${triple}`;
  if (!existsSync(`${directory}/libc.a`)) return undefined;
  // The GNU triple is the one under which clang finds libgcc, which musl's arithmetic needs.
  const target = `--target=${MACHINES[architecture]}-linux-gnu`;
  const objects = ["crt1.o", "crti.o", "libc.a", "crtn.o"].map((name) => `${directory}/${name}`);
  return {
    compileFlags: [target, "-fno-pie", "-nostdlibinc", "-isystem", `/usr/include/${triple}`],
    linkFlags: [target, "-static", "-nostdlib", ...objects, "-lgcc"],
  };
}

/** Runs clang with each list of arguments, on every core. */
export async function clangAll(commands: string[][]): Promise<void> {
  const waiting = [...commands];
  const work = async (): Promise<void> => {
    for (let args = waiting.shift(); args !== undefined; args = waiting.shift()) {
      await promisify(execFile)(CLANG, args).catch((error: Error) => fail(error.message));
    }
  };
  await Promise.all(Array.from({ length: availableParallelism() }, work));
}
