// What the build scripts share. They all run from the project's root.

import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";

export const VERSION: string = JSON.parse(readFileSync("package.json", "utf8")).version;

/** Both builds are tuned to start quickly for runs like these. */
export const SHORT_RUNS = [
  { args: ["README.md"], input: "" },
  { args: ["-l", "README.md", "Makefile"], input: "" },
  { args: ["-w"], input: "a b" },
];

/** What a traced program writes to descriptor 3 in those runs: the name of each thing that it uses, and a space. */
export function namesInShortRuns(command: string, before: string[] = []): Set<string> {
  const names = SHORT_RUNS.flatMap(({ args, input }) => {
    const { status, output } = spawnSync(command, [...before, ...args], {
      env: { LC_ALL: "C.UTF-8" },
      stdio: ["pipe", "ignore", "inherit", "pipe"],
      input,
    });
    return status === 0 ? String(output[3]).split(" ") : fail(`a traced run of ${command} failed`);
  });
  return new Set(names);
}

export function writeOutput(path: string, content: string | Uint8Array, mode = 0o644): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content, { mode });
}

/** Ends the build with a message in place of a stack trace. */
export function fail(message: string): never {
  console.error(`build: ${message}`);
  process.exit(1);
}

/** Runs a command and returns its standard output; its failure ends the build. */
export function run(command: string, args: string[]): string {
  try {
    return execFileSync(command, args, { encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] });
  } catch (error) {
    const { code, stdout } = error as { code?: string; stdout?: string };
    return fail(code === "ENOENT" ? `${command} is not installed` : `${command} failed\n${stdout}`);
  }
}
