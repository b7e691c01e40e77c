// --skip-blank and --comment, on plain lines.

import * as fc from "fast-check";
import { expect, test } from "vitest";
import * as Mode from "../../src/kernel/protocol/mode.ts";
import { findEncoding } from "../../src/text/encodings.ts";
import { chunkSizes, runs } from "../support/arbitraries.ts";
import { merged, rangeTallies, tallyOf, usePrefixes } from "../support/kernel.ts";
import { encode, referenceKeptLines } from "../support/reference.ts";

const short = fc.constantFrom(
  ..."x  \t\v\f\n\n\n\r#/é\0",
  "\r\n",
  "//",
  "<!--",
  "REMARKED",
  "REMARKE",
);
const long = fc
  .tuple(fc.constantFrom(..."x \t\f#"), fc.nat(400))
  .map(([text, times]) => text.repeat(times));
const text = fc
  .array(fc.oneof({ arbitrary: short, weight: 25 }, { arbitrary: long, weight: 1 }), {
    maxLength: 200,
    size: "max",
  })
  .map((pieces) => pieces.join(""));
const options = fc
  .record({
    skipsBlank: fc.boolean(),
    prefixes: fc.subarray(["#", "//", "/", "é", "<!--", "REMARKED", "# \t"]),
  })
  .filter(({ skipsBlank, prefixes }) => skipsBlank || prefixes.length > 0);
const encoding = fc.constantFrom("utf-8", "utf-8", "utf-16le", "utf-32be");

function modeFor(name, { skipsBlank, prefixes }) {
  const lines = skipsBlank ? Mode.SKIP_BLANK : Mode.LOGICAL_LINES;
  return findEncoding(name).code | lines | usePrefixes(prefixes);
}

test("any text, split into any reads, keeps the reference's lines", async () => {
  await fc.assert(
    fc.property(text, options, encoding, chunkSizes, (all, chosen, name, sizes) => {
      expect(tallyOf(encode(all, name), modeFor(name, chosen), sizes).lines).toBe(
        referenceKeptLines(all, chosen),
      );
    }),
    runs(600),
  );
});

test("ranges cut anywhere, in an indent or a prefix too, merge into the lines of the whole", async () => {
  await fc.assert(
    fc.property(
      text,
      options,
      encoding,
      fc.array(fc.nat(), { maxLength: 60, size: "max" }),
      (all, chosen, name, picks) => {
        expect(merged(rangeTallies(encode(all, name), modeFor(name, chosen), picks)).lines).toBe(
          referenceKeptLines(all, chosen),
        );
      },
    ),
    runs(600),
  );
});
