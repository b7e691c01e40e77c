// xz and bzip2 files on several threads, and large windows.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { crc32 } from "node:zlib";
import { expect, test } from "vitest";
import { seededRandom } from "../bench/text.ts";
import { expectRowOf } from "../support/any-threads.ts";
import { runs, SEED } from "../support/arbitraries.ts";
import { once } from "../support/once.ts";
import { encode } from "../support/reference.ts";
import { scratchDirectory } from "../support/scratch.ts";
import {
  among,
  forEachBuild,
  madeOnce,
  needs,
  shell,
  testBehaviours,
  threadCounts,
} from "../support/shell.ts";
import { kindOf, RELEASED } from "../support/systems.ts";

const random = seededRandom(SEED);
const WORDS = Array.from(
  { length: 9000 },
  () => random(2 ** 30).toString(36) + ["é", " ", "\n", "日\t"][random(4)],
);
const TEXT = Array.from({ length: 330_000 }, () => WORDS[random(WORDS.length)]).join("");
const UTF8 = Buffer.from(TEXT);
const THIRD = UTF8.subarray(0, 800_000);
const WIDE = encode(`\ufeff${TEXT}`, "utf-16le");
const TINY = Buffer.from("a\n");

const packed = (command, input) =>
  execFileSync("sh", ["-c", command], { input, maxBuffer: 2 ** 28 });
const XZ = "xz -0 -T2 --block-size=150001";
const streams = (...pairs) => [
  Buffer.concat(pairs.map(([command, bytes]) => packed(command, bytes))),
  Buffer.concat(pairs.map(([, bytes]) => bytes)),
];

/** Each makes a file, and its content. */
const WHOLE = {
  "bzip2 of many blocks": () => streams(["bzip2 -1", UTF8]),
  "bzip2 of several levels, with empty and tiny streams": () =>
    streams(
      ["bzip2 -1", THIRD],
      ["bzip2", Buffer.alloc(0)],
      ["bzip2 -2", TINY],
      ["bzip2 -4", UTF8],
      ["bzip2 -1", THIRD],
    ),
  "bzip2 of UTF-16": () => streams(["bzip2 -3", WIDE]),
  "xz of many blocks": () => streams([XZ, UTF8]),
  "xz whose blocks state no sizes": () => streams(["xz -0 -T1 --block-size=150001", UTF8]),
  "xz of one block": () => streams(["xz -0 -T1", UTF8]),
  "xz of several checks": () =>
    streams(
      [XZ, THIRD],
      ["xz -C none", TINY],
      [`${XZ} -C sha256`, UTF8],
      [`${XZ} -C crc32`, THIRD],
    ),
  "xz that stores blocks of xz": () => streams([XZ, packed("xz -0 -T2 --block-size=9999", UTF8)]),
  "xz with a large dictionary midway": () =>
    streams([XZ, UTF8], ["xz -T1 --lzma2=preset=0,dict=192MiB", THIRD], [XZ, THIRD]),
};

function withWrongIndex(file) {
  const end = file.length - 16;
  const start = end - 4 * file.readUInt32LE(file.length - 8);
  file[start + 2] ^= 4;
  file.writeUInt32LE(crc32(file.subarray(start, end)), end);
  return file;
}

function withWrongSummary(file) {
  file[file.length - 2] ^= 1;
  return file;
}

/** A file of many blocks, with its first and a later one exchanged; and what that then holds. */
const withBlocksSwapped = once((distance) => {
  const size = 40_000;
  const path = join(scratchDirectory({ f: packed(`xz -0 -T2 --block-size=${size}`, UTF8) }), "f");
  const file = readFileSync(path);
  const rows = execFileSync("xz", ["--robot", "-lv", path], { encoding: "utf8" }).match(
    /^block\t.*/gm,
  );
  const starts = rows.map((row) => Number(row.split("\t")[4]));
  const swapped = (bytes, startOf) => {
    const [a, b, c, d] = [0, 1, distance, distance + 1].map(startOf);
    const pieces = [[0, a], [c, d], [b, c], [a, b], [d]];
    return Buffer.concat(pieces.map((edges) => bytes.subarray(...edges)));
  };
  return [swapped(file, (block) => starts[block]), swapped(UTF8, (block) => block * size)];
});

const madeBy = once((make) => make());

const BY_OTHER_TOOLS =
  madeOnce(`seq 400000 > text; pixz -1 -t < text > 1; 7z a -txz -mx1 2.xz text > /dev/null; 7z a -tbzip2 -mx3 3.bz2 text > /dev/null
  pbzip2 -b2 -c < text > 4; lbzip2 -1 < text > 5
  for m in bz2 lzma; do python3 -c "import sys, $m; sys.stdout.buffer.write($m.compress(sys.stdin.buffer.read()))" < text > 6$m; done`);

const spoiltStreams = (command, spoil) => () =>
  Buffer.concat([spoil(packed(command, UTF8)), packed(command, THIRD)]);
const WRONG_SUMMARIES = [
  [
    "xz whose index is wrong about its first block",
    spoiltStreams(XZ, withWrongIndex),
    "is not of its stated length",
  ],
  [
    "bzip2 whose last checksum is wrong",
    spoiltStreams("bzip2 -1", withWrongSummary),
    "fails its checksum",
  ],
];

forEachBuild((build) => {
  // The pkg build is slow to start its threads, so it takes the files that use the most of its host.
  const names = Object.keys(WHOLE).filter(
    (name) => kindOf(build) !== "pkg" || /several|large/.test(name),
  );
  test.each(names.map((name) => [name, WHOLE[name]]))(
    "%s counts as its content, on any threads",
    (_name, make) => {
      const [file, content] = madeBy(make);
      expect(file.length).toBeGreaterThan(2 ** 19);
      expectRowOf(build, file, content);
    },
  );

  test.each(WRONG_SUMMARIES)(
    "%s is counted to the end of that stream, on any threads",
    (_name, make, fault) => {
      const file = madeBy(make);
      expectRowOf(build, file, UTF8, fault);
    },
  );

  test.each(["bzip2 of many blocks", "xz of many blocks"])(
    "%s, flipped or cut anywhere, fails alike on any threads",
    (name) => {
      const [whole] = madeBy(WHOLE[name]);
      const pick = seededRandom(SEED + 1);
      const spoilt = Array.from(
        { length: runs(build === "native" ? 12 : 2).numRuns },
        (_, index) => {
          const file = Buffer.from(whole);
          const at = 20 + pick(file.length - 40);
          file[at] ^= 1 << pick(8);
          return [`in/${index}`, index % 3 === 0 ? whole.subarray(0, at) : file];
        },
      );
      const script = `for f in in/*; do for j in 1 2 7; do count -qzlwc -j$j $f 2>&1 | xargs; done | uniq | grep -c 'Compressed data'; done | uniq`;
      expect(shell(build, script, { files: Object.fromEntries(spoilt) })).toEqual({
        stdout: "1\n",
        stderr: "",
        status: 0,
      });
    },
  );

  testBehaviours(build, {
    "what other tools write is read": needs(
      "Debian's tools",
      among(BY_OTHER_TOOLS, ["for f in [1-6]*; do lc -z $f; done | uniq -c | xargs", "7 400000\n"]),
    ),
    "large windows are read, one after another": [
      "cat long | zstd --long=31 > a; xz -T1 --lzma2=preset=0,dict=256MiB < long > b; lc -zj4 a b a b short; cat b | lc -z",
      "2402\n600\n",
    ],
    "a zstd window over 2 GiB is an error": [
      "printf '\\x28\\xb5\\x2f\\xfd\\0\\xb0\\x01\\0\\0' > z; lc -z z",
      "0\n",
      "lc: z: The zstd window is over 2 GiB\n",
      1,
    ],
    "a zip that is a document gets no command, whatever it is called": needs("Debian's tools", [
      `echo x > '[Content_Types].xml'; zip -q f.a ./*.xml; mv f.a f; zip -q b.DOCX short; count -zw f b.DOCX 2>&1 | grep -c 'extract its text first'`,
      "2\n",
    ]),
    "a 7z gets no command, since that would run its files together": needs("Debian's tools", [
      "7z a -t7z f.a short long > /dev/null; lc -z f.a",
      "0\n",
      "lc: f.a: Cannot unpack 7z; extract it first\n",
      1,
    ]),
    "-zc notes a missing end block": needs("Debian's tools", [
      "bgzip < long | head -c -28 > z; count -zc z",
      "12000 z\n",
      "count: z: note: lacks bgzip's end-of-file block, so it may be cut off\n",
    ]),
  });

  test.each([1, 32])(
    "xz with two blocks swapped, %i apart, is refused on any threads",
    (distance) => {
      const [file, content] = withBlocksSwapped(distance);
      expectRowOf(build, file, content, "is not of its stated length");
    },
  );

  test("the advice for invalid text is the same on any threads", () => {
    const text = Buffer.concat([
      Buffer.alloc(9000, "d\xe9j\xe0 vu\n", "latin1"),
      ...Array(4)
        .fill([
          THIRD.filter((byte) => byte < 0x80),
          Buffer.alloc(9000, "\xd6\xd0\xce\xc4\xfa ", "latin1"),
        ])
        .flat(),
    ]);
    const script = `for j in ${threadCounts(build, [1, 2, 7]).join(" ")}; do for f in f z; do lc -zm -j$j $f 2>&1 | grep -c windows-1252; done; done | uniq`;
    const files = { f: text, z: packed("bzip2 -1", text) };
    expect(shell(build, script, { files }).stdout).toBe("1\n");
  });
});

forEachBuild(
  (build) =>
    testBehaviours(build, {
      "one file is shared among threads, unless it is xz of one block": needs(
        "Unix",
        "Debian's tools",
        [
          `seq 700000 | shuf --random-source=<(yes) > text; bzip2 < text > a; xz -0 -T2 < text > b; xz -0 -T1 < text > c
        for f in a b c; do lc -zj2 --debug $f 2>&1 | sed '/waited/d; s/.*; //' | xargs; done`,
          "700000 threads: 2\n700000 threads: 2\n700000 threads: 1\n",
        ],
      ),
    }),
  ["native"],
);

test.skipIf(RELEASED).each([
  ["native", 0.2],
  ["pkg", 1.4],
])(
  "under a memory cap, %s fails the input that needs more, and counts the others",
  (build, gibibytes) => {
    const script = `xz -T1 --lzma2=preset=0,dict=1536MiB < long > a; cat long | zstd --long=31 > b; bzip2 < long > c
    ulimit -v ${Math.round(gibibytes * 2 ** 20)}; lc -z a b c`;
    expect(shell(build, script, { needs: ["Linux"] })).toEqual({
      stdout: "600\n",
      stderr: "lc: a: Cannot allocate memory\nlc: b: Cannot allocate memory\n",
      status: 1,
    });
  },
);

test.skipIf(RELEASED)("a dictionary costs only the memory that has been filled", () => {
  const script =
    "xz -T1 --lzma2=preset=0,dict=512MiB < long > a; cat long | zstd --long=31 > b; /usr/bin/time -f %M lc -z a b";
  const { stdout, stderr } = shell("native", script);
  expect(stdout).toBe("1200\n");
  expect(Number.parseInt(stderr, 10)).toBeLessThan(10_000);
});
