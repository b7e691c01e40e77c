// strace makes the calls slow, and its log gives their order. No test looks at a time.

import { describe, expect, test } from "vitest";
import { forEachBuild, shell } from "../support/shell.ts";
import { kindOf } from "../support/systems.ts";

const OPEN = "'/^open(at)?$'";
const STAT = "'/^(stat|statx|newfstatat)$'";
const READ = "pread64";

/** A range reads so many bytes before its start again, for context. */
const CONTEXT = 32;

/**
 * Runs `count ARGS` with the `slow` calls delayed, and again with -j1 and no delay, which must print
 * the same. Returns what was printed, and the calls on the files below in/ in the order that they began.
 */
function traced(build, { setUp, args, slow, delay = "10ms", when = "", before = "", pipe = "" }) {
  const strace = `strace -f --seccomp-bpf -y -s0 -o log -e trace=${slow},close,${READ},${OPEN}`;
  const script = `mkdir in; ${setUp}
    ${pipe} ${strace} -e inject=${slow}:delay_enter=${delay}${when} ${before} count ${args} > slow 2>&1; echo $? >> slow
    ${pipe} count ${args} -j1 > quick 2>&1; echo $? >> quick
    cmp slow quick >&2; cat slow; echo ---; cat log`;
  const { stdout, stderr } = shell(build, script, { needs: ["Linux"] });
  expect(stderr).toBe("");
  const [output, log] = stdout.split("---\n");
  return { output, log, calls: callsIn(log) };
}

/** strace splits a call that another overlaps into two lines. The second has a read's offset. */
function callsIn(log) {
  const calls = [];
  const unfinished = new Map();
  log.split("\n").forEach((line, number) => {
    const [, thread, name, rest] = /^(\d+) +(?:<\.\.\. )?(\w+)(.*)/.exec(line) ?? [];
    if (thread === undefined) return;
    const isResumed = rest.startsWith(" resumed");
    const file = /["/]in\/([\w.]+)[">]/.exec(rest)?.[1];
    const call = isResumed ? unfinished.get(thread) : { thread, name, file, began: number };
    unfinished.set(thread, call);
    call.ended = number;
    call.offset = Number(/, (\d+)\) += /.exec(rest)?.[1]);
    if (!isResumed && file !== undefined) calls.push(call);
  });
  return calls;
}

const readsIn = (calls) => calls.filter(({ name }) => name === READ);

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

    test("-j is taken at its word, however slow the reads", () => {
      const setUp = "truncate -s 24M in/large;";
      const { calls } = traced(build, { setUp, args: "-l -j2 in/large", slow: READ });
      expect(stepsBack(readsIn(calls))).toBeGreaterThan(0);
    });

    test("a file that is slow only in its second half ends in order", () => {
      // Random bytes keep the processor busy. strace counts each thread's calls apart.
      const setUp = `head -c 8M /dev/urandom > one; cat $(yes one | head -${isPkg ? 25 : 12}) > in/large;`;
      const when = `:when=${isPkg ? 200 : 120}+`;
      const before = `${onCores(2)} env COUNT_KERNEL=sse2`;
      const run = { setUp, args: "-qwL in/large", slow: READ, when, before, delay };
      const last = readsIn(traced(build, run).calls).slice(-60);
      expect([last.length, stepsBack(last)]).toEqual([60, 0]);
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

forEachBuild(
  (build) => {
    const small = { setUp: files(150, "1K"), slow: OPEN, delay: "30ms", before: onCores(1) };
    const NAMINGS = {
      "a directory": { args: "-rl in" },
      operands: { args: "-l in/*" },
      "a piped list": { args: "-l --files0-from=-", pipe: "printf '%s\\0' in/* |" },
    };

    describe.each(Object.entries(NAMINGS))("small files from %s, on one core", (_name, naming) => {
      test("are opened up to 32 at once", () => {
        const most = mostOpen(traced(build, { ...small, ...naming }).calls);
        expect(most).toBeGreaterThan(12);
        expect(most).toBeLessThanOrEqual(32);
      });

      test("are examined many at once", () => {
        const { calls } = traced(build, { ...small, ...naming, slow: STAT });
        expect(mostAtOnce(calls.filter(({ name }) => name.includes("stat")))).toBeGreaterThan(8);
      });
    });

    test("with everything in memory there is no wait, however busy the machine and slow the names", () => {
      const script = `cd $(mktemp -dp /dev/shm); trap 'kill $(jobs -p); rm -r $PWD' EXIT
        seq 2000000 > large; seq 600000 | split -a3 -l 200; for n in 1 2 3; do ${onCores(1)} yes > /dev/null & done
        names() { for first in a b c d e; do ls x$first*; echo large; sleep .02; done; }
        names | ${onCores(1)} lc --debug --files-from=-; ${onCores(1)} lc --debug .`;
      const { stdout, stderr } = shell(build, script, { needs: ["Linux", "no emulation"] });
      expect(stdout).toBe("10600000\n2600000\n");
      expect(stderr).toMatch(/^(lc: debug: kernel.*threads: 1\n){2}$/);
    });

    test("-j starts no extra thread", () => {
      const run = { ...small, setUp: files(20, "1K"), args: "-rl -j2 in" };
      expect([1, 2]).toContain(mostOpen(traced(build, run).calls));
    });

    test("under ulimit -n 20 there are fewer readers, and no open fails", () => {
      const run = { ...small, args: "-rl in", before: "prlimit --nofile=20" };
      const { calls, log } = traced(build, run);
      expect(mostOpen(calls)).toBeGreaterThan(4);
      expect(log).not.toContain("EMFILE");
    });

    test("a read error among slow files is reported in its place", () => {
      const setUp = `${small.setUp} ln -sf /proc/self/mem in/1Kca77;`;
      const { output } = traced(build, { ...small, setUp, args: "-l in/*" });
      expect(output).toMatch(
        /in\/1Kca76\n +0 in\/1Kca77\ncount: in\/1Kca77: Input\/output error\n.*total\n1\n$/s,
      );
    });

    test("extra threads read no large file, and hand all but gzip to the usual one, with what they have read", () => {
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
      const starts = readsIn(calls)
        .filter(({ offset }) => offset === 0)
        .map(({ file }) => file);
      expect(starts).toEqual([...new Set(starts)]);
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
