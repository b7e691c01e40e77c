// What is special to macOS. On Linux, the macOS sources run over test/support/darwin/, and the Node
// build runs with the same stand-ins.

import { resolve } from "node:path";
import { describe, expect, test } from "vitest";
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
      expect(shell(build, script, { needs: ["Unix"] })).toEqual(printing(stdout));
    });
  },
  ["macos-on-linux", ...(RELEASED ? ["native", "pkg"] : [])],
);

test.skipIf(RELEASED).each(SHARED_OFFSETS.slice(0, 2).concat(SHARED_OFFSETS.slice(3)))(
  "in Node, %s",
  (script, stdout) => {
    const wc = `wc() { "${process.execPath}" -r ./macos.cjs "${resolve("dist/count.cjs")}" "$@"; };`;
    const files = { "macos.cjs": NODE_AS_ON_MACOS };
    expect(shell("pkg", wc + script, { files, needs: ["Unix"] })).toEqual(printing(stdout));
  },
);

test.skipIf(RELEASED)("the number of cores comes from sysctl", () => {
  const { stderr } = shell("macos-on-linux", "truncate -s 64M big; count --debug big");
  expect(stderr).toMatch(/threads: 3\n$/);
});

/** As macOS lists them. */
const DECOMPOSED = Object.fromEntries(
  ["r/été/a", "r/été/b", "r/résumé.txt", "r/한글.txt", "r/plain"].map((name) => [
    name.normalize("NFD"),
    "x\n",
  ]),
);

const onMacos = (kind, script, files = {}, needs = []) => {
  const count = `count() { "${process.execPath}" -r "$here/macos.cjs" "${resolve("dist/count.cjs")}" "$@"; }; here=$(pwd);`;
  const all = { ...files, "macos.cjs": NODE_AS_ON_MACOS };
  return shell(kind, kind === "pkg" ? count + script : script, { files: all, needs });
};

describe.skipIf(RELEASED).each(["macos-on-linux", "pkg"])("as on macOS, %s", (kind) => {
  const names = (script) =>
    onMacos(kind, `${script} -rc --total=never | cut -d/ -f2-`, DECOMPOSED).stdout;

  test("a glob matches a decomposed name, whichever way it is typed, and the name is printed as listed", () => {
    expect(names("count --include 'r?sumé.*' --include '한?.txt' r")).toBe(
      "résumé.txt\n한글.txt\n".normalize("NFD"),
    );
    expect(names(`count --exclude ${"été".normalize("NFD")} --exclude '*.txt' r`)).toBe("plain\n");
  });

  test(".gitignore and git's index match it too, from above it and from inside", () => {
    const script = `git init -q r; printf '/été/*\\n*.txt\\n' > r/.git/info/exclude
      git -C r update-index --add --cacheinfo 100644,${"1".repeat(40)},été/b; count --gitignore`;
    expect(names(`${script} r`)).toBe("été/b\nplain\n".normalize("NFD"));
    expect(names(`${script} r/e*`)).toBe("été/b\n".normalize("NFD"));
  });

  test("a file that is only in iCloud gets a message that says so", () => {
    const program =
      kind === "pkg"
        ? `"${process.execPath}" -r ./macos.cjs "${resolve("dist/count.cjs")}"`
        : "count";
    const script = `strace -fo log -P $PWD/long -e inject=read,pread64:error=EDEADLK ${program} -l long`;
    expect(onMacos(kind, script, {}, ["Linux"]).stderr).toBe(
      "count: long: Resource deadlock avoided: it may be only in iCloud, so download it first\n",
    );
  });
});

test.skipIf(RELEASED)("on Linux, a decomposed name is another name", () => {
  expect(shell("native", "lc -qr --include résumé.txt r", { files: DECOMPOSED }).stdout).toBe(
    "0\n",
  );
});
