// The manual's install from git, on each npm that is in use.

import { resolve } from "node:path";
import { expect, test } from "vitest";
import { fetchPackage } from "../../build/npm-package.ts";
import { asUser } from "../support/machine.ts";
import { INSTALL_FROM_GIT, USE, USED } from "../support/npm.ts";
import { scratchDirectory } from "../support/scratch.ts";

/** Its version and hash, and whether it links the man page. */
const NPMS = [
  ["10.9.11", "3ffefbb855a4fe1789b2bb94b529a3e8cd2f16b2a8b87cdef4c0a3c2085983ff", true],
  ["11.19.1", "9f58bff01604cb1b14008fef14dceb14d836a49225e45c6c2e37de3be3e707f0", true],
  ["12.2.3", "fa0711dd513fa1386bbad3962a292cb813461cb57dedf07d6eb7efe76dffe897", false],
];

test.each(NPMS)(
  "npm %s installs from git, and links the man page as the manual says",
  (version, sha256, linksManual) => {
    const cli = resolve(fetchPackage({ name: "npm", version, sha256 }), "bin/npm-cli.js");
    // npm 12 needs a newer Node than the machine may have.
    const script = `mkdir tools; ln -s ${process.execPath} tools/node; ln -s ${cli} tools/npm; export PATH=$PWD/tools:$PATH
      npm --version; { ${INSTALL_FROM_GIT}; } >&2; ${USE}
      if grep -qs '^.TH COUNT' prefix/share/man/man1/count.1; then echo true; else echo false; fi`;
    const { stdout, stderr, status } = asUser(script, scratchDirectory());
    expect({ stdout, status }, stderr).toEqual({
      stdout: `${version}\n${USED}${linksManual}\n`,
      status: 0,
    });
  },
  600_000,
);

test("so does the machine's own npm, on the machine's own Node", () => {
  const script = `{ ${INSTALL_FROM_GIT}; } >&2; ${USE}`;
  const { stdout, stderr, status } = asUser(script, scratchDirectory());
  expect({ stdout, status }, stderr).toEqual({ stdout: USED, status: 0 });
}, 600_000);
