// Installs with the machine's own Node and npm, from a copy that holds only what git would.

import { expect, test } from "vitest";
import { asUser } from "../support/machine.ts";
import { scratchDirectory } from "../support/scratch.ts";

const COPY = `mkdir source; (cd "$PROJECT"; tar -c --exclude=./{dist,node_modules,.git} .) | tar -x --no-same-owner -C source`;
const USE = `rm -rf source; export PATH="$PWD/prefix/bin:$PATH"
  printf 'un café\\n' | count -wm; seq 7 | nlc; truncate -s 9M big; count -j2 -w big`;

test.each([
  ["the packed tarball", 'npm pack "$PROJECT" --ignore-scripts', "./count-*.tgz"],
  [
    "a git URL",
    `${COPY}; git -C source init -q; git -C source add -A
    git -C source -c user.name=test -c user.email=test@example.invalid commit -qm copy`,
    '"git+file://$PWD/source"',
  ],
])(
  "npm install -g of %s gives a working count and nlc",
  (_name, prepare, source) => {
    const script = `{ ${prepare}; npm install -g --prefix "$PWD/prefix" ${source}; } >&2; ${USE}`;
    const { stdout, stderr, status } = asUser(script, scratchDirectory());
    expect({ stdout, status }, stderr).toEqual({
      stdout: "      2       8\n7\n1 big\n",
      status: 0,
    });
  },
  600_000,
);

test("npm ci accepts the lock file", () => {
  const script = `cp "$PROJECT"/{package.json,package-lock.json,.npmrc} .; npm ci --dry-run --ignore-scripts`;
  expect(asUser(script, scratchDirectory())).toMatchObject({ stderr: "", status: 0 });
});
