import { execFileSync } from "node:child_process";
import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { outcomeOf } from "../../src/jobs/tables.ts";
import { SURELY_ROWS } from "../../src/kernel/protocol/limits.ts";
import * as Mode from "../../src/kernel/protocol/mode.ts";
import * as Quoting from "../../src/kernel/protocol/quoting.ts";
import * as Sign from "../../src/kernel/protocol/sign.ts";
import { parseDelimiter, parseQuoting, quotingName } from "../../src/options/values.ts";
import { findEncoding } from "../../src/text/encodings.ts";
import { chunkSizes, hostileCsv, runs } from "../support/arbitraries.ts";
import { merged, rangeTallies, tallyOf, usePrefixes } from "../support/kernel.ts";
import { encode, isBlankRecord, RULES, referenceTable } from "../support/reference.ts";

const packed = (delimiter) => parseDelimiter(Buffer.from(delimiter).toString("latin1"));
const table = fc
  .constantFrom(",", ",", ";", "\t", "\t", "|", " ", "§", "，", "😀")
  .chain((delimiter) =>
    fc.record({ delimiter: fc.constant(delimiter), text: hostileCsv(delimiter) }),
  );
const encoding = fc.constantFrom("utf-8", "utf-8", "utf-16be", "utf-32le");

const PYTHON = `import csv, io, json, sys
csv.field_size_limit(1 << 30)
unquoted = {"quoting": csv.QUOTE_NONE}
setting = {"standard": {}, "spaced": {"skipinitialspace": True}, "backslash": {"escapechar": chr(92)},
  "none": unquoted, "escaped": {"escapechar": chr(92), **unquoted}}[sys.argv[1]]
rows = lambda case: csv.reader(io.StringIO(case["text"], newline=""), delimiter=case["delimiter"], **setting)
print(json.dumps([[int(not "".join(row).strip(" \\t\\v\\f\\r\\n")) for row in rows(case) if row] for case in json.loads(sys.stdin.buffer.read())]))`;

const options = fc.record({
  skipsBlank: fc.boolean(),
  prefixes: fc.constantFrom([], [], ["#"], ["//", '"x', "#\\é", "xxxxxxxx"]),
  isChecked: fc.constantFrom(true, true, false),
  comparesEach: fc.boolean(),
});

const CHECKED = { headerNumber: 1, checksLines: true };

const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);

/** The text starts with a header of two fields. */
function expected(text, delimiter, rule, { skipsBlank, prefixes, isChecked, comparesEach }) {
  const { records, hasStray } = referenceTable(text, delimiter, rule, prefixes);
  const kept = records.filter((record) => !(skipsBlank && isBlankRecord(record)));
  if (!isChecked) return { records: kept.length, hasStray };
  const swallows = (record) => {
    const cut = record.text.split(rule === "escaped" ? /\r\n|\n/ : /[\r\n]/);
    // A line that ends in a lone CR passes for part of its line end.
    if (rule === "escaped" && /\r(\r\n|$)/.test(record.text)) return undefined;
    const lines = cut.filter((line) => line !== "").slice(0, SURELY_ROWS);
    return (
      !isBlankRecord(record) &&
      lines.length > 1 &&
      lines.every((line) => line.split(delimiter).length === 2)
    );
  };
  const verdicts = "\t|".includes(delimiter) ? kept.map(swallows) : [];
  return {
    records: kept.length,
    hasStray,
    blanks: kept.filter(isBlankRecord).length,
    delimiters: sum(kept.slice(1).map(({ fields }) => fields.length - 1)),
    firstUneven: comparesEach ? kept.findIndex(({ fields }) => fields.length !== 2) + 1 : 0,
    hasEscapedQuote: text.includes('\\"'),
    hasEscapedLineEnd: text.includes("\\\n"),
    ...(verdicts.includes(undefined) ? {} : { joinedRows: verdicts.filter(Boolean).length }),
  };
}

function csvOf({ lines, table, signs }) {
  const { strays, blanks, delimiters, joinedRows, firstUneven } = outcomeOf(table);
  return {
    records: lines,
    hasStray: strays > 0,
    blanks,
    delimiters,
    joinedRows,
    firstUneven,
    hasEscapedQuote: (signs & Sign.ESCAPED_QUOTE) !== 0,
    hasEscapedLineEnd: (signs & Sign.ESCAPED_LINE_END) !== 0,
  };
}

describe.each(RULES)("under the rule %s", (rule) => {
  const modeFor = (name, { skipsBlank, prefixes, comparesEach }) =>
    Mode.RECORDS |
    (comparesEach ? Mode.COMPARE_EACH : 0) |
    findEncoding(name).code |
    usePrefixes(prefixes) |
    (skipsBlank ? Mode.SKIP_BLANK : 0);
  const csvFor = (delimiter, { isChecked }) => ({
    delimiter: packed(delimiter),
    quoting: parseQuoting(rule),
    ...(isChecked ? CHECKED : {}),
  });

  test("the reference agrees with Python's csv.reader on the records, and which are blank", async () => {
    // Python always ends a line at a lone CR.
    const cases = (await fc.sample(table, runs(500))).map(({ text, delimiter }) => ({
      text: rule === "escaped" ? text.replace(/\r(?!\n)/g, "") : text,
      delimiter,
    }));
    const theirs = JSON.parse(
      execFileSync("python3", ["-c", PYTHON, rule], { input: JSON.stringify(cases) }),
    );
    const ours = cases.map(({ text, delimiter }) =>
      referenceTable(text, delimiter, rule).records.map(isBlankRecord).map(Number),
    );
    expect(ours).toEqual(theirs);
  });

  test("any text, split into any reads, has the reference's records and findings", async () => {
    // The first 64 KiB are held back, so only text after them meets the reads as they come.
    const start = fc.constantFrom("", "y".repeat(65_400));
    await fc.assert(
      fc.property(
        table,
        start,
        encoding,
        options,
        chunkSizes,
        ({ text, delimiter }, before, name, chosen, sizes) => {
          const whole = `h${delimiter}i${before}\n${text}`;
          const tally = tallyOf(
            encode(whole, name),
            modeFor(name, chosen),
            sizes,
            csvFor(delimiter, chosen),
          );
          expect(csvOf(tally)).toMatchObject(expected(whole, delimiter, rule, chosen));
        },
      ),
      runs(150),
    );
  });

  test("a last Ctrl-Z is no record if it would be one alone, wherever reads and ranges end", async () => {
    const ending = fc.constantFrom("\n", "\r\n", "\r", "", "\\\n", "\n\x1a\n", "\n\x1a");
    await fc.assert(
      fc.property(
        table,
        ending,
        encoding,
        options,
        fc.nat(3),
        ({ text, delimiter }, end, name, chosen, back) => {
          const head = `h${delimiter}i${"\n".repeat(12)}`;
          const { records } = referenceTable(
            `${head}${text}${end}\x1a`,
            delimiter,
            rule,
            chosen.prefixes,
          );
          const kept = records.filter((record) => !(chosen.skipsBlank && isBlankRecord(record)));
          const isAlone = records.at(-1).text === "\x1a" && !end.endsWith("\x1a");
          const bytes = encode(`${head}${text}${end}\x1a`, name);
          const headSize = 4 * Math.ceil(encode(head, name).length / 4) - 4;
          const settings = { csv: csvFor(delimiter, chosen), headSize };
          const mode = modeFor(name, chosen);
          const cut = rangeTallies(bytes, mode, [0, bytes.length - headSize - back], settings);
          const counts = [tallyOf(bytes, mode, [1], settings.csv).lines, merged(cut).lines];
          expect(counts).toEqual(Array(2).fill(kept.length - Number(isAlone)));
        },
      ),
      runs(150),
    );
  });

  test("ranges cut anywhere, inside quotes too, merge into the records and findings of the whole", async () => {
    const cuts = fc.array(fc.nat(), { maxLength: 40, size: "max" });
    await fc.assert(
      fc.property(table, encoding, options, cuts, ({ text, delimiter }, name, chosen, picks) => {
        const head = `h${delimiter}i${"\n".repeat(12)}`;
        const tallies = rangeTallies(encode(head + text, name), modeFor(name, chosen), picks, {
          csv: csvFor(delimiter, chosen),
          headSize: 4 * Math.ceil(encode(head, name).length / 4) - 4,
        });
        expect(csvOf(merged(tallies))).toMatchObject(
          expected(head + text, delimiter, rule, chosen),
        );
      }),
      runs(600),
    );
  });
});

test("the first uneven record among many even ones is found wherever ranges cut them", async () => {
  const even = fc.constantFrom("a,b\n", '"a,\n",\r\n', `${"x".repeat(150)},y\n`, "\n", ",\n");
  const stretch = fc.tuple(even, fc.nat(60)).map(([row, times]) => row.repeat(times));
  const piece = fc.oneof(
    { arbitrary: stretch, weight: 6 },
    { arbitrary: fc.constantFrom("a\n", "a,b,c\n", ",,\n", "a"), weight: 1 },
  );
  await fc.assert(
    fc.property(fc.array(piece), fc.array(fc.nat()), fc.boolean(), (pieces, picks, skipsBlank) => {
      const text = `h,i\n${pieces.join("")}`;
      const mode = Mode.RECORDS | Mode.COMPARE_EACH | (skipsBlank ? Mode.SKIP_BLANK : 0);
      const how = { csv: { delimiter: 0x2c, quoting: Quoting.STANDARD, ...CHECKED }, headSize: 4 };
      const chosen = { skipsBlank, prefixes: [], isChecked: true, comparesEach: true };
      expect(csvOf(merged(rangeTallies(Buffer.from(text), mode, picks, how)))).toMatchObject(
        expected(text, ",", "standard", chosen),
      );
    }),
    runs(600),
  );
});

test("rows that a quote swallows are found wherever ranges cut them", async () => {
  const line = fc.constantFrom(
    "a\tb\n",
    "a\tb\r\n",
    '"\tb\n',
    'a\t"\n',
    'a"\tb\n',
    "a\n",
    "\n",
    "a\tb\n".repeat(70),
  );
  const chosen = { prefixes: [], isChecked: true };
  await fc.assert(
    fc.property(
      fc.array(line, { maxLength: 25, size: "max" }),
      fc.array(fc.nat()),
      (lines, picks) => {
        const text = `h\ti\n${lines.join("")}`;
        const how = {
          csv: { delimiter: 9, quoting: Quoting.STANDARD, ...CHECKED },
          headSize: 4,
        };
        const tallies = rangeTallies(Buffer.from(text), Mode.RECORDS, picks, how);
        expect(csvOf(merged(tallies))).toMatchObject(expected(text, "\t", "standard", chosen));
      },
    ),
    runs(1500),
  );
});

test.each([
  ["a table of tokens", 'He\tO\n"\tO\nhi\tO\n"\tO\n', "\t", "none", 4],
  ["a MySQL dump whose text has commas", "1\ta, b\\\nc, d\n2\te, f\n", "\t", "backslash", 2],
  ["a MySQL dump with a CRLF in a field", "1\tfoo\r\\\nbar\n2\tbaz\n", "\t", "escaped", 2],
  ["a delimiter that is only in a field", '"a", "b"\n"x", "p;\nq;\nr;"\n', ",", "spaced", 2],
  ["one column of indented code", 'code\n"if x:\n\tfoo()\n\tbar()"\n', "\t", "standard", 2],
  ["bars and commas alike", "a|b,c\n1|2,3\n", ",", "standard", 2],
])("the delimiter and rule of %s are chosen together", (_name, text, delimiter, rule, lines) => {
  const tally = tallyOf(Buffer.from(text), Mode.RECORDS);
  expect([tally.table.delimiter, quotingName(tally.table.quoting), tally.lines]).toEqual([
    packed(delimiter),
    rule,
    lines,
  ]);
});

test.each([[[1000]], [[65_535, 3]], [undefined]])(
  "comments have no say in the choice, however many (reads of %j)",
  (sizes) => {
    const text = `${'#a,"b\tc\n\n'.repeat(20_000)}x;y\n#\t\t"\n1;"p\nq"\n`;
    expect(tallyOf(Buffer.from(text), Mode.RECORDS | usePrefixes(["#"]), sizes)).toMatchObject({
      table: { delimiter: packed(";") },
      lines: 2,
    });
  },
);

test.each([
  ["quoted newlines", 'id,text\n1,"a\nb"\n', ",", 2],
  ["decimal commas", 'a;b\n1,5;"x\ny"\n2,5;z\n', ";", 3],
  ["decimal commas and no header", '1,5;"x\ny, z"\n2,5;"x\ny, z"\n', ";", 2],
  ["commas in every row of a TSV", 'name\tnote\na, b\t"c\nd"\ne, f\tg\n', "\t", 3],
  ["a title above the header", `Sales, 2024\na;b;c\n${'1;"x\ny";3\n'.repeat(3)}`, ";", 5],
  ["another table in one long field", `id|csv\n1|"${"a,b,c\n".repeat(20_000)}"\n`, "|", 2],
  ["bars inside fields", 'a,b\n1,x|y|z\n2,"x|\ny"\n', ",", 3],
  ["a title that opens a quote", '"Sales, May\na\tb\n1,5\tx\n2,5\ty\n', "\t", 4],
  ["one column", '"a\nb"\nc\n', ",", 2],
  ["a first line that names it", 'sep=:\r\na,b:"c\nd"\r\n', ":", 1],
  ["that line quoted, after a mark", '\ufeff"SEP=§"\na§"c\nd"\n', "§", 1],
  ["only that line", "sep=;", ";", 0],
  ["a first line that only starts like it", "sep=ab,c\n1,2\n", ",", 2],
])("the delimiter of a file with %s", (_name, text, delimiter, lines) => {
  for (const sizes of [[1], [1000], undefined]) {
    const tally = tallyOf(Buffer.from(text), Mode.RECORDS | Mode.ANY_MARK, sizes);
    expect(tally).toMatchObject({ table: { delimiter: packed(delimiter) }, lines });
  }
});

const TITLES = [
  "Statement, May",
  "Statement,May",
  "a; b; c; d",
  "a|b\tc,d;e",
  '"Q3" sales, by region',
  'The 5" list',
  "Statement, May\nAcme, Inc\n\nPrinted, today",
];

describe.each([",", ";", "\t", "|"])("in a long file parted by %j", (delimiter) => {
  const sum = delimiter === "," ? "-12.50" : "-12,50";
  const row = (...fields) => `${fields.join(delimiter)}\n`;
  const body = row(1, "Rent", sum).repeat(5000) + row(7, '"a\nb"', sum);

  test.each(TITLES)("the title %j misleads neither choice", (title) => {
    const tally = tallyOf(
      Buffer.from(`${title}\n${row("Date", "Text", "Sum")}${body}`),
      Mode.RECORDS,
    );
    expect([tally.table.delimiter, quotingName(tally.table.quoting), tally.lines]).toEqual([
      packed(delimiter),
      "standard",
      5002 + title.split(/\n+/).length,
    ]);
  });
});

test("a title's comma does not mislead when the header has one too, and the rows differ in theirs", () => {
  const text = `Statement, May\nDate;Text;Sum, EUR\n${"1;Rent;-12,50\n2;Gift;10\n".repeat(2500)}`;
  expect(tallyOf(Buffer.from(text), Mode.RECORDS).table.delimiter).toBe(packed(";"));
});

const TABS = "1\tx\n".repeat(9);
const COMMAS = "1,x\n".repeat(9);

test.each([
  ["no quote", `a\tb\n${TABS}`, "standard", 10],
  ["a quoted line end in a TSV", `a\tb\n1\t"x\ny"\n${TABS}`, "standard", 11],
  ["spaces after closing quotes", `a,b\n"x\ny" ,1\n${COMMAS}`, "standard", 11],
  ["paths that end in a backslash", `a,b\n"C:\\",1\n"x\ny",2\n${COMMAS}`, "standard", 12],
  ["a quote that never closes, in a TSV", `a\tb\n${TABS}1\t"Open\n${TABS}`, "none", 20],
  ["that quote in the first row", `a\tb\n"Open\t1\nThe "Big" One\t2\n${TABS}`, "none", 12],
  ["that quote under a title", `Films, 1999\na|b\n1|x\n2|"Open\n3|x\n`, "none", 5],
  ["that quote between commas", `a,b\n1,"Open\n${COMMAS}`, "standard", 2],
  ["escaped quotes", `a,b\n1,"24\\" wide\nin stock"\n${COMMAS}`, "backslash", 11],
  ["MySQL's escaped line ends", `${TABS}2\tx\\\ny\n${TABS}`, "backslash", 19],
  ["a space before a quote", `a,b,c\n1, "x\ny",2\n1,2,3\n`, "spaced", 3],
  ["a spaced header under a title", `Title\na, b\n${"1, x\n".repeat(9)}`, "spaced", 11],
  ["ragged rows, which fit no rule", `a, b\n1, x\n2\n3, y\n4, z\n`, "standard", 5],
  ["both kinds of quote", `a\tb\n1\t"x\ny"\n${TABS}"Big" One\t2\n${TABS}`, "standard", 21],
  ["a record cut off inside quotes", `a\tb\n1\t"${"x\ty\n".repeat(20_000)}"\n`, "standard", 2],
])("the rule for a file with %s", (_name, text, rule, lines) => {
  for (const sizes of [[1], undefined]) {
    const tally = tallyOf(Buffer.from(text), Mode.RECORDS, sizes);
    expect([quotingName(tally.table.quoting), tally.lines]).toEqual([rule, lines]);
  }
});
