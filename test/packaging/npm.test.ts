// Installs with the machine's own Node and npm.

import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { asUser } from "../support/machine.ts";
import { USE, USED } from "../support/npm.ts";
import { scratchDirectory } from "../support/scratch.ts";

// test/release/npm.test.ts installs from a git URL, which builds the project twice over.
test("npm install -g of the packed tarball gives a working count and nlc", () => {
  const install =
    'npm pack "$PROJECT" --ignore-scripts; npm install -g --prefix "$PWD/prefix" ./count-*.tgz';
  const { stdout, stderr, status } = asUser(`{ ${install}; } >&2; ${USE}`, scratchDirectory());
  expect({ stdout, status }, stderr).toEqual({ stdout: USED, status: 0 });
});

test("npm ci accepts the lock file", () => {
  const script = `cp "$PROJECT"/{package.json,package-lock.json,.npmrc} .; npm ci --dry-run --ignore-scripts`;
  expect(asUser(script, scratchDirectory())).toMatchObject({ stderr: "", status: 0 });
});

test.each(["tar's end blocks", "info/exclude", "a quote never closes"])(
  "the code that a start loads lacks what only a feature needs: %s",
  (text) => {
    const holds = (part) => readFileSync(`dist/parts/${part}`, "utf8").includes(text);
    expect([holds("program.js"), holds("pieces")]).toEqual([false, true]);
  },
);
