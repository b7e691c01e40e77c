// What network and FUSE file systems do, brought about with strace.

import { expect, test } from "vitest";
import { forEachBuild, shell } from "../support/shell.ts";
import { RELEASED } from "../support/systems.ts";

forEachBuild(
  (build) => {
    test.each([4096, 4100])("a read that stops at the claimed size, %i, is not the end", (size) => {
      const script = `cp long whole; truncate -s ${size} long
        strace -f -o log -P $PWD/long -e inject=read,pread64:delay_exit=1500ms:when=1 lc long &
        until grep -qs "read.*(" log; do sleep .02; done; sleep .2; cat whole > long; wait`;
      expect(shell(build, script, { needs: ["Linux"] }).stdout).toBe("600\n");
    });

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
