// Temporary directories. They are all below one root, which scratch-root.ts removes after the run.

import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { inject, onTestFinished } from "vitest";

/** A directory holding `files`, which lasts until the run ends. */
export function lastingDirectory(files = {}) {
  const directory = mkdtempSync(join(inject("scratchRoot"), "d"));
  const parents = new Set(Object.keys(files).map((name) => dirname(join(directory, name))));
  for (const parent of parents) mkdirSync(parent, { recursive: true });
  for (const [name, content] of Object.entries(files))
    writeFileSync(join(directory, name), content);
  return directory;
}

/** A directory holding `files`, removed when the test ends. */
export function scratchDirectory(files = {}) {
  const directory = lastingDirectory(files);
  onTestFinished(() => {
    try {
      rmSync(directory, { recursive: true });
    } catch {
      // Node gives up on very deep trees. Those go with the root.
    }
  });
  return directory;
}
