import * as fc from "fast-check";
import { expect, test } from "vitest";
import { HEAD_SIZE } from "../../src/kernel/protocol/limits.ts";
import { noteCodes } from "../../src/options/note-codes.ts";
import { ENCODINGS, hostileBytes, runs } from "../support/arbitraries.ts";
import { countsOf, modeFor, tallyOf } from "../support/kernel.ts";
import { once } from "../support/once.ts";
import { encode } from "../support/reference.ts";
import {
  AS_RELEASED,
  among,
  forEachBuild,
  jsonCounts,
  madeOnce,
  needs,
  shell,
  testScripts,
  threadCounts,
} from "../support/shell.ts";
import { callsUntil, readersOf } from "../support/strace.ts";
import { kindOf } from "../support/systems.ts";

const SIZE = 3 * 2 ** 20 + HEAD_SIZE + 1001;

// Repeated, each sample meets the range boundaries at offsets of its own. The kernel counting in one
// piece is the judge here; test/kernel holds it to the reference.
async function largeInputs(encoding) {
  const oneLine = ["ab\t日😀 c", "\r\n", "\u3000😀"].map((text) => encode(text, encoding));
  const fills = [...(await fc.sample(hostileBytes(encoding), runs(4))), ...oneLine].filter(
    (fill) => fill.length > 0,
  );
  const mark = encoding.startsWith("utf") ? encode("\ufeff", encoding) : Buffer.alloc(0);
  return fills.map((fill) =>
    Buffer.concat([mark, encode("a", encoding), Buffer.alloc(SIZE, fill)]),
  );
}

const SPARSE = "truncate -s 64M big;";
const threadStarts = (command) =>
  `strace -f -o log -e trace=clone,clone3 ${command} > /dev/null; grep -c CLONE_THREAD log`;

const SMALL_THEN_LARGE = madeOnce(`mkdir many; perl -e 'link "short", "many/$_" for 1..9000'
  seq 4000000 > many/x; seq 5000000 > many/y; truncate -s 150M many/y`);

const rangeCase = once(async (encoding) => {
  const contents = await largeInputs(encoding);
  const marks = encoding.startsWith("utf");
  const mode = modeFor({ encoding, marks, logical: true });
  return {
    inputs: madeOnce(() =>
      Object.fromEntries(contents.map((bytes, index) => [`in/${1000 + index}`, bytes])),
    ),
    flags: `--allow=${noteCodes()} -lwmcL --json --logical-lines ${marks ? "" : `--encoding=${encoding}`}`,
    expected: contents.map((bytes) => countsOf(tallyOf(bytes, mode))),
  };
});

forEachBuild((build) => {
  // The hosts do not know one encoding from another, so two are enough for the second of them.
  test.each(kindOf(build) === "pkg" ? ["utf-8", "utf-16be"] : ENCODINGS)(
    "ranges of %s count the same on any number of threads",
    async (encoding) => {
      const { inputs, flags, expected } = await rangeCase(encoding);
      for (const threads of threadCounts(build, [1, 2, 3, 7])) {
        expect(jsonCounts(shell(build, `count ${flags} -j${threads} in`, { inputs }))).toEqual(
          expected,
        );
      }
    },
  );

  test("many files on many threads give the rows and errors of one thread, in order", () => {
    const script = `mkdir many; perl -e 'for (1..3000) { open F, ">many/$_"; print F "a b\\n" x $_ }'
      ${SPARSE} for j in 1 5; do wc -j$j many/1* gone big tree - many/[2-9]* < long > $j 2>&1; done
      cmp 1 5 && grep -c '' 5 && tail -1 5`;
    expect(shell(build, script).stdout).toBe("3006\n 4502100  9005401 85126864 total\n");
  });

  const size = 2 ** 26;
  testScripts(build, [
    needs(
      "no emulation",
      "very large inputs",
      among(SMALL_THEN_LARGE, [
        `lc -j3 many; lc -j3 many <&-; lc -j3 many - < many/x`,
        "9018000\n9018000\n13018000\n",
      ]),
    ),
    needs("very large inputs", [
      `truncate -s ${size} big; count -j2 --debug big 2>&1 | sed -E '/waited/d; s/kernel: .*, [0-9]+-bit vectors/K/'`,
      `${[0, 1, size].map((number) => `${number}`.padStart(`${size}`.length)).join(" ")} big\ncount: debug: K; read method: pread; threads: 2\n`,
    ]),
    [
      `${SPARSE} count -j1 --debug big 2>&1 | grep -o 'read method.*'`,
      "read method: read; threads: 1\n",
    ],
    [
      "count -c --debug long 2>&1 | grep -o 'read method.*'",
      "read method: file size; threads: 1\n",
    ],
  ]);

  test("a file that keeps shrinking, growing and vanishing never crashes or hangs the count", () => {
    const tries = kindOf(build) === "pkg" ? 4 : 15;
    const script = `${SPARSE} mkdir many; (cd many; seq 300 | xargs touch)
      while [ ! -e stop ]; do
        truncate -s 1 big; truncate -s 90M big; truncate -s 30000001 big; rm -f many/1*; touch many/1{0..99}
        rm big; truncate -s 64M big
      done &
      for _ in {1..${tries}}; do count -qj3 -lwmL big many > /dev/null 2>> log; echo $?; done
      touch stop; wait; grep -v 'No such file or directory' log`;
    expect(shell(build, script, { needs: ["very large inputs"] })).toMatchObject({
      stdout: expect.stringMatching(new RegExp(`^([01]\n){${tries}}$`)),
      stderr: "",
    });
  });
});

forEachBuild((build) => {
  testScripts(build, [
    needs("no emulation", [
      "perl -e 'print \"long\\0\" x 9000' > list; lc -j3 --files0-from=list; cat list | lc -j3 --files0-from=-",
      "5400000\n5400000\n",
    ]),
  ]);

  test("a thread that is started takes its share of a large file", async () => {
    const run = { setUp: "mkdir in; truncate -s 1T in/big", args: "-j2 in/big", delay: "1ms" };
    const calls = await callsUntil(build, run, (sofar) => readersOf("big", sofar) > 1);
    expect(readersOf("big", calls)).toBe(2);
  });

  test("small jobs start no thread, and large ones do", () => {
    const commands = ["count --version", "count -j8 short long tree", "count -j3 big"].map(
      threadStarts,
    );
    const [idle, small, large] = shell(build, SPARSE + commands.join(";"), { needs: ["Linux"] })
      .stdout.split("\n")
      .map(Number);
    expect(small).toBe(idle);
    expect(large).toBe(idle + 2);
  });

  test("a run that ends while threads are still starting exits cleanly", () => {
    const commands = `for _ in {1..${runs(kindOf(build) === "pkg" ? 6 : 25).numRuns}}; do lc -j4 few > /dev/null; echo $?; done`;
    const script = `truncate -s 5M few; (${commands} & ${commands} & ${commands}; wait) | sort -u`;
    expect(shell(build, script)).toEqual({ stdout: "0\n", stderr: "", status: 0 });
  });

  test("if no thread can be started, one does all the counting", () => {
    const refuse =
      "strace -o log -e trace=clone,clone3 -e inject=clone,clone3:error=EAGAIN:when=$((idle + 1))+";
    const script = `${SPARSE} idle=$(${threadStarts("count --version")}); ${refuse} count -j4 --debug big; grep -c INJECTED log`;
    const { stdout, stderr } = shell(build, script, { needs: ["Linux"] });
    expect(stdout).toMatch(/^ +0 +1 67108864 big\n[1-9]\d*\n$/);
    expect(stderr).toMatch(/^(.*reads waited.*\n)?count: debug: .*threads: 1\n$/);
  });

  test("a read error in the middle of a file is reported after the counts up to it", () => {
    // strace counts each thread's calls apart, and the head is the main thread's first eight at most.
    const failing =
      "strace -f -o log -P $PWD/big -e trace=pread64 -e inject=pread64:error=EIO:when=9+";
    const { stdout, stderr, status } = shell(build, `${SPARSE} ${failing} wc -j2 -lc big`, {
      needs: ["Linux"],
    });
    const bytes = Number(stdout.trim().split(/ +/)[1]);
    expect(bytes).toBeGreaterThanOrEqual(HEAD_SIZE);
    expect(bytes).toBeLessThan(2 ** 26);
    expect([stderr, status]).toEqual(["wc: big: Input/output error\n", 1]);
  });
}, AS_RELEASED);
