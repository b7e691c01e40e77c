import { execFileSync } from "node:child_process";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { brokenLines } from "../../src/jobs/json-lines.ts";
import * as Mode from "../../src/kernel/protocol/mode.ts";
import * as Sign from "../../src/kernel/protocol/sign.ts";
import { findEncoding } from "../../src/text/encodings.ts";
import { chunkSizes, runs } from "../support/arbitraries.ts";
import {
  damagedRecord,
  hostileJsonLines,
  hostileOpening,
  isJsonLines,
  referenceJsonLines,
  startsAsJson,
  validRecord,
} from "../support/json-lines.ts";
import { merged, rangeTallies, tallyOf, usePrefixes } from "../support/kernel.ts";
import { encode } from "../support/reference.ts";

const CHECKED = Mode.SKIP_BLANK | Mode.CHECK_JSON;
const EITHER = Mode.RECORDS | Mode.OR_JSON_LINES | Mode.WATCH_OPENING | Mode.CHECK_JSON;
const encoding = fc.constantFrom("utf-8", "utf-8", "utf-16le", "utf-32be");

function findings({ lines, json }) {
  const { count, first } = brokenLines(json);
  return { records: lines, broken: count, first };
}

const PYTHON = `import json, sys
def fails(line):
    try: json.loads(line)
    except ValueError: return 1
    return 0
print(json.dumps([fails(line) for line in json.loads(sys.stdin.buffer.read())]))`;

test("a valid, cut or joined record is broken exactly if Python's json refuses it", async () => {
  const lines = await fc.sample(fc.oneof(validRecord, damagedRecord), runs(2000));
  const theirs = JSON.parse(
    execFileSync("python3", ["-c", PYTHON], { input: JSON.stringify(lines) }),
  );
  expect(new Set(theirs)).toEqual(new Set([0, 1]));
  expect(lines.map((line) => referenceJsonLines(line).broken)).toEqual(theirs);
  expect(lines.map((line) => findings(tallyOf(Buffer.from(line), CHECKED)).broken)).toEqual(theirs);
});

test("any text, split into any reads, has the reference's records and broken lines", async () => {
  await fc.assert(
    fc.property(hostileJsonLines, encoding, chunkSizes, (text, name, sizes) => {
      const tally = tallyOf(encode(text, name), CHECKED | findEncoding(name).code, sizes);
      expect(findings(tally)).toEqual(referenceJsonLines(text));
    }),
    runs(600),
  );
});

test("ranges cut anywhere, in a string or a run of backslashes too, merge into the same", async () => {
  const cuts = fc.array(fc.nat(), { maxLength: 80, size: "max" });
  await fc.assert(
    fc.property(hostileJsonLines, encoding, cuts, (text, name, picks) => {
      const tallies = rangeTallies(encode(text, name), CHECKED | findEncoding(name).code, picks);
      expect(findings(merged(tallies))).toEqual(referenceJsonLines(text));
    }),
    runs(600),
  );
});

test("the start decides between JSON Lines and CSV as the reference does, and comments are then records", async () => {
  const texts = fc.oneof(hostileOpening, hostileJsonLines);
  await fc.assert(
    fc.property(texts, chunkSizes, (start, sizes) => {
      const text = `${start}\n# end`;
      const tally = tallyOf(Buffer.from(text), EITHER | usePrefixes(["#"]), sizes);
      expect((tally.signs & Sign.STARTS_AS_JSON) !== 0).toBe(startsAsJson(text));
      expect(tally.json && findings(tally)).toEqual(
        isJsonLines(text) ? referenceJsonLines(text) : undefined,
      );
    }),
    runs(1000),
  );
});

test.each([
  ["numbers that end within 64 KiB", `[${"1,".repeat(30_000)}1]`, true],
  ["numbers that end after it", `[${"1,".repeat(40_000)}1]`, false],
  ["strings that end after it", `[${'"",'.repeat(40_000)}1]`, true],
  ["strings that start after it", `${" ".repeat(70_000)}[""]`, false],
])("a first record of %s is JSON Lines, or is not", (_name, record, expected) => {
  for (const sizes of [[1000], undefined])
    expect(tallyOf(Buffer.from(`${record}\n[]\n`), EITHER, sizes).json !== undefined).toBe(
      expected,
    );
});

test("a NUL is found wherever it is, and the zeros after the text are not", () => {
  const hasNul = (bytes) => (tallyOf(bytes, Mode.FIND_NUL).signs & Sign.NUL) !== 0;
  for (let length = 1; length < 600; length++) {
    const withNulAt = (at) => Buffer.alloc(length, "x").fill(0, at, at + 1);
    const found = [Buffer.alloc(length, "x"), withNulAt(length - 1), withNulAt(length >> 1)];
    expect(found.map(hasNul)).toEqual([false, true, true]);
  }
});
