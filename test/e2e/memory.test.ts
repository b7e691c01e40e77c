// How much memory unpacking takes, and what happens when there is too little.

import { describe, expect, test } from "vitest";
import { forEachBuild, madeOnce, shell } from "../support/shell.ts";
import { kindOf } from "../support/systems.ts";

const LINES = 600_000;

/** Each of these needs about 35 MB of addresses on every thread that unpacks it. */
const PACKED = madeOnce(`seq ${LINES} > text; bzip2 -1 < text > b
  xz -T2 --block-size=300000 --lzma2=preset=0,dict=32MiB < text > x; cat text | zstd --long=25 > z`);
const LONG_WINDOW = madeOnce("yes 'a line of text' | head -c 70M | zstd -q1 --long=26 > z");

const needs = ["Linux"];

forEachBuild(
  (build) => {
    const run = (kibibytes, command) =>
      shell(build, `ulimit -v ${kibibytes}; ${command}`, { inputs: PACKED, needs });

    test.each([42_000, 60_000, 200_000])(
      "what one thread counts in %i KiB is counted on many",
      (kibibytes) => {
        const names = "b z x b x z z z b b";
        const script = `for j in 1 8 64; do lc -zj$j b; cat b | lc -zj$j ${names} -; done`;
        const stdout = `${LINES}\n${11 * LINES}\n`.repeat(3);
        expect(run(kibibytes, script)).toEqual({ stdout, stderr: "", status: 0 });
      },
    );
  },
  ["native"],
);

forEachBuild(
  (build) => {
    test("a zstd window is used again or freed before the next file", () => {
      const script = "/usr/bin/time -f %M lc -zj1 z z z z z z";
      const { stdout, stderr } = shell(build, script, { inputs: LONG_WINDOW, needs });
      expect(stdout).toBe(`${6 * Math.floor((70 * 2 ** 20) / 15)}\n`);
      expect(Number.parseInt(stderr, 10)).toBeLessThan(200_000);
    });

    test("room for xz's largest dictionary is not kept from a large zstd window", () => {
      const gibibytes = kindOf(build) === "pkg" ? 3.5 : 2.1;
      const script = `cat long | zstd --long=31 > z; xz -T1 --lzma2=preset=0,dict=256MiB < long > x
        ulimit -v ${Math.round(gibibytes * 2 ** 20)}; lc -z z; cat z | lc -z x z x -`;
      expect(shell(build, script, { needs })).toEqual({
        stdout: "600\n2400\n",
        stderr: "",
        status: 0,
      });
    });
  },
  ["pkg", "native"],
);

const TREES = madeOnce(`mkdir slow large; seq 300 | split -l 2 - slow/; seq 200000 | xz -1 > slow/z
  perl -e 'for $d (1..40) { mkdir "large/a-directory-$d"; open F, ">f$d"; print F "\\n"; close F;
    link "f$d", "large/a-directory-$d/a-file-with-a-long-name-$_.txt" for 1..1000 }'`);

forEachBuild(
  (build) => {
    /** Only count has the limit, and not strace. */
    function totals(limit, kibibytes, before, args) {
      const script = `${before} prlimit --${limit}=${kibibytes * 1024} count ${args} | tail -1 | xargs; exit \${PIPESTATUS[0]}`;
      return shell(build, script, { inputs: TREES, needs: ["Linux", "no emulation"] });
    }

    const SLOWLY =
      "strace -f --seccomp-bpf -o /dev/null -e trace=pread64 -e inject=pread64:delay_enter=2ms";
    // The least has room for the size scan, which starts by the clock, on any number of threads.
    const SWEEP = [12_000, 16_000, 24_000, 40_000, 100_000];

    describe.each(["as", "data"])("under each limit on %s,", (limit) => {
      test.each([
        ["slow reads", SLOWLY, "-rzl slow", "", "200300"],
        ["a large tree", "", "-rl large", "-j64", "40000"],
      ])(
        "what -j1 counts of %s is counted on many threads",
        (_name, before, args, threads, total) => {
          const right = { stdout: `${total} total\n`, stderr: "", status: 0 };
          const enough = SWEEP.filter(
            (size) => totals(limit, size, "", `-j1 ${args}`).status === 0,
          );
          expect(enough.length).toBeGreaterThan(3);
          for (const size of enough)
            expect([size, totals(limit, size, before, `${threads} ${args}`)]).toEqual([
              size,
              right,
            ]);
        },
      );
    });

    test("the memory of a shared gzip file's ranges is given back for the next input", () => {
      const script = `seq 4000000 | gzip -1 > g; bzip2 < short > b; for cap in $(seq 39000 1000 46000); do
        (ulimit -v $cap; lc -zj1 g b && lc -zj16 g b) 2>&1; done | uniq -c | xargs`;
      expect(shell(build, script, { needs: ["Linux", "no emulation"] }).stdout).toBe(
        "16 4000002\n",
      );
    });

    test("memory does not grow with the number of entries or of notes", () => {
      const script = `touch a.txt.gz; printf x > b.txt; tar cf - -b1 a.txt.gz b.txt | head -c 1536 > pair
        for pairs in 2000 200000; do perl -0777 -ne "for \\$n (1..$pairs) { print } print chr(0) x 1024" pair |
        /usr/bin/time -o $pairs -f %M lc -aq --strict --json --total=only --include '*.txt' | grep -oP 'count.:\\K[0-9]+' | xargs; done
        echo $(($(tail -1 200000) - $(tail -1 2000) < 4000))`;
      expect(shell(build, script, { needs: ["Linux", "no emulation"] }).stdout).toBe(
        "2000 2000 1\n200000 200000 1\n1\n",
      );
    });

    test("running out of memory is said under the program's own name", () => {
      const script = "yes short | head -1500000 > list; (ulimit -d 8000; lc --files-from=list)";
      expect(shell(build, script, { needs: ["Linux", "no emulation"] })).toEqual({
        stdout: "",
        stderr: "lc: out of memory\n",
        status: 1,
      });
    });
  },
  ["native"],
);
