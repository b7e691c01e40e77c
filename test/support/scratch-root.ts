// vitest's global set-up: makes the directory that holds every scratch directory of a run.

import { execFileSync } from "node:child_process";
import { mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export default function setUp(project) {
  const root = mkdtempSync(join(tmpdir(), "count-test-"));
  project.provide("scratchRoot", root);
  return () => void execFileSync("rm", ["-rf", root]);
}
