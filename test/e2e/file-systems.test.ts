// What network and FUSE file systems do, brought about with strace.

import { expect, test } from "vitest";
import { forEachBuild, shell } from "../support/shell.ts";
import { RELEASED } from "../support/systems.ts";

forEachBuild(
  (build) => {
    test.each([4096, 4100])("a read that stops at the claimed size, %i, is not the end", (size) => {
      const script = `cp long whole; truncate -s ${size} long
        strace -f -o log -P $PWD/long -e inject=read,pread64:signal=STOP:when=1 lc long &
        until grep -qs "stopped by" log; do sleep .02; done; cat whole > long
        while kill -CONT $(head -1 log | cut -d' ' -f1) 2> /dev/null; do sleep .02; done; wait`;
      expect(shell(build, script, { needs: ["Linux"] }).stdout).toBe("600\n");
    });

    const failing = (file, calls, error) =>
      `strace -f -o log -P $PWD/${file} -e trace=${calls} -e inject=${calls}:error=${error}`;

    test.each([
      ["lc -j2 f", "seq 900000 > f"],
      ["lc -j2 < f", "seq 900000 > f"],
      ["lc -zj2 f", "seq 900000 | bzip2 > f"],
    ])("a large file that cannot be read by position is read as a stream: %s", (command, make) => {
      const script = `${make}; ${failing("f", "pread64", "ESPIPE")} ${command}`;
      expect(shell(build, script, { needs: ["Linux"] })).toEqual({
        stdout: "900000\n",
        stderr: "",
        status: 0,
      });
    });

    test.each([1, 2, 121, 500, 501, 610, 700, 4095])(
      "read error %i is reported as the system's",
      (errno) => {
        const script = `mkdir d; seq 900000 | bzip2 -1 > d/z; ${failing("d/z", "read,pread64", `${errno}:when=3+`)} lc -j1 -zI d`;
        const { stderr, status } = shell(build, script, { needs: ["Linux"] });
        const words = {
          1: "Operation not permitted",
          2: "No such file or directory",
          121: "Remote I/O error",
        };
        expect([stderr, status]).toEqual([
          `lc: d/z: ${words[errno] ?? `System error ${errno}`}\n`,
          1,
        ]);
      },
    );

    test("a write error that only close reports is a failure", () => {
      const script = "strace -f -o log -P $PWD/out -e inject=close:error=EDQUOT wc short > out";
      expect(shell(build, `touch out; ${script}`, { needs: ["Linux"] })).toMatchObject({
        stderr: "wc: write error: Disk quota exceeded\n",
        status: 1,
      });
    });
  },
  ["pkg", "native"],
);

test.skipIf(RELEASED)("a pipe is enlarged only for a long stream, and not by much", () => {
  const sizes = (megabytes) =>
    shell(
      "native",
      `head -c ${megabytes}M /dev/zero > zeros
      cat zeros | strace -o log -e trace=fcntl,read lc > /dev/null; grep -o 'F_SETPIPE_SZ, [0-9]*' log`,
      { needs: ["Linux"] },
    ).stdout;
  expect([sizes(4), sizes(40)]).toEqual(["", "F_SETPIPE_SZ, 262144\n"]);
});
