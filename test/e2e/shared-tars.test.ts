// Compressed tars on several threads. test/unit/scheduler.test.ts has them in seeded orders.

import { expect, test } from "vitest";
import { DEBIAN, poke, python } from "../support/archives.ts";
import { forEachBuild, madeOnce, shell, threadCounts } from "../support/shell.ts";
import { callsUntil, readersOf } from "../support/strace.ts";

const LINES = 2_500_000;
const BYTES = 18_888_896;

const inputs = madeOnce(`mkdir t in in/large in/small; seq ${LINES} > all
  head -n 1500000 all | split -a 3 -C 20000 - t/a; tail -n +1500001 all | split -C 3000000 - t/b; tar cf all.tar t
  gzip -1 < all.tar > in/gz; bgzip -l1 < all.tar > in/bgzip; lbzip2 -1 < all.tar > in/bz2; pzstd -q1 < all.tar > in/pzstd
  xz -0 -T2 --block-size=3MiB < all.tar > in/xz; zstd -q1 < all.tar > in/zst
  ls t/* | split -n r/5 --filter='tar c -T - | gzip -1 > in/large/$FILE.tgz'
  ls t/* | split -l 5 --filter='tar c -T - | gzip -1 > in/small/$FILE.tgz'
  split -n l/4 --filter='gzip -1 > $FILE.gz' all; zip -q0 in/stored.zip xa?.gz
  ${python("z = Z.ZipFile('in/deflated.zip', 'w', 8); [z.write(f'xa{n}.gz') for n in 'abcd']; z.close()")}
  ${python("z = Z.ZipFile('in/tar.zip', 'w', 8, compresslevel=1); z.write('all.tar'); z.close()")}
  tar cf in/inner.tar in/xz; mkdir bad
  for f in gz bgzip bz2 pzstd xz; do
    size=$(stat -c %s in/$f); head -c $((size * 2 / 3)) in/$f > bad/cut-$f
    cp in/$f bad/middle-$f; ${poke("bad/middle-$f", "$((size / 2))")}; cp in/$f bad/end-$f; ${poke("bad/end-$f", "$((size - 3))")}
  done`);

const WHOLE =
  "gz bgzip bz2 pzstd xz zst large small stored.zip deflated.zip tar.zip inner.tar".split(" ");

const settings = { inputs, needs: [DEBIAN] };

forEachBuild((build) => {
  const threads = threadCounts(build, [2, 7]);

  test.each(WHOLE)("%s has its text's counts, and the rows of one thread", (name) => {
    const run = (count) => shell(build, `count -Alc -j${count} in/${name}`, settings);
    const alone = run(1);
    expect(alone.stdout).toMatch(new RegExp(`^ *${LINES} +${BYTES} total\\n$`, "m"));
    expect(alone).toMatchObject({ stderr: "", status: 0 });
    for (const count of threads) expect(run(count)).toEqual(alone);
  });

  test("damaged tars have the rows and messages of one thread", () => {
    const run = (count) => shell(build, `count -Alc -j${count} bad/* 2>&1`, settings);
    const alone = run(1);
    expect(new Set(alone.stdout.match(/^count: bad\/[\w-]+/gm)).size).toBe(15);
    for (const count of threads) expect(run(count)).toEqual(alone);
  });
});

const ZEROS =
  madeOnce(`truncate -s 600M f; tar c f | bgzip -l1 > zeros.bgz; truncate -s 40M f; tar czf z.tgz f; rm f
  mkdir many; for n in $(seq 40); do ln z.tgz many/$n.tgz; done`);

forEachBuild(
  (build) => {
    test.each([
      ["zeros.bgz", 600],
      ["many", 1600],
    ])("%s takes little memory, whatever its ratio", (name, mebibytes) => {
      const script = `/usr/bin/time -f %M count -ac -j4 --total=only ${name}`;
      const { stdout, stderr } = shell(build, script, {
        inputs: ZEROS,
        needs: [DEBIAN, "Linux", "no emulation"],
      });
      expect(stdout).toBe(`${mebibytes * 2 ** 20}\n`);
      expect(Number(stderr)).toBeLessThan(100_000);
    });

    test("what one thread counts under a limit on memory is counted on many", () => {
      const script =
        "ulimit -v 60000; for j in 1 8; do lc -Aj$j in/xz in/large in/small in/deflated.zip in/bz2; done";
      expect(shell(build, script, { inputs, needs: [DEBIAN, "Linux", "no emulation"] })).toEqual({
        stdout: `${5 * LINES}\n`.repeat(2),
        stderr: "",
        status: 0,
      });
    });

    test("one tar is read by several threads", async () => {
      const run = { inputs, args: `-aj3 ${"in/bz2 ".repeat(2000)}`, delay: "1ms" };
      const calls = await callsUntil(build, run, (seen) => readersOf("bz2", seen) === 3);
      expect(readersOf("bz2", calls)).toBe(3);
    });
  },
  ["native"],
);
