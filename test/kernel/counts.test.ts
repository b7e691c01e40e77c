import * as fc from "fast-check";
import { expect, test } from "vitest";
import { INPUT_SIZE } from "../../src/kernel/protocol/limits.ts";
import * as Mode from "../../src/kernel/protocol/mode.ts";
import {
  chunkSizes,
  ENCODINGS,
  encodedInput,
  hostileBytes,
  hostileText,
  runs,
} from "../support/arbitraries.ts";
import {
  countsOf,
  finish,
  input,
  kernel,
  mergedBothWays,
  modeFor,
  rangeTallies,
  tallyOf,
} from "../support/kernel.ts";
import { decode, encode, referenceCounts } from "../support/reference.ts";

const flags = fc.record({
  posix: fc.boolean(),
  logical: fc.boolean(),
  marks: fc.boolean(),
  cjk: fc.boolean(),
});

test("the reference counter agrees with counts worked out from the rules", () => {
  const text = Buffer.concat([
    Buffer.from("naïve\u00a0café\n日本\t😀 "),
    Buffer.from([0xff, 0xe2, 0x82]),
  ]);
  expect(referenceCounts(text)).toEqual({
    lines: 1,
    words: 5,
    chars: 16,
    bytes: 29,
    maxLineLength: 11,
  });
});

test("any bytes, split into any reads, count as the reference does", async () => {
  await fc.assert(
    fc.property(encodedInput, flags, chunkSizes, ({ encoding, bytes }, chosen, sizes) => {
      const rules = { encoding, ...chosen };
      expect(countsOf(tallyOf(bytes, modeFor(rules), sizes))).toEqual(
        referenceCounts(bytes, rules),
      );
    }),
  );
});

test.each([
  ["lines", Mode.LINES],
  ["words", Mode.WORDS],
  ["chars", Mode.CHARS],
  ["maxLineLength", Mode.WIDTH],
])("the loop for %s alone gives the same count", async (count, mode) => {
  await fc.assert(
    fc.property(hostileBytes(), chunkSizes, (bytes, sizes) => {
      expect(countsOf(tallyOf(bytes, mode, sizes))[count]).toBe(referenceCounts(bytes)[count]);
    }),
    runs(100),
  );
});

test("invalid bytes are counted exactly, wherever a read ends", async () => {
  await fc.assert(
    fc.property(hostileBytes(), chunkSizes, (bytes, sizes) => {
      const invalid = decode(bytes, "utf-8").filter((character) => character === null).length;
      expect(tallyOf(bytes, Mode.CHARS, sizes).invalid).toBe(invalid);
    }),
  );
});

test("ranges cut anywhere merge, in either order, into the counts of the whole", async () => {
  const cuts = fc.array(fc.nat(), { maxLength: 8 });
  await fc.assert(
    fc.property(encodedInput, flags, cuts, ({ encoding, bytes }, chosen, picks) => {
      const rules = { encoding, ...chosen, marks: false };
      const expected = referenceCounts(bytes, rules);
      expect(mergedBothWays(rangeTallies(bytes, modeFor(rules), picks)).map(countsOf)).toEqual([
        expected,
        expected,
      ]);
    }),
  );
});

test("a marked text counts as it does in UTF-8, however the mark and surrogates are split", async () => {
  const unicode = fc.constantFrom(...ENCODINGS.filter((name) => name.startsWith("utf")));
  await fc.assert(
    fc.property(hostileText, unicode, chunkSizes, (rest, encoding, sizes) => {
      // A NUL straight after UTF-16LE's mark would make it UTF-32LE's.
      const text = `a${rest}`;
      const bytes = encode(`\ufeff${text}`, encoding);
      const expected = { ...referenceCounts(Buffer.from(text)), bytes: bytes.length };
      expect(countsOf(tallyOf(bytes, modeFor({ marks: true }), sizes))).toEqual(expected);
    }),
  );
});

test.each([
  "",
  "ef",
  "efbb",
  "efbbbf",
  "ff",
  "fffe",
  "fffe00",
  "fffe0000",
  "feff",
  "feff00",
  "0000fe",
])("an input of only the bytes '%s' is a mark or text, not lost", (hex) => {
  const bytes = Buffer.from(hex, "hex");
  const rules = { marks: true, logical: true };
  expect(countsOf(tallyOf(bytes, modeFor(rules), [1]))).toEqual(referenceCounts(bytes, rules));
});

test.each(ENCODINGS)("full reads of dense %s overflow no counter or buffer", (encoding) => {
  for (const text of ["\n", "\r", "€", "😀", "a😀"]) {
    const bytes = Buffer.alloc(INPUT_SIZE + 9, encode(text, encoding));
    const rules = { encoding, logical: text === "\r" };
    expect(countsOf(tallyOf(bytes, modeFor(rules)))).toEqual(referenceCounts(bytes, rules));
  }
});

test.each([..."é\u00a0\u1680\u2003\u3000日😀𠮷"])(
  "%j counts at every place in a group of plain text",
  (character) => {
    for (let before = 0; before < 300; before++) {
      const bytes = Buffer.from(`${"a".repeat(before)}${character}b`);
      for (const rules of [{}, { cjk: true }]) {
        expect(countsOf(tallyOf(bytes, modeFor(rules)))).toEqual(referenceCounts(bytes, rules));
      }
    }
  },
);

// GNU wc 9.11 finds an extra word here.
test.each([1, 2])("a separator cut after %i bytes by a read, then another, adds no word", (cut) => {
  const bytes = Buffer.from(`${"a".repeat(INPUT_SIZE - cut)}\u3000 b`);
  expect(tallyOf(bytes, modeFor()).words).toBe(2);
});

test.each([
  ["lines", "\n", Mode.LINES, 1],
  ["words", "a ", Mode.WORDS, 2],
  ["chars", "a", Mode.CHARS, 1],
  ["maxLineLength", "a", Mode.WIDTH, 1],
])("%s go past 2^32", (count, text, mode, bytesEach) => {
  const reads = (bytesEach * 2 ** 32) / INPUT_SIZE + 1;
  kernel.exports.begin(mode);
  input.set(Buffer.alloc(INPUT_SIZE, text));
  for (let read = 0; read < reads; read++) kernel.exports.feed(INPUT_SIZE);
  expect(countsOf(finish())[count]).toBe(2 ** 32 + INPUT_SIZE / bytesEach);
});
