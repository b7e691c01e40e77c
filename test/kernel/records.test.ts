import { execFileSync } from "node:child_process";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { MODE_ANY_MARK, MODE_RECORDS, OUTSIDE, QUOTED } from "../../src/kernel/protocol.ts";
import { stateAfter } from "../../src/kernel/tally.ts";
import { parseDelimiter } from "../../src/options/values.ts";
import { findEncoding } from "../../src/text/encodings.ts";
import { chunkSizes, hostileCsv } from "../support/arbitraries.ts";
import { mergedBothWays, rangeTallies, tallyOf } from "../support/kernel.ts";
import { encode, referenceRecords } from "../support/reference.ts";

const packed = (delimiter) => parseDelimiter(Buffer.from(delimiter).toString("latin1"));
const table = fc
  .constantFrom(",", ",", ";", "\t", "§", "，", "😀")
  .chain((delimiter) =>
    fc.record({ delimiter: fc.constant(delimiter), text: hostileCsv(delimiter) }),
  );
const encoding = fc.constantFrom("utf-8", "utf-8", "utf-16be", "utf-32le");

const PYTHON = `import csv, io, json, sys
csv.field_size_limit(1 << 30)
rows = lambda case: csv.reader(io.StringIO(case["text"], newline=""), delimiter=case["delimiter"])
print([sum(1 for row in rows(case) if row) for case in json.loads(sys.stdin.buffer.read())])`;

test("the reference agrees with Python's csv.reader", async () => {
  const cases = await fc.sample(table, { numRuns: 300 });
  const theirs = JSON.parse(
    execFileSync("python3", ["-c", PYTHON], { input: JSON.stringify(cases) }),
  );
  expect(cases.map(({ text, delimiter }) => referenceRecords(text, delimiter))).toEqual(theirs);
});

test("any text, split into any reads, has the reference's records", async () => {
  // The first 64 KiB are held back, so only text after them meets the reads as they come.
  const start = fc.constantFrom("", "x\n".repeat(32_700));
  await fc.assert(
    fc.property(table, start, encoding, chunkSizes, ({ text, delimiter }, before, name, sizes) => {
      const mode = MODE_RECORDS | findEncoding(name).code;
      const { lines } = tallyOf(encode(before + text, name), mode, sizes, packed(delimiter));
      expect(lines).toBe(before.length / 2 + referenceRecords(text, delimiter));
    }),
  );
});

test("ranges cut anywhere, inside quotes too, merge into the records of the whole", async () => {
  await fc.assert(
    fc.property(
      table,
      encoding,
      fc.array(fc.nat(), { maxLength: 12 }),
      ({ text, delimiter }, name, picks) => {
        const mode = MODE_RECORDS | findEncoding(name).code;
        const tallies = rangeTallies(encode(text, name), mode, picks, packed(delimiter));
        const expected = referenceRecords(text, delimiter);
        expect(mergedBothWays(tallies).map(({ lines }) => lines)).toEqual([expected, expected]);
      },
    ),
    { numRuns: 1000 },
  );
});

test.each([
  ["quoted newlines", 'id,text\n1,"a\nb"\n', ",", 2],
  ["decimal commas", 'a;b\n1,5;"x\ny"\n2,5;z\n', ";", 3],
  ["decimal commas and no header", '1,5;"x\ny, z"\n2,5;"x\ny, z"\n', ";", 2],
  ["commas in every row of a TSV", 'name\tnote\na, b\t"c\nd"\ne, f\tg\n', "\t", 3],
  ["a title above the header", `Sales, 2024\na;b;c\n${'1;"x\ny";3\n'.repeat(3)}`, ";", 5],
  ["another table in one long field", `id|csv\n1|"${"a,b,c\n".repeat(20_000)}"\n`, "|", 2],
  ["bars inside fields", 'a,b\n1,x|y|z\n2,"x|\ny"\n', ",", 3],
  ["one column", '"a\nb"\nc\n', ",", 2],
  ["a first line that names it", 'sep=:\r\na,b:"c\nd"\r\n', ":", 1],
  ["that line quoted, after a mark", '\ufeff"SEP=§"\na§"c\nd"\n', "§", 1],
  ["only that line", "sep=;", ";", 0],
  ["a first line that only starts like it", "sep=ab,c\n1,2\n", ",", 2],
])("the delimiter of a file with %s", (_name, text, delimiter, lines) => {
  for (const sizes of [[1], [1000], undefined]) {
    const tally = tallyOf(Buffer.from(text), MODE_RECORDS | MODE_ANY_MARK, sizes);
    expect(tally).toMatchObject({ delimiter: packed(delimiter), lines });
  }
});

test.each([
  ['a,"b\n', QUOTED],
  ['a,b"\n', OUTSIDE],
])("%j ends in state %i", (text, state) => {
  expect(stateAfter(tallyOf(Buffer.from(text), MODE_RECORDS), OUTSIDE)).toBe(state);
});
