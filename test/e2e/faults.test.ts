// Fails the first allocation, then the second, and so on, until a run meets no failure; likewise opens, reads and writes.
// strace does that from outside, so the released file has no switch for it.

import { expect, test } from "vitest";
import { forEachBuild, madeOnce, shell } from "../support/shell.ts";

const inputs = madeOnce(`seq 100000 > s; gzip -k s; xz -0k s; bzip2 -1k s; zstd -q s
  zip -q z.zip s short s.gz; tar cf t.tar s short; tar czf t.tgz s short; tar cJf t.txz short
  seq 1400000 > big; zip -q0 big.zip big; tar c big.zip z.zip t.tgz t.txz | gzip -1 > nest.tgz
  mkdir many; for n in 1 2 3 4 5 6; do cp t.tgz many/$n.tgz; done`);

const RUNS = {
  "a plain file": ["-j2 big", 1_400_000],
  "a tree": ["-r tree", 4],
  gzip: ["-z s.gz", 100_000],
  xz: ["-z s.xz", 100_000],
  bzip2: ["-z s.bz2", 100_000],
  zstd: ["-z s.zst", 100_000],
  "a zip": ["-a z.zip", 200_002],
  "a tar": ["-a t.tar", 100_002],
  "a compressed tar": ["-a t.tgz", 100_002],
  "tars on several threads": ["-aj3 many", 600_012],
  "a nest": ["-Aj2 nest.tgz", 1_700_006],
};

/** With a plus, every later call fails too. */
const FAULTS = [
  ["mmap", "ENOMEM", ""],
  ["mmap", "ENOMEM", "+"],
  ["/^open(at)?$", "EMFILE", ""],
  ["/^(pread64|read|getdents64)$", "EIO", ""],
  ["write", "ENOSPC", ""],
];

const LAST_TRY = 400;

/** It prints a line for each run: its status, its count, and how many messages it gave. */
function sweep(args, [calls, error, later]) {
  return `cd "$(mktemp -d)"; trap 'rm -r "$PWD"' EXIT; ln -s "$OLDPWD"/* .
    for n in $(seq ${LAST_TRY}); do
      strace -f -o log -e trace='${calls}' -e inject='${calls}':error=${error}:when=$n${later} lc ${args} > out 2> err
      echo "$? $(< out) $(grep -c '^\\(lc\\|count\\): ' err)"
      grep -q INJECTED log || break
    done`;
}

forEachBuild(
  (build) => {
    test.each(Object.entries(RUNS))(
      "%s is counted rightly, or fails with a message",
      (_, [args, lines]) => {
        let failures = 0;
        for (const fault of FAULTS) {
          const settings = { inputs, needs: ["Linux", "no emulation"] };
          const results = shell(build, sweep(args, fault), settings).stdout.trim().split("\n");
          const right = `0 ${lines} 0`;
          const others = results.filter((result) => result !== right);
          expect(
            others.filter((result) => !/^1 \d* [1-9]\d*$/.test(result)),
            `${fault}`,
          ).toEqual([]);
          expect(results.at(-1), `${fault}`).toBe(right);
          failures += others.length;
        }
        expect(failures).toBeGreaterThan(2);
      },
    );
  },
  ["native"],
);
