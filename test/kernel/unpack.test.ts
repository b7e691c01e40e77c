// The kernel's gzip against Node's zlib, and both formats at any split of their input.

import { constants, deflateRawSync, gunzipSync, gzipSync, zstdCompressSync } from "node:zlib";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import * as Sign from "../../src/kernel/protocol/sign.ts";
import * as Status from "../../src/kernel/protocol/status.ts";
import { chunkSizes, runs } from "../support/arbitraries.ts";
import {
  bgzip,
  codesFor,
  dynamicBlock,
  dynamicStart,
  FIXED,
  FIXED_BLOCK,
  FIXED_DISTANCES,
  LENGTH_CODES,
  member,
  number,
  packBits,
  u16,
} from "../support/deflate.ts";
import {
  content,
  counted,
  flipped,
  reads,
  TEXT,
  unpacked,
  unpackedTally,
  WHOLE,
} from "../support/unpacking.ts";

function zlibAccepts(file) {
  try {
    return gunzipSync(file) !== undefined;
  } catch {
    return false;
  }
}

const settings = fc.record({
  level: fc.constantFrom(0, 1, 6, 6, 9),
  memLevel: fc.integer({ min: 1, max: 9 }),
  strategy: fc.constantFrom(0, 0, constants.Z_HUFFMAN_ONLY, constants.Z_RLE, constants.Z_FIXED),
});

test("whatever zlib packs, in any members and reads, is counted as its content", async () => {
  await fc.assert(
    fc.property(
      fc.array(fc.tuple(content, settings), { minLength: 1, maxLength: 3 }),
      reads,
      (members, sizes) => {
        const file = Buffer.concat(members.map(([bytes, options]) => gzipSync(bytes, options)));
        expect(unpacked(file, sizes)).toEqual(
          counted(Buffer.concat(members.map(([bytes]) => bytes))),
        );
      },
    ),
    runs(150),
  );
});

test("a file cut anywhere gives all that zlib gets from it", async () => {
  await fc.assert(
    fc.property(content, settings, fc.nat(), reads, (bytes, options, pick, sizes) => {
      const whole = gzipSync(bytes, options);
      const file = whole.subarray(0, 2 + (pick % (whole.length - 2)));
      const partial = gunzipSync(file, { finishFlush: constants.Z_SYNC_FLUSH });
      expect(unpacked(file, sizes)).toEqual(counted(partial, Status.CUT_OFF));
    }),
    runs(150),
  );
});

test("a flipped bit is refused if zlib refuses it, with the same count wherever reads end", async () => {
  await fc.assert(
    fc.property(
      content,
      settings,
      fc.oneof(fc.nat(999), fc.nat()),
      chunkSizes,
      (bytes, options, pick, sizes) => {
        const file = flipped(gzipSync(bytes, options), pick, 2);
        expect(unpacked(file).error === 0).toBe(zlibAccepts(file));
        expect(unpacked(file, sizes)).toEqual(unpacked(file));
      },
    ),
  );
});

const checked = (bytes) =>
  zstdCompressSync(bytes, { params: { [constants.ZSTD_c_checksumFlag]: 1 } });

test("a zstd file, whole, cut or flipped, has the same count wherever reads end", async () => {
  await fc.assert(
    fc.property(content, fc.nat(), chunkSizes, (bytes, pick, sizes) => {
      const file = checked(bytes);
      expect(unpacked(file, sizes)).toEqual(counted(bytes));
      for (const spoilt of [
        flipped(file, pick, 4),
        file.subarray(0, 4 + (pick % (file.length - 4))),
      ]) {
        expect(unpacked(spoilt, sizes)).toEqual(unpacked(spoilt));
      }
    }),
    runs(100),
  );
});

test.each([
  ["gzip's checksum", gzipSync, 6, Status.BAD_CHECKSUM],
  ["gzip's length", gzipSync, 2, Status.WRONG_LENGTH],
  ["zstd's checksum", checked, 2, Status.BAD_CHECKSUM],
])("a member that only fails %s is counted whole", (_name, pack, fromEnd, error) => {
  const text = TEXT.subarray(0, 400_000);
  const file = pack(text);
  file[file.length - fromEnd] ^= 1;
  for (const sizes of [WHOLE, [1001], [file.length - 3]]) {
    expect(unpacked(Buffer.concat([file, pack("more\n")]), sizes)).toEqual(counted(text, error));
  }
});

const A = 0x61;
const END = 256;
const THREE = 257;
const LITERALS = { [A]: 1, [END]: 2, [THREE]: 2 };
const { [A]: a, [END]: end, [THREE]: three } = codesFor(LITERALS);
/** From one bit to fifteen, and fifteen again, which completes the code. */
const ladder = (symbols) =>
  Object.fromEntries(symbols.map((symbol, rank) => [symbol, Math.min(rank + 1, 15)]));
const LONG_LITERALS = ladder([...Array(13).keys(), END, A, THREE]);
const LONG_DISTANCES = ladder([...Array(16).keys()].reverse());
const long = codesFor(LONG_LITERALS);
const fixedA = FIXED_BLOCK + FIXED[A];
const stored = (length, complement) =>
  `10000000${number(length, 16)}${number(complement, 16)}${number(A, 8)}`;
const zeros = (times) => LENGTH_CODES[18] + number(times - 11, 7);

/** The bits of a stream, what comes of them, and whether they are then refused. */
const STREAMS = {
  "a stored block": [stored(1, 0xfffe), "a"],
  "a stored length without its complement": [stored(1, 0xffff), "", Status.DAMAGED],
  "the fourth kind of block": ["111", "", Status.DAMAGED],
  "a distance to the very start": [fixedA + FIXED[THREE] + FIXED_DISTANCES[0] + FIXED[END], "aaaa"],
  "a distance before the start": [
    fixedA + FIXED[THREE] + FIXED_DISTANCES[1] + FIXED[END],
    "a",
    Status.DAMAGED,
  ],
  "258 written the long way": [
    `${fixedA + FIXED[284]}11111${FIXED_DISTANCES[0]}${FIXED[END]}`,
    "a".repeat(259),
  ],
  "the symbol 286": [fixedA + FIXED[286], "a", Status.DAMAGED],
  "the symbol 287": [fixedA + FIXED[287], "a", Status.DAMAGED],
  "the distance symbol 30": [fixedA + FIXED[THREE] + FIXED_DISTANCES[30], "a", Status.DAMAGED],
  "a lone distance code": [`${dynamicBlock(LITERALS, { 0: 1 }) + a + three}0${end}`, "aaaa"],
  "the bit that a lone distance code leaves": [
    `${dynamicBlock(LITERALS, { 0: 1 }) + a + three}1${end}`,
    "a",
    Status.DAMAGED,
  ],
  "a lone distance code of two bits": [
    dynamicBlock(LITERALS, { 0: 2 }) + a + end,
    "",
    Status.DAMAGED,
  ],
  "no distance code": [dynamicBlock(LITERALS, {}) + a + end, "a"],
  "a match with no distance code": [
    `${dynamicBlock(LITERALS, {}) + a + three}0`,
    "a",
    Status.DAMAGED,
  ],
  "over-subscribed distances": [
    dynamicBlock(LITERALS, { 0: 1, 1: 1, 2: 1 }) + a + end,
    "",
    Status.DAMAGED,
  ],
  "incomplete distances": [dynamicBlock(LITERALS, { 0: 1, 1: 2 }) + a + end, "", Status.DAMAGED],
  "a lone end code": [`${dynamicBlock({ [END]: 1 }, {})}0`, ""],
  "the bit that a lone end code leaves": [`${dynamicBlock({ [END]: 1 }, {})}1`, "", Status.DAMAGED],
  "over-subscribed literals": [
    dynamicBlock({ ...LITERALS, 0: 15 }, {}) + a + end,
    "",
    Status.DAMAGED,
  ],
  "incomplete literals": [
    dynamicBlock({ ...LITERALS, [THREE]: 3 }, {}) + a + end,
    "",
    Status.DAMAGED,
  ],
  "no end code": [dynamicBlock({ 0: 1, [A]: 1 }, {}), "", Status.DAMAGED],
  "codes of fifteen bits": [
    dynamicBlock(LONG_LITERALS, LONG_DISTANCES) +
      long[A] +
      long[THREE] +
      codesFor(LONG_DISTANCES)[0] +
      long[END],
    "aaaa",
  ],
  "287 literal codes": [dynamicStart(287, 1), "", Status.DAMAGED],
  "31 distance codes": [dynamicStart(257, 31), "", Status.DAMAGED],
  "over-subscribed code lengths": [dynamicStart(257, 1, { 0: 1, 1: 1, 2: 1 }), "", Status.DAMAGED],
  "a lone code length": [dynamicStart(257, 1, { 0: 1 }), "", Status.DAMAGED],
  "no code lengths": [dynamicStart(257, 1, {}), "", Status.DAMAGED],
  "a repeat of no length": [`${dynamicStart(257, 1) + LENGTH_CODES[16]}00`, "", Status.DAMAGED],
  "a repeat past the last length": [
    dynamicStart(257, 1) + zeros(138) + zeros(118) + LENGTH_CODES[1] + zeros(11),
    "",
    Status.DAMAGED,
  ],
};

test.each(Object.entries(STREAMS))("%s gets zlib's verdict", (_name, [bits, text, error = 0]) => {
  const before = gzipSync("before\n");
  // With zeros to spare the fast loop meets it, and a byte at a time the careful one does.
  const file = Buffer.concat([before, member(packBits(bits), text), Buffer.alloc(3000)]);
  expect(zlibAccepts(file)).toBe(error === 0);
  for (const sizes of [WHOLE, [1]])
    expect(unpacked(file, sizes)).toEqual(counted(`before\n${text}`, error));
});

test("a distance reaches back 32768 bytes, across a full buffer", () => {
  const text = TEXT.subarray(0, 32_768);
  const match = `${FIXED[285] + FIXED_DISTANCES[29]}${"1".repeat(13)}`;
  const start = Buffer.concat([Buffer.of(0), u16(32_768), u16(32_767), text]);
  const whole = Buffer.alloc(32_768 + 258 * 3000, text);
  const file = member(
    Buffer.concat([start, packBits(FIXED_BLOCK + match.repeat(3000) + FIXED[END])]),
    whole,
  );
  expect(gunzipSync(file).equals(whole)).toBe(true);
  expect(unpacked(file)).toEqual(counted(whole));
});

const FIELDS = {
  extra: Buffer.alloc(65_535, 1),
  name: "n".repeat(200_000),
  comment: "c",
  isChecked: true,
};

test.each(
  Array.from({ length: 16 }, (_, flags) => [
    Object.keys(FIELDS).filter((_field, bit) => (flags >> bit) & 1),
  ]),
)("a header with the fields %j is passed over", (fields) => {
  const file = member(
    deflateRawSync("a b\n"),
    "a b\n",
    Object.fromEntries(fields.map((field) => [field, FIELDS[field]])),
  );
  expect(zlibAccepts(file)).toBe(true);
  for (const sizes of [WHOLE, [1, 7]]) expect(unpacked(file, sizes)).toEqual(counted("a b\n"));
});

test.each([
  ["another method", 2, 1, Status.DAMAGED],
  ["a reserved flag", 3, 0x20, Status.DAMAGED],
  ["a wrong header checksum", 10, 1, Status.DAMAGED],
])("a header with %s is refused", (_name, at, change, error) => {
  const file = member(deflateRawSync("a\n"), "a\n", { isChecked: true });
  file[at] ^= change;
  expect([zlibAccepts(file), unpacked(file)]).toEqual([false, counted("", error)]);
});

test("a signature that is only half right is garbage", () => {
  expect(unpacked(Buffer.concat([gzipSync("a\n"), Buffer.of(0x1f, 0x8c)]))).toEqual(
    counted("a\n", Status.GARBAGE),
  );
});

test("only bgzip data that ends without its empty block is suspect", () => {
  const whole = bgzip(Buffer.from("a\n"));
  const cut = whole.subarray(0, -28);
  const files = [whole, cut, Buffer.concat([whole, cut]), Buffer.concat([cut, gzipSync("b")])];
  expect(files.map((file) => (unpackedTally(file, [3]).signs & Sign.NO_END_BLOCK) !== 0)).toEqual([
    false,
    true,
    true,
    false,
  ]);
});

test.each([
  ["before", "XY\x01\0zBC\x02\0\0\0"],
  ["after", "BC\x02\0\0\0XY\0\0"],
])("bgzip's subfield is known with another %s it", (_place, extra) => {
  const file = member(deflateRawSync("a\n"), "a\n", { extra: Buffer.from(extra, "latin1") });
  for (const sizes of [WHOLE, [1]]) {
    expect(unpackedTally(file, sizes)).toMatchObject({
      lines: 1,
      status: Status.OK,
      signs: Sign.NO_END_BLOCK,
    });
  }
});

/** By RFC 8878: one segment of a stated size, and then blocks. */
test.each([
  [
    "too few bytes, and an empty last block",
    "08 200000 6f6e650a 010000",
    "one\n",
    Status.WRONG_LENGTH,
  ],
  ["the right bytes, and an empty last block", "04 200000 6f6e650a 010000", "one\n", 0],
  [
    "too few bytes, and a last run of nothing",
    "08 200000 6f6e650a 030000 78",
    "one\n",
    Status.WRONG_LENGTH,
  ],
  ["no bytes, as a run of nothing", "00 030000 78", "", 0],
])("a zstd frame that holds %s is judged by its stated size", (_name, hex, text, error) => {
  const file = Buffer.from(`28b52ffd20${hex.replaceAll(" ", "")}`, "hex");
  for (const sizes of [WHOLE, [1]]) expect(unpacked(file, sizes)).toEqual(counted(text, error));
});
