// bgzip and pzstd files, which are unpacked on several threads.

import { gzipSync, zstdCompressSync } from "node:zlib";
import { expect, test } from "vitest";
import { seededRandom } from "../bench/text.ts";
import { expectRowOf } from "../support/any-threads.ts";
import { bgzip, bgzipBlock, u32 } from "../support/deflate.ts";
import { encode, referenceRecords } from "../support/reference.ts";
import { forEachBuild, needs, shell, testBehaviours } from "../support/shell.ts";

const random = seededRandom(8);
const PIECES = [
  "a",
  "word",
  " ",
  "\n",
  "\r\n",
  "\t",
  "é",
  "日",
  "\u3000",
  "😀",
  ",",
  ',"',
  '",',
  "\\",
];
const TEXT = Array.from({ length: 1_500_000 }, () => PIECES[random(PIECES.length)]).join("");
const UTF8 = Buffer.from(TEXT);
const WIDE = encode(`\ufeff${TEXT}`, "utf-16be");
const WIDER = encode(`\ufeff${TEXT.slice(0, 700_000).toWellFormed()}`, "utf-32le");

/** Stored, so that the files are large enough to be split. */
const stored = (bytes, sizes) => bgzip(bytes, sizes, { level: 0 });
const PLAIN = stored(UTF8);
const twice = (bytes) => Buffer.concat([bytes, bytes]);

function pzstd(bytes, size) {
  const frames = [];
  for (let at = 0; at < bytes.length; at += size) {
    const frame = zstdCompressSync(bytes.subarray(at, at + size));
    frames.push(u32(0x184d2a50), u32(4), u32(frame.length), frame);
  }
  return Buffer.concat(frames);
}

/** Each file, and its content. */
const WHOLE = {
  "packed blocks": [bgzip(twice(UTF8)), twice(UTF8)],
  "tiny and empty blocks": [stored(UTF8, [1, 0, 2, 40, 0, 0, 700]), UTF8],
  "UTF-16 cut inside its units": [stored(WIDE, [65_001, 30_000]), WIDE],
  "UTF-32 cut inside its units": [stored(WIDER, [65_001]), WIDER],
  "plain gzip midway": [
    Buffer.concat([PLAIN, gzipSync(UTF8, { level: 1 }), Buffer.alloc(5), PLAIN]),
    Buffer.concat([UTF8, UTF8, UTF8]),
  ],
  "whole blocks inside stored data": ((inner) => [stored(inner), inner])(stored(UTF8, [999])),
  "pzstd's frames": [pzstd(twice(twice(UTF8)), 300_001), twice(twice(UTF8))],
};

const RECORDS = referenceRecords(TEXT, ",", "backslash");

const BLOCK_SIZE = bgzipBlock(Buffer.alloc(65_280), { level: 0 }).length;

function spoilt(at) {
  const copy = Buffer.from(PLAIN);
  copy[at] ^= 0xff;
  return copy;
}

/** Each file, how much of UTF8 comes before its fault, and that fault. */
const FAULTY = {
  "a bad checksum": [spoilt(30 * BLOCK_SIZE - 6), 30 * 65_280, "fails its checksum"],
  "a bad signature": [spoilt(21 * BLOCK_SIZE), 21 * 65_280, "is followed by garbage"],
  "a bad stored length": [spoilt(9 * BLOCK_SIZE + 19), 9 * 65_280, "is damaged"],
  "a cut just after a block starts": [
    PLAIN.subarray(0, 41 * BLOCK_SIZE + 23 + 9),
    41 * 65_280 + 9,
    "is cut off",
  ],
};

forEachBuild((build) => {
  test.each(Object.entries(WHOLE))(
    "a file of %s counts as its content, on any threads",
    (_name, [file, content]) => {
      expect(file.length).toBeGreaterThan(2 ** 21);
      expectRowOf(build, file, content);
    },
  );

  test.each(Object.entries(FAULTY))(
    "%s gives the same row and error on any threads",
    (_name, [file, size, fault]) => {
      expectRowOf(build, file, UTF8.subarray(0, size), fault);
    },
  );

  test("its records are the same on any threads", () => {
    const script = "for j in 1 7; do lc -qz -j$j --delimiter=, --quoting=backslash f; done";
    expect(shell(build, script, { files: { f: PLAIN } }).stdout).toBe(`${RECORDS}\n`.repeat(2));
  });

  test("a missing end block is noted on any threads", () => {
    const script =
      "for j in 1 7; do count -zl -j$j --json f 2> /dev/null | grep -c 'code.:.no-end-block'; done";
    expect(shell(build, script, { files: { f: PLAIN.subarray(0, -28) } }).stdout).toBe("1\n1\n");
  });
});

forEachBuild(
  (build) =>
    testBehaviours(build, {
      "bgzip's and pzstd's own files are shared among threads": needs("Debian's tools", [
        `seq 6000000 | tee text | bgzip -l1 > d; mkdir in; cp d in; pzstd -q1 text -o z
        for f in d in z; do lc -zj2 --debug $f 2>&1 | sed '/waited/d; s/.*; //'; done; { lc -zj2; wc -c; } < d`,
        `${"6000000\nthreads: 2\n".repeat(3)}6000000\n0\n`,
      ]),
    }),
  ["native"],
);
