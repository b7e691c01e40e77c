// The native kernel at every vector width, against the reference counter.

import { readFileSync, statSync } from "node:fs";
import { gzipSync } from "node:zlib";
import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { sampleText } from "../bench/text.ts";
import { ENCODINGS, hostileBytes, hostileCsv } from "../support/arbitraries.ts";
import { RULES, referenceCounts, referenceRecords } from "../support/reference.ts";
import { forEachBuild, jsonCounts, shell } from "../support/shell.ts";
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
const TABLES = await fc.sample(hostileCsv("§"), { numRuns: 150 });
const PROSE = sampleText("english", undefined);
/** Prose, and then units that repeat at every distance up to the widest vector and past it. */
const CONTENTS = Array.from({ length: 140 }, (_, index) =>
  index % 2 === 0
    ? PROSE.subarray(0, Math.round(1.1 ** index))
    : Buffer.alloc(900 + index, PROSE.subarray(0, (index + 1) / 2)),
);
const CASES = [];
for (const encoding of ENCODINGS) {
  const inputs = [
    ...(await fc.sample(hostileBytes(encoding), { numRuns: 150 })),
    ...(encoding === "utf-8" ? DENSE : []),
  ];
  const files = Object.fromEntries(inputs.map((bytes, index) => [`in/${100 + index}`, bytes]));
  const expected = inputs.map((bytes) => referenceCounts(bytes, { encoding }));
  CASES.push({ encoding, inputs, files, expected });
}

forEachBuild(
  (build) =>
    describe.each(kernelsOf(build))("%s", (kernel) => {
      const env = { COUNT_KERNEL: kernel };

      test("is the one that runs", () => {
        expect(shell(build, "count --debug short", { env }).stderr).toContain(`native ${kernel},`);
      });

      test.each(CASES)("counts $encoding", ({ encoding, files, expected }) => {
        const script = `wc -lwmcL --json --encoding=${encoding} in/*`;
        expect(jsonCounts(shell(build, script, { files, env }))).toEqual(expected);
      });

      test("unpacks gzip, and verifies a checksum of any length", () => {
        const files = Object.fromEntries(
          CONTENTS.map((bytes, index) => [`in/${100 + index}`, gzipSync(bytes)]),
        );
        expect(jsonCounts(shell(build, "wc -zc --json in/*", { files, env }))).toEqual(
          CONTENTS.map(({ length }) => ({ bytes: length })),
        );
      });

      test.each(RULES)("counts records under the rule %s", (rule) => {
        const files = Object.fromEntries(TABLES.map((text, index) => [`in/${100 + index}`, text]));
        const expected = TABLES.map((text) => ({ lines: referenceRecords(text, "§", rule) }));
        expect(
          jsonCounts(
            shell(build, `wc -l --delimiter=§ --quoting=${rule} --json in/*`, { files, env }),
          ),
        ).toEqual(expected);
      });

      test.each([
        ["wc -l", {}, "lines"],
        ["wc -l --logical-lines", { logical: true }, "lines"],
        ["POSIXLY_CORRECT=1 wc -w", { posix: true }, "words"],
        ["wc -w --cjk", { cjk: true }, "words"],
      ])("counts for %s", (command, rules, count) => {
        const { inputs, files } = CASES[0];
        const expected = inputs.map((bytes) => ({ [count]: referenceCounts(bytes, rules)[count] }));
        expect(jsonCounts(shell(build, `${command} --json in/*`, { files, env }))).toEqual(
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

test.skipIf(RELEASED)("the native executable is under 1.25 MB", () => {
  expect(statSync("dist/native/count").size).toBeLessThan(1_250_000);
});
