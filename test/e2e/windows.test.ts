// What is special to Windows. These run on the released files, there or under wine.

import { resolve } from "node:path";
import { expect, test } from "vitest";
import { encode } from "../support/reference.ts";
import { forEachBuild, shell } from "../support/shell.ts";
import { RELEASED, systemOf } from "../support/systems.ts";

const DEEP = Array(30).fill("directory-name").join("/");

const FILES = {
  "dos.txt": "one\r\n\x1atwo\r\n",
  "naïve 日😀.TXT": encode("\ufeffa b\r\n", "utf-16le"),
  "names/Ωμέγα/[é].md": "x\n",
  [`deep/${DEEP}/ü`]: "a\nb\nc\n",
};

const ROWS = "count -l --total=never";

const CASES = [
  [`${ROWS} '*.txt'`, " 2 dos.txt\n 1 naïve 日😀.TXT\n"],
  [`${ROWS} 't?ee\\*\\*.*'`, "1 tree\\b\\inner.txt\n"],
  [`${ROWS} 'NAMES\\ωΜ*\\[É]*'`, "1 NAMES\\Ωμέγα\\[é].md\n"],
  [`${ROWS} --include '*.md' 'tre*'`, "2 tree/A.md\n"],
  ["lc -r --exclude '.\\tree\\b\\' '.\\tree\\'; lc -r --include 'b\\*' tree", "3\n1\n"],
  ["count '*.none'", "", "count: '*.none': No such file or directory\n", 1],
  [
    `${ROWS} -r names; echo 'names\\Ωμέγα\\[é].md' | lc --files-from -`,
    "1 names/Ωμέγα/[é].md\n1\n",
  ],
  [`lc -r deep; lc deep/${DEEP}/ü; lc deep/${DEEP}/../directory-name`, "3\n3\n3\n"],
  [
    "count -c dos.txt; cat dos.txt | count; count -c < dos.txt",
    "11 dos.txt\n      2       2      11\n11\n",
  ],
  ["count -c short | od -An -c | tr -d ' '", "15short\\n\n"],
];

forEachBuild(
  (build) => {
    const isWindows = ["wine", "windows"].includes(systemOf(build));
    test.runIf(isWindows).each(CASES)("%s", (script, stdout, stderr = "", status = 0) => {
      expect(shell(build, script, { files: FILES })).toEqual({ stdout, stderr, status });
    });
  },
  ["pkg", "native"],
);

// The read gives nothing, and Windows ends the process as soon as it waits.
const CTRL_C_IN_NODE = `Object.defineProperty(process, "platform", { value: "win32" });
  require("fs").readSync = () => 0;
  Atomics.wait = () => process.kill(process.pid, "SIGKILL");`;

test.skipIf(RELEASED)("in Node, Ctrl-C at a console prints no count", () => {
  const script = `script -qec '"${process.execPath}" -r ./console.cjs "${resolve("dist/count.cjs")}" -l > out' /dev/null > screen; echo $?; cat out`;
  expect(
    shell("pkg", script, { files: { "console.cjs": CTRL_C_IN_NODE }, needs: ["Linux"] }).stdout,
  ).toBe("137\n");
});
