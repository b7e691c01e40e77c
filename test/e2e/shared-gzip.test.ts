// One gzip file on several threads. test/kernel/gzip-ranges.test.ts has the hard cases, in small.

import { statSync } from "node:fs";
import { gunzipSync, gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { sampleText } from "../bench/text.ts";
import { expectRowOf } from "../support/any-threads.ts";
import { once } from "../support/once.ts";
import { AS_RELEASED, forEachBuild, madeOnce, shell } from "../support/shell.ts";
import { callsUntil, readersOf, readsIn } from "../support/strace.ts";
import { kindOf } from "../support/systems.ts";

const content = once(() => Buffer.alloc(13_000_000, sampleText("french", undefined)));
const packed = once(() => gzipSync(content(), { level: 1 }));

const LINES = 5_000_000;
/** With its reads delayed, in/long takes longer than a test may. */
const FILES =
  madeOnce(`mkdir in; seq ${LINES} | gzip -1 > large; cp large in/large; cat $(yes large | head -12) > in/long
  for n in $(seq 40); do seq 9 | gzip > in/$n.gz; done`);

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
  const AMONG_SMALL = "in/1*.gz in/long in/[2-9]*.gz";

  test.each([
    ["a file that is alone", "in/long"],
    ["one large file among small ones", AMONG_SMALL],
  ])("%s is shared", async (_name, operands) => {
    const run = { args: `-zl -j2 ${operands}`, delay: "50ms", inputs: FILES };
    const calls = await callsUntil(build, run, (sofar) => readersOf("long", sofar) > 1);
    expect(readersOf("long", calls)).toBe(2);
  });

  test("a file that is started again among small ones is counted once", () => {
    const script = `lc -zj2 ${AMONG_SMALL.replace("long", "large")}`;
    expect(shell(build, script, { inputs: FILES }).stdout).toBe(`${LINES + 40 * 9}\n`);
  });

  test("while other files keep the threads busy, each takes one", async () => {
    const args = `-zl -j2 in/large ${"in/long ".repeat(900)}`;
    const isClosed = ({ name, file }) => name === "close" && file === "large";
    const run = { args, delay: "1ms", inputs: FILES };
    const calls = await callsUntil(build, run, (sofar) => sofar.some(isClosed));
    const reads = readsIn(calls).filter(({ file }) => file === "large");
    expect([readersOf("large", calls), reads.at(-1).offset]).toEqual([
      1,
      statSync(`${FILES()}/large`).size,
    ]);
  });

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
    // So the reads cover the file, and take in no more than one read's worth of it twice.
    const extra = reads.reduce(
      (sum, [, length]) => sum + length,
      -statSync(`${FILES()}/large`).size,
    );
    expect(extra).toBeGreaterThanOrEqual(0);
    expect(extra).toBeLessThanOrEqual(256 * 1024);
  });
}, AS_RELEASED);
