// What the build scripts share. They all run from the project's root.

import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";

export const VERSION: string = JSON.parse(readFileSync("package.json", "utf8")).version;

/** Both builds are tuned to start quickly for runs like these. */
export const SHORT_RUNS = [
  { args: ["README.md"], input: "" },
  { args: ["-l", "README.md", "Makefile"], input: "" },
  { args: ["-w"], input: "a b" },
];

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
