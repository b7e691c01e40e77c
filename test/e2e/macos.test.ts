// What is special to macOS. On Linux, the macOS sources run over test/support/darwin/, and the Node
// build runs with the same stand-ins.

import { resolve } from "node:path";
import { expect, test } from "vitest";
import { forEachBuild, shell } from "../support/shell.ts";
import { RELEASED, systemOf } from "../support/systems.ts";

const BIG = "yes 'one two' | head -375000 > big;";

const SHARED_OFFSETS = [
  ["{ read -r _; wc -l /dev/stdin; } < long", "599 /dev/stdin\n"],
  ["{ read -r _; wc -c /dev/fd/0; wc -c; } < long", "11980 /dev/fd/0\n0\n"],
  ["{ read -r _ <&3; wc -l --total=only /dev/fd/3 short /dev/fd/3; } 3< long", "601\n"],
  [`${BIG} { read -r _; wc -c /dev/stdin; wc -c; } < big`, "2999992 /dev/stdin\n0\n"],
  [`${BIG} { read -r _; wc -j2 -w /dev/stdin; cat; } < big`, "749998 /dev/stdin\n"],
];

// Node cannot duplicate a descriptor, but it can use the same one and not close it.
const NODE_AS_ON_MACOS = `
  const fs = require("fs"), { openSync, closeSync } = fs;
  Object.defineProperty(process, "platform", { value: "darwin" });
  const shared = (path) => /^\\/dev\\/fd\\/(\\d)$/.exec(path === "/dev/stdin" ? "/dev/fd/0" : path);
  fs.openSync = (path, flags) => (shared(path) ? Number(shared(path)[1]) : openSync(path, flags));
  fs.closeSync = (fd) => fd > 3 && closeSync(fd);`;

const printing = (stdout) => ({ stdout, stderr: "", status: 0 });

forEachBuild(
  (build) => {
    const isMacos = systemOf(build).startsWith("macos");
    test.runIf(isMacos).each(SHARED_OFFSETS)("%s", (script, stdout) => {
      expect(shell(build, script)).toEqual(printing(stdout));
    });
  },
  ["macos-on-linux", ...(RELEASED ? ["native", "pkg"] : [])],
);

test.skipIf(RELEASED).each(SHARED_OFFSETS.slice(0, 2).concat(SHARED_OFFSETS.slice(3)))(
  "in Node, %s",
  (script, stdout) => {
    const wc = `wc() { "${process.execPath}" -r ./macos.cjs "${resolve("dist/count.cjs")}" "$@"; };`;
    const files = { "macos.cjs": NODE_AS_ON_MACOS };
    expect(shell("pkg", wc + script, { files })).toEqual(printing(stdout));
  },
);

test.skipIf(RELEASED)("the number of cores comes from sysctl", () => {
  const { stderr } = shell("macos-on-linux", "truncate -s 64M big; count --debug big");
  expect(stderr).toMatch(/threads: 3\n$/);
});
