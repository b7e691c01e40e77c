// strace makes the calls slow, and its log gives their order. No test looks at a time, and one that needs
// threads to meet waits until they have.

import { describe, expect, test } from "vitest";
import { forEachBuild, madeOnce, shell, watch } from "../support/shell.ts";
import { callsIn, callsUntil, OPEN, READ, readsIn, STAT, strace } from "../support/strace.ts";
import { kindOf } from "../support/systems.ts";

/** A range reads so many bytes before its start again, for context. */
const CONTEXT = 32;

/**
 * Runs `count ARGS` with the `slow` calls delayed, and again with -j1 and no delay, which must print
 * the same. Returns what was printed, and the calls on the files below in/ in the order that they began.
 */
function traced(build, { setUp, args, slow, delay = "10ms", before = "", pipe = "" }) {
  const script = `mkdir in; ${setUp}
    ${pipe} ${strace(slow, "log")} -e inject=${slow}:delay_enter=${delay} ${before} count ${args} > slow 2>&1; echo $? >> slow
    ${pipe} count ${args} -j1 > quick 2>&1; echo $? >> quick
    cmp slow quick >&2; cat slow; echo ---; cat log`;
  const { stdout, stderr } = shell(build, script, { needs: ["Linux"] });
  expect(stderr).toBe("");
  const [output, log] = stdout.split("---\n");
  return { output, log, calls: callsIn(log) };
}

function stepsBack(reads) {
  return reads.filter(({ offset }, index) => offset < reads[index - 1]?.offset - CONTEXT).length;
}

/** The files in the order that they were read, with each unbroken run of reads given once. */
function turnsIn(reads) {
  return reads.map(({ file }) => file).filter((file, index, files) => file !== files[index - 1]);
}

function mostOpen(calls) {
  let [open, most] = [0, 0];
  for (const { name } of calls) {
    open += name.startsWith("open") ? 1 : name === "close" ? -1 : 0;
    most = Math.max(most, open);
  }
  return most;
}

function mostAtOnce(calls) {
  const during = (line) => calls.filter(({ began, ended }) => began <= line && line <= ended);
  return Math.max(...calls.map(({ began }) => during(began).length));
}

const onCores = (count) =>
  `taskset -c $(python3 -c 'import os; print(*[*os.sched_getaffinity(0)][:${count}], sep=",")')`;

const files = (count, size, pack = "cat") =>
  `seq 999999 | head -c ${size} | ${pack} > one; for n in $(seq ${count}); do cp one in/${size}${pack.slice(0, 2)}$n; done;`;

forEachBuild(
  (build) => {
    // The pkg build starts no thread for less.
    const isPkg = kindOf(build) === "pkg";
    const large = `truncate -s ${isPkg ? 200 : 12}M in/large;`;
    const delay = isPkg ? "4ms" : "10ms";

    test("a slow large file is read in order", () => {
      const { calls } = traced(build, { setUp: large, args: "-l in/large", slow: READ, delay });
      expect(readsIn(calls).length).toBeGreaterThan(48);
      expect(stepsBack(readsIn(calls))).toBe(0);
    });

    test("-j is taken at its word, however slow the reads", async () => {
      const run = { setUp: "mkdir in; truncate -s 1T in/large", args: "-l -j2 in/large" };
      const calls = await callsUntil(build, run, (sofar) => stepsBack(readsIn(sofar)) > 9);
      expect(stepsBack(readsIn(calls))).toBeGreaterThan(9);
    });

    test("a file that turns slow once the threads have spread out ends in order", async () => {
      // strace delays and logs only the reads of in/large, so renaming the file is what makes it slow.
      const script = `mkdir in; truncate -s 1T quick; cores=$(${onCores(2)} nproc)
        ${strace(READ, ">(cat)")} -P $PWD/in/large -e inject=${READ}:delay_enter=4ms \\
          ${onCores(2)} sh -c 'echo $$ > pid; exec count -qwL quick' > /dev/null &
        busy() { cat /proc/$(cat pid)/task/*/io | grep -cE '^rchar: [0-9]{9}'; }
        until [ -s pid ] && [ $(busy) -ge $cores ]; do sleep .02; done; mv quick in/large; wait`;
      const lastReads = (log) =>
        readsIn(callsIn(log))
          .filter(({ offset }) => offset >= 0)
          .slice(-100);
      const isInOrder = (log) => lastReads(log).length === 100 && stepsBack(lastReads(log)) === 0;
      const log = await watch(build, script, { needs: ["Linux", "no emulation"] }, isInOrder);
      expect(stepsBack(lastReads(log))).toBe(0);
    });

    test("slow large files take turns, whether or not their sizes were known", () => {
      const setUp = files(45, "300K") + (isPkg ? "truncate -s 200M in/1;" : "");
      const { calls } = traced(build, { setUp, args: "-rl in", slow: READ, delay: "4ms" });
      const turns = turnsIn(readsIn(calls));
      expect(turns.length).toBeGreaterThanOrEqual(45);
      expect(turns).toEqual([...new Set(turns)]);
    });

    test("a large file found in a tree is started only once", () => {
      const setUp = `${files(40, "1K")} truncate -s ${isPkg ? 200 : 17}M in/large;`;
      const { calls } = traced(build, { setUp, args: "-rl in", slow: READ, delay: "1ms" });
      const reads = readsIn(calls).filter(({ file }) => file === "large");
      expect(reads.filter(({ offset }) => offset === 0)).toHaveLength(1);
    });

    test("--debug says when reads were waited for", () => {
      const script = `truncate -s 1M big; strace -f -o log -P $PWD/big -e inject=${READ}:delay_enter=20ms lc --debug big`;
      expect(shell(build, script, { needs: ["Linux"] }).stderr).toMatch(
        /^lc: debug: reads waited for storage: \d+ ms, over all threads$/m,
      );
    });

    test("after a stall, a small file takes one read and its end", () => {
      for (const args of ["-l in/*", "-zl in/*"]) {
        const setUp = files(12, "250000");
        const { calls } = traced(build, { setUp, args: `-j1 ${args}`, slow: READ, delay: "4ms" });
        expect(readsIn(calls).filter(({ file }) => file === "250000ca9")).toHaveLength(2);
      }
    });
  },
  ["pkg", "native"],
);

const ENDLESS = madeOnce(`mkdir in; perl -e 'link "short", "in/$_" for 1..4000'`);

forEachBuild(
  (build) => {
    const small = { setUp: files(150, "1K"), slow: OPEN, delay: "30ms", before: onCores(1) };
    const NAMINGS = {
      "a directory": { args: "-rl in" },
      operands: { args: "-l in/*" },
      "a piped list": { args: "-l --files0-from=-", pipe: "printf '%s\\0' in/* |" },
    };

    describe.each(Object.entries(NAMINGS))("small files from %s, on one core", (_name, naming) => {
      const endless = { ...small, ...naming, setUp: "", delay: "200ms", inputs: ENDLESS };

      test("are opened many at once", async () => {
        const calls = await callsUntil(build, endless, (sofar) => mostOpen(sofar) > 24);
        expect(mostOpen(calls)).toBeGreaterThan(24);
      });

      test("are never opened more than 32 at once", () => {
        const { calls } = traced(build, { ...small, ...naming });
        expect(calls.filter(({ name }) => name === "close")).toHaveLength(150);
        expect(mostOpen(calls)).toBeLessThanOrEqual(32);
      });

      test("are examined many at once", async () => {
        const atOnce = (calls) => mostAtOnce(calls.filter(({ name }) => name.includes("stat")));
        const run = { ...endless, slow: STAT };
        expect(atOnce(await callsUntil(build, run, (sofar) => atOnce(sofar) > 8))).toBeGreaterThan(
          8,
        );
      });
    });

    test("with everything in memory there is no wait, however busy the machine and slow the names", () => {
      // The list goes on until count has been preempted often, and has often had to sleep for its next name.
      const script = `cd $(mktemp -dp /dev/shm); trap 'kill $(jobs -p); rm -r $PWD' EXIT
        mkdir d; seq 2000000 > large; seq 60000 | split -a3 -l 200 - d/; : > rounds
        for n in 1 2 3; do ${onCores(1)} yes > /dev/null & done
        hasSwitched() { [ $(sed -n "s/^$1_ctxt_switches://p" /proc/$(cat pid)/status) -ge $2 ]; }
        round() { echo >> rounds; echo d; echo large; await-reader; }
        { round; until hasSwitched nonvoluntary 30 && hasSwitched voluntary 5; do round; done; } |
          ${onCores(1)} sh -c 'echo $$ > pid; exec lc -q --debug --files-from=-'
        echo $((2060000 * $(/usr/bin/wc -l < rounds)))`;
      const { stdout, stderr } = shell(build, script, { needs: ["Linux", "no emulation"] });
      expect(stdout).toMatch(/^([1-9]\d*\n)\1$/);
      expect(stderr).toMatch(/^lc: debug: kernel.*threads: 1\n$/);
    });

    test("-j starts no extra thread", () => {
      const run = { ...small, setUp: files(20, "1K"), args: "-rl -j2 in" };
      expect([1, 2]).toContain(mostOpen(traced(build, run).calls));
    });

    test("under ulimit -n 20 there are still several readers, and no open fails", async () => {
      const run = { ...small, args: "-rl in", before: "prlimit --nofile=20" };
      expect(traced(build, run).log).not.toContain("EMFILE");
      const endless = { ...run, setUp: "", delay: "200ms", inputs: ENDLESS };
      const calls = await callsUntil(build, endless, (sofar) => mostOpen(sofar) > 4);
      expect(mostOpen(calls)).toBeGreaterThan(4);
    });

    test("a read error among slow files is reported in its place", () => {
      const setUp = `${small.setUp} ln -sf /proc/self/mem in/1Kca77;`;
      const { output } = traced(build, { ...small, setUp, args: "-l in/*" });
      expect(output).toMatch(
        /in\/1Kca76\n +0 in\/1Kca77\ncount: in\/1Kca77: Input\/output error\n.*total\n1\n$/s,
      );
    });

    test("extra threads read no large file, and hand all but gzip to the usual one", () => {
      const packed = ["gzip", "zstd", "xz", "bzip2"].map((tool) => files(25, "2K", tool));
      const setUp = `${files(40, "1K")} ${packed.join("")} ${files(8, "300K")}`;
      const { calls, output } = traced(build, { ...small, setUp, args: "-rzl in" });
      const main = calls[0].thread;
      const readers = (kind) =>
        readsIn(calls)
          .filter(({ file }) => file.startsWith(kind))
          .map(({ thread }) => thread);
      expect(new Set(readers("300K"))).toEqual(new Set([main]));
      expect(readers("2Kgz").some((thread) => thread !== main)).toBe(true);
      const lastReader = (file) => readsIn(calls).findLast((read) => read.file === file).thread;
      expect(["2Kzs9", "2Kxz9", "2Kbz9"].map(lastReader)).toEqual([main, main, main]);
      expect(mostOpen(calls)).toBeLessThanOrEqual(32);
      expect(output).toMatch(/ total\n0\n$/);
    });

    test("a large file that fails gives up its turn", () => {
      const failing = `strace -f -o log -P $PWD/in/300Kca3 -e inject=read,${READ}:error=EIO:delay_enter=50ms`;
      const { stdout, stderr } = shell(
        build,
        `mkdir in; ${files(20, "300K")} ${failing} count -c -l in/*`,
        { needs: ["Linux"] },
      );
      expect(stderr).toBe("count: in/300Kca3: Input/output error\n");
      expect(stdout).toMatch(new RegExp(` ${19 * 300 * 1024} total\n$`));
    });
  },
  ["native"],
);
