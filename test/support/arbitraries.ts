// Seeded inputs that sit on the edges of the rules.

import * as fc from "fast-check";
import { encode } from "./reference.ts";

export const SEED = Number(process.env.SEED ?? 20261220);

const USUAL_RUNS = 300;
const RUNS = Number(process.env.RUNS ?? USUAL_RUNS);

fc.configureGlobal({ seed: SEED, numRuns: RUNS });

/** For a property that usually takes more or fewer cases than the others. RUNS scales them all alike. */
export function runs(usual) {
  return { numRuns: Math.ceil((usual * RUNS) / USUAL_RUNS) };
}

export const ENCODINGS = [
  "utf-8",
  "utf-16le",
  "utf-16be",
  "utf-32le",
  "utf-32be",
  "latin1",
  "windows-1252",
  "bytes",
];

const SEPARATORS = [
  ..." \t\n\v\f\r\u00a0\u1680\u2000\u2007\u200a\u2028\u202f\u205f\u2060\u3000",
  "\r\n",
];
const NEAR_SEPARATORS = [..."\b\x0e\x1f!\x85\xa1\u167f\u180e\u200b\u2027\u2030\u2061\u3001\ufeff"];
const LETTERS = [..."a\0\x7fé\xadЖ\u0301\u07ff\u0800日한\ud7ff\uffff😀\u{10000}\u{10ffff}", "word"];
const CJK_EDGES = [
  ..."\u2e7f\u2e80\u312f\u3130\u4dc0\ufe4f\uff00\uff01\uffa0か。\u{1ffff}\u{20000}\u{3ffff}\u{40000}",
];
const BROKEN_UTF8 =
  "80 bf c080 c1bf c2 e0 e080 e09fbf e2 e280 e3 eda080 edbfbf f08fbfbf f09f98 f4908080 f5 ff";
const BROKEN_UNITS =
  "00 d8 00d8 d800 00dc dc00 ffdb dfff 00d80000 0000d800 00001100 00110000 ffffffff";

const character = fc.oneof(
  fc.constantFrom(...SEPARATORS),
  fc.constantFrom(...NEAR_SEPARATORS),
  fc.constantFrom(...LETTERS),
  fc.constantFrom(...CJK_EDGES),
  fc.string({ unit: "binary", minLength: 1, maxLength: 1 }),
);

/** Long ASCII runs reach the fast paths, and put what follows at any offset in a block. */
const run = fc
  .tuple(fc.constantFrom("x", " ", "ab ", "line\n", "a\tb", "日"), fc.nat(300))
  .map(([text, times]) => text.repeat(times));

export const hostileText = fc
  .array(fc.oneof({ arbitrary: character, weight: 15 }, { arbitrary: run, weight: 1 }), {
    maxLength: 120,
    size: "max",
  })
  .map((pieces) => pieces.join(""));

function fromHex(list) {
  return fc.constantFrom(...list.split(" ")).map((hex) => Buffer.from(hex, "hex"));
}

export function hostileBytes(encoding = "utf-8") {
  const written = encoding.startsWith("utf") ? encoding : "utf-8";
  const encoded = (text) => encode(text, written);
  const piece = fc.oneof(
    { arbitrary: character.map(encoded), weight: 20 },
    { arbitrary: run.map(encoded), weight: 2 },
    {
      arbitrary: fromHex(written === "utf-8" ? BROKEN_UTF8 : BROKEN_UNITS),
      weight: written === "utf-8" ? 8 : 1,
    },
    { arbitrary: fc.uint8Array({ minLength: 4, maxLength: 4 }), weight: 1 },
  );
  return fc.array(piece, { maxLength: 150, size: "max" }).map((pieces) => Buffer.concat(pieces));
}

export const encodedInput = fc
  .constantFrom("utf-8", "utf-8", "utf-8", ...ENCODINGS)
  .chain((encoding) =>
    fc.record({ encoding: fc.constant(encoding), bytes: hostileBytes(encoding) }),
  );

/** Quotes in every place, right and wrong, and runs that cross a block or a slice. */
export function hostileCsv(delimiter) {
  const short = fc.constantFrom(
    "a",
    "é",
    " ",
    "\0",
    ",",
    delimiter,
    '"',
    '""',
    `${delimiter}"`,
    `"${delimiter}`,
    "\n",
    "\r",
    "\r\n",
    "\\",
    '\\"',
    `\\${delimiter}"`,
    `${delimiter} "`,
    `\n${delimiter}`,
    "\n#",
    "\n//",
    "\t",
  );
  const long = fc
    .tuple(
      fc.constantFrom("x", '"', "x\n", `x${delimiter}y\n`, delimiter, " ", "\\", '"\\'),
      fc.oneof(fc.nat(130), fc.nat(5000)),
    )
    .map(([text, times]) => text.repeat(times));
  const piece = fc.oneof({ arbitrary: short, weight: 40 }, { arbitrary: long, weight: 1 });
  return fc.array(piece, { maxLength: 200, size: "max" }).map((pieces) => pieces.join(""));
}

/** Sizes of successive reads, used in rotation. */
export const chunkSizes = fc.array(
  fc.oneof(fc.integer({ min: 1, max: 5 }), fc.integer({ min: 1, max: 3000 })),
  {
    minLength: 1,
    maxLength: 6,
  },
);
