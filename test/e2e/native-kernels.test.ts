// The native kernel at every vector width, against the reference counter.

import { execFileSync } from "node:child_process";
import { readFileSync, statSync } from "node:fs";
import { gzipSync } from "node:zlib";
import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { sampleText } from "../bench/text.ts";
import { ENCODINGS, hostileBytes, hostileCsv, runs } from "../support/arbitraries.ts";
import { hostileJsonLines, referenceJsonLines } from "../support/json-lines.ts";
import { once } from "../support/once.ts";
import {
  isBlankRecord,
  RULES,
  referenceCounts,
  referenceKeptLines,
  referenceRecords,
  referenceTable,
} from "../support/reference.ts";
import { forEachBuild, jsonCounts, madeOnce, shell } from "../support/shell.ts";
import { RELEASED } from "../support/systems.ts";

const NEEDS = {
  sse2: "sse2",
  sse4: "sse4_2",
  avx2: "avx2",
  avx512: "avx512bw",
  avx512vbmi: "avx512vbmi",
  neonplain: "asimd",
  neon: "crc32",
};

/** Off Linux, the one that every processor has. It goes by the file, which Rosetta may be running. */
function kernelsOf(build) {
  if (process.platform !== "linux") return [build.endsWith("arm64") ? "neon" : "sse2"];
  const features = readFileSync("/proc/cpuinfo", "utf8");
  return Object.keys(NEEDS).filter((name) => features.includes(` ${NEEDS[name]} `));
}

const DENSE = [
  "\n",
  "😀",
  "a\u3000",
  "a\u1680b\u2007c\u2028d\u202fe\u205ff\u2060g\u00a0".replace(/\w/g, "x".repeat(301)),
].map((text) => Buffer.alloc(300_000, text));

/** Names that sort in the order of the inputs. */
const numbered = (inputs) =>
  Object.fromEntries(inputs.map((input, index) => [`in/${10_000 + index}`, input]));

/** A delimiter of one byte has loops of its own, and tab makes the notes compare lines too. */
const TABLES = {};
for (const delimiter of [",", "\t", "§"]) {
  const texts = await fc.sample(hostileCsv(delimiter), runs(150));
  TABLES[delimiter] = { texts, inputs: madeOnce(() => numbered(texts)) };
}

const SKIPS = [
  ["--skip-blank", { skipsBlank: true }],
  ["--comment='#'", { prefixes: ["#"] }],
  ["--skip-blank --comment='#' --comment=//", { skipsBlank: true, prefixes: ["#", "//"] }],
];

function keptRecords(text, delimiter, rule, { skipsBlank = false, prefixes = [] }) {
  const { records } = referenceTable(text, delimiter, rule, prefixes);
  return records.filter((record) => !(skipsBlank && isBlankRecord(record))).length;
}

/** Each is a command's options, the tables for it, and the lines of one by the reference. */
const LINE_CASES = [
  ...Object.entries(TABLES).flatMap(([delimiter, table]) =>
    RULES.map((rule) => [
      `--delimiter='${delimiter}' --quoting=${rule}`,
      table,
      (text) => referenceRecords(text, delimiter, rule),
    ]),
  ),
  ...SKIPS.flatMap(([options, skips]) => [
    [options, TABLES[","], (text) => referenceKeptLines(text, skips)],
    [
      `--delimiter=, --quoting=standard ${options}`,
      TABLES[","],
      (text) => keptRecords(text, ",", "standard", skips),
    ],
  ]),
].map(([options, { texts, inputs }, linesOf]) => ({
  options,
  inputs,
  expected: texts.map(linesOf),
}));

// The first line keeps a text from being taken for anything else, such as one array.
const JSON_TEXTS = (await fc.sample(hostileJsonLines, runs(60))).map((text) => `{}\n${text}`);
const JSON_LINES = madeOnce(() => numbered(JSON_TEXTS));

const PROSE = sampleText("english", undefined);
/** Prose, and then units that repeat at every distance up to the widest vector and past it. */
const CONTENTS = Array.from({ length: 140 }, (_, index) =>
  index % 2 === 0
    ? PROSE.subarray(0, Math.round(1.1 ** index))
    : Buffer.alloc(900 + index, PROSE.subarray(0, (index + 1) / 2)),
);
const withTool =
  (...command) =>
  (input) =>
    execFileSync(command[0], command.slice(1), { input });
const PACKED = {
  gzip: madeOnce(() => numbered(CONTENTS.map((bytes) => gzipSync(bytes)))),
  xz: madeOnce(() => numbered(CONTENTS.map(withTool("xz", "-0")))),
  bzip2: madeOnce(() => numbered(CONTENTS.map(withTool("bzip2", "-1")))),
};

const CASES = [];
for (const encoding of ENCODINGS) {
  const samples = [
    ...(await fc.sample(hostileBytes(encoding), runs(150))),
    ...(encoding === "utf-8" ? DENSE : []),
  ];
  const inputs = madeOnce(() => numbered(samples));
  const expected = samples.map((bytes) => referenceCounts(bytes, { encoding }));
  CASES.push({ encoding, samples, inputs, expected });
}

const referenceUnder = once((rules) =>
  CASES[0].samples.map((bytes) => referenceCounts(bytes, rules)),
);

const OTHER_RULES = [
  ["wc -l", {}, "lines"],
  ["wc -l --logical-lines", { logical: true }, "lines"],
  ["POSIXLY_CORRECT=1 wc -w", { posix: true }, "words"],
  ["wc -w --cjk", { cjk: true }, "words"],
];

forEachBuild(
  (build) =>
    describe.each(kernelsOf(build))("%s", (kernel) => {
      const env = { COUNT_KERNEL: kernel };

      test("is the one that runs", () => {
        expect(shell(build, "count --debug short", { env }).stderr).toContain(`native ${kernel},`);
      });

      test.each(CASES)("counts $encoding", ({ encoding, inputs, expected }) => {
        const script = `wc -lwmcL --json --encoding=${encoding} in/*`;
        expect(jsonCounts(shell(build, script, { inputs, env }))).toEqual(expected);
      });

      test.each(Object.keys(PACKED))(
        "unpacks %s, and verifies a checksum of any length",
        (format) => {
          const inputs = PACKED[format];
          const needs = format === "bzip2" ? ["Debian's tools"] : [];
          expect(jsonCounts(shell(build, "wc -zc --json in/*", { inputs, env, needs }))).toEqual(
            CONTENTS.map(({ length }) => ({ bytes: length })),
          );
        },
      );

      // As count it also checks each record for the notes, which takes other paths than as wc.
      test.each(LINE_CASES)("counts the lines for $options", ({ options, inputs, expected }) => {
        const script = `for name in wc count; do $name -l --encoding=utf-8 --total=never ${options} in/* 2> /dev/null || echo failed; done`;
        const { stdout } = shell(build, script, { inputs, env });
        const lines = stdout
          .trimEnd()
          .split("\n")
          .map((row) => Number.parseInt(row, 10));
        expect(lines).toEqual([...expected, ...expected]);
      });

      test("counts JSON Lines, and finds those that are broken", () => {
        const script = `for f in in/*; do count -l --jsonl --encoding=utf-8 < $f 2>&1 | tr -cs 0-9 ' '; echo; done`;
        const rows = shell(build, script, { inputs: JSON_LINES, env }).stdout.trimEnd().split("\n");
        expect(rows.map((row) => row.trim())).toEqual(
          JSON_TEXTS.map(referenceJsonLines).map(({ records, broken, first }) =>
            broken === 0 ? `${records}` : `${records} ${broken} ${first}`,
          ),
        );
      });

      test.each(OTHER_RULES)("counts for %s", (command, rules, count) => {
        const { inputs } = CASES[0];
        const expected = referenceUnder(rules).map((counts) => ({ [count]: counts[count] }));
        expect(jsonCounts(shell(build, `${command} --json in/*`, { inputs, env }))).toEqual(
          expected,
        );
      });
    }),
  ["native", "sanitized"],
);

test.skipIf(RELEASED)(
  "the widest kernel is the default, and an unknown name changes nothing",
  () => {
    const { stderr } = shell("native", "COUNT_KERNEL=nonsense count --debug short");
    expect(stderr).toContain(`native ${kernelsOf("native").at(-1)},`);
  },
);

test.skipIf(RELEASED)("the native executable is under 1.5 MB", () => {
  expect(statSync("dist/native/count").size).toBeLessThan(1_500_000);
});
