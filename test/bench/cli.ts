// What the three benchmark commands share.

import { appendFileSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism, cpus, release, tmpdir, type } from "node:os";
import { join, resolve, sep } from "node:path";

/** A failure that was foreseen, and whose message says all that is needed. */
export class BenchError extends Error {}

/**
 * `body` returns the exit status. Whatever else ends it gives one line and status 2, since Node's own status
 * for an exception is 1, which here means that a check has failed.
 */
export function runCommand(name: string, body: () => number): void {
  try {
    process.exitCode = body();
  } catch (error) {
    const isForeseen = error instanceof BenchError || (error instanceof Error && "code" in error);
    const message = isForeseen ? error.message : `unexpected failure: ${error}`;
    console.error(`${name}: ${message.trim().replace(/\s*\n\s*/g, " ")}`);
    process.exitCode = 2;
  }
}

export function positive(flag: string, text: string): number {
  if (Number(text) > 0) return Number(text);
  throw new BenchError(`--${flag} takes a number above zero, not '${text}'`);
}

/** A bare command is left for PATH to find. */
export function commandPath(path: string): string {
  return path.includes("/") || path.includes(sep) ? resolve(path) : path;
}

export function namedPath(flag: string, text: string): { name: string; path: string } {
  const [, name, path] = /^([^=]+)=(.+)$/.exec(text) ?? [];
  if (name !== undefined && path !== undefined) return { name, path: commandPath(path) };
  throw new BenchError(`--${flag} takes NAME=PATH, not '${text}'`);
}

export function inTemporaryDirectory<T>(use: (directory: string) => T): T {
  const directory = mkdtempSync(join(tmpdir(), "count-bench-"));
  try {
    return use(directory);
  } finally {
    rmSync(directory, { recursive: true });
  }
}

export function describeMachine(): string {
  return `${cpus()[0]?.model}, ${availableParallelism()} cores, ${type()} ${release().split("-")[0]}`;
}

export function markdownTable(header: string[], rows: string[][]): string {
  const lines = [header, header.map(() => "---"), ...rows];
  return lines.map((cells) => `| ${cells.join(" | ")} |\n`).join("");
}

export function writeReport(directory: string, name: string, content: string): void {
  mkdirSync(directory, { recursive: true });
  writeFileSync(join(directory, name), content);
}

/** Prints the report, and adds it to the job summary when run by GitHub Actions. */
export function publish(markdown: string): void {
  console.log(markdown);
  if (process.env.GITHUB_STEP_SUMMARY) appendFileSync(process.env.GITHUB_STEP_SUMMARY, markdown);
}
