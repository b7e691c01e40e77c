// Installs with the machine's own Node and npm.

import { expect, test } from "vitest";
import { asUser } from "../support/machine.ts";
import { INSTALL_FROM_GIT, USE, USED } from "../support/npm.ts";
import { scratchDirectory } from "../support/scratch.ts";

test.each([
  [
    "the packed tarball",
    'npm pack "$PROJECT" --ignore-scripts; npm install -g --prefix "$PWD/prefix" ./count-*.tgz',
  ],
  ["a git URL", INSTALL_FROM_GIT],
])(
  "npm install -g of %s gives a working count and nlc",
  (_name, install) => {
    const { stdout, stderr, status } = asUser(`{ ${install}; } >&2; ${USE}`, scratchDirectory());
    expect({ stdout, status }, stderr).toEqual({ stdout: USED, status: 0 });
  },
  600_000,
);

test("npm ci accepts the lock file", () => {
  const script = `cp "$PROJECT"/{package.json,package-lock.json,.npmrc} .; npm ci --dry-run --ignore-scripts`;
  expect(asUser(script, scratchDirectory())).toMatchObject({ stderr: "", status: 0 });
});
