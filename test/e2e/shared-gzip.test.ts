// One gzip file on several threads. test/kernel/gzip-ranges.test.ts has the hard cases, in small.

import { gunzipSync, gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { sampleText } from "../bench/text.ts";
import { expectRowOf } from "../support/any-threads.ts";
import { once } from "../support/once.ts";
import { AS_RELEASED, forEachBuild, madeOnce, shell } from "../support/shell.ts";
import { kindOf } from "../support/systems.ts";

const content = once(() => Buffer.alloc(13_000_000, sampleText("french", undefined)));
const packed = once(() => gzipSync(content(), { level: 1 }));

const LINES = 5_000_000;
const FILES = madeOnce(
  `mkdir d; seq ${LINES} | gzip -1 > large; for n in $(seq 40); do seq 9 | gzip > d/$n; done; cp large d/5`,
);

forEachBuild((build) => {
  test("a large gzip file has the counts of its content on any threads", () => {
    expect(packed().length).toBeGreaterThan(4 * 2 ** 20);
    expectRowOf(build, packed(), content());
  });

  test("a wrong checksum in the first of two members stops the count there", () => {
    const file = Buffer.concat([packed(), packed()]);
    file[packed().length - 6] ^= 1;
    expectRowOf(build, file, content(), "fails its checksum");
  });

  test("a file that is cut off gives all that zlib can unpack of it", () => {
    const file = packed().subarray(0, -200_000);
    expectRowOf(build, file, gunzipSync(file, { finishFlush: 2 }), "is cut off");
  });

  test("standard input is shared from its offset, which ends up at its end", () => {
    const script = "{ echo x; cat f; } > g; { read -r _; lc -zcj3; lc -c; } < g";
    const options = { files: { f: packed() }, needs: ["the size of a redirected file"] };
    expect(shell(build, script, options).stdout).toBe(`${content().length}\n0\n`);
  });
});

forEachBuild((build) => {
  /** The count, and how many threads read the file. strace slows the reads, so that every thread gets to one. */
  function readers(args, file) {
    const script = `log=$(mktemp); strace -f -o $log -P $PWD/${file} -e trace=pread64 -e inject=pread64:delay_enter=3ms lc -z ${args}
      grep pread64 $log | cut -d' ' -f1 | sort -u | lc; rm $log`;
    return shell(build, script, { inputs: FILES, needs: ["Linux", "no emulation"] }).stdout;
  }

  test("a file that is alone is shared", () => {
    expect(readers("-j2 large", "large")).toBe(`${LINES}\n2\n`);
  });

  test("one large file among small ones is not left to one thread", () => {
    expect(readers("-j2 d", "d/5")).toBe(`${LINES + 39 * 9}\n2\n`);
  });

  test.runIf(kindOf(build) === "native")(
    "while other files keep the threads busy, each takes one",
    () => {
      expect(readers(`-j2 d/5 ${"large ".repeat(5)}`, "d/5")).toBe(`${6 * LINES}\n1\n`);
    },
  );

  test.runIf(kindOf(build) === "native")("a slow file is read once, in order", () => {
    const script = `log=$(mktemp); strace -f -s0 -o $log -P $PWD/large -e trace=pread64 -e inject=pread64:delay_enter=3ms lc -z large
      sed -n 's/.*, \\([0-9]*\\)) *= \\([0-9]*\\).*/\\1 \\2/p' $log; rm $log`;
    const { stdout } = shell(build, script, { inputs: FILES, needs: ["Linux", "no emulation"] });
    const [lines, ...reads] = stdout
      .trim()
      .split("\n")
      .map((line) => line.split(" ").map(Number));
    const jumps = reads
      .slice(1)
      .filter(([offset], index) => offset !== reads[index][0] + reads[index][1]);
    // The reader that goes ahead starts where the head ended, which is a little before where it had read to.
    expect([lines, jumps.length <= 1]).toEqual([[LINES], true]);
  });
}, AS_RELEASED);
