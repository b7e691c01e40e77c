import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";

/** A directory holding `files`, removed when the test ends. */
export function scratchDirectory(files = {}) {
  const directory = mkdtempSync(join(tmpdir(), "count-test-"));
  // Node's own removal gives up on very deep trees.
  onTestFinished(() => void execFileSync("rm", ["-rf", directory]));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(directory, name)), { recursive: true });
    writeFileSync(join(directory, name), content);
  }
  return directory;
}
