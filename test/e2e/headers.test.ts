// The notes on how a table begins.

import { expect, test } from "vitest";
import { forEachBuild, SAME_IN_PKG, shell } from "../support/shell.ts";

const uneven = (fields, record) =>
  `not every record matches the header, which has ${fields}; the first that differs is record ${record}`;
const TITLE = "the header looks like a title; if record";
const EMPTY_LINE = /^an empty line was not counted, .* a missing value/;

/** What the table is; its text; the whole of its note, or ""; and the options, if not --skip-header. */
const TABLES = [
  ["a header narrower than its rows", "d,a,b,c\n1,2,3,4,5,6\n1,2,3,4,5,6\n", uneven("4 fields", 2)],
  ["a header that ends in a comma", "a,b,c,\n1,2,3\n4,5,6\n", uneven("4 fields", 2)],
  ["R's header, one name short", "x\ty\nr1\t1\t2\nr2\t3\t4\n", uneven("2 fields", 2)],
  ["a full row above the table", "Sales\np,q,r\na,b,c,d\n1,2,3,4\n", uneven("1 field", 2)],
  ["a short row", "a,b\n1,2\n\n3\n4,5\n", uneven("2 fields", 3)],
  [
    "a short row below a blank one",
    "a,b\n,\n3\n4,5\n",
    uneven("2 fields", 2),
    "--csv --skip-blank",
  ],
  [
    "a title of two cells",
    "S,B,,\na,b,c,d\n1,2,3,4\n",
    `${TITLE} 2 is the header, try --skip-header=2`,
  ],
  [
    "a title in the second cell",
    ",S,,\na,b,c,d\n1,2,3,4\n",
    `${TITLE} 2 is the header, try --skip-header=2`,
  ],
  ["two names above three filled columns", "a,b,\n1,2,3\n4,5,6\n", ""],
  ["pandas' index", ",a\n0,5\n1,6\n", ""],
  ["pandas' two indexes", ",,a,b\nx,1,2,3\nx,2,4,5\n", ""],
  ["columns that are all empty", "a,,\n1,,\n2,,\n", ""],
  [
    "comments above one column",
    "# a\n# b\nv\n1\n",
    /^the first 2 lines start with #.* try --comment='#'$/,
  ],
  ["comments that a spreadsheet padded", "# a,,\n# b,,\nx,y,z\n1,2,3\n", /try --comment='#'$/],
  ["comments that are left out", "# a\n# b\nv\n1\n", "", "--skip-header=3"],
  ["comments of which the last is the header", "#a,b\n#x,y\n1,2\n3,4\n", /try --skip-header=2$/],
  ["colours", "#f00\n#0f0\nred\n#00f\n", ""],
  ["an empty line in one column", "v\r\n1\r\n\r\n3\r\n", EMPTY_LINE],
  ["an empty line after a comment", "v\n1\n//c\n\n3\n", EMPTY_LINE, "--csv --comment=//"],
  ["a comment between two records", "v\n1\n//c\n3\n", "", "--csv --comment=//"],
  ["an empty line in quotes", 'v\n"1\n\n2"\n3\n', ""],
  ["an empty line at the end", "v\n1\n\n\n", ""],
  ["an empty line above the header", "T\n\nv\n1\n", "", "--skip-header=2"],
  ["an empty line that is skipped", "v\n1\n\n3\n", "", "--csv --skip-blank"],
  ["an empty line among two columns", "v,w\n1,2\n\n3,4\n", ""],
  ["an empty line in a report that is no table", "a\n\nb\nc\nd,e\n", uneven("1 field", 4)],
  ["doubled CRs", "v\r\r\n1\r\r\n3\r\r\n", ""],
];

forEachBuild((build) => {
  test.each(TABLES)(
    "%s gets the note that it should",
    (_name, text, note, options = "--skip-header") => {
      const { stderr, status } = shell(build, `lc ${options} f`, { files: { f: text } });
      const said = stderr.replace("lc: f: note: ", "").trimEnd();
      expect([said, status]).toEqual([
        typeof note === "string" ? note : expect.stringMatching(note),
        0,
      ]);
    },
  );
}, SAME_IN_PKG);
