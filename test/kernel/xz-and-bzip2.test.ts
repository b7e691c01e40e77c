// The kernel's xz and bzip2 against the real tools, and at the limits of their formats.

import { execFileSync, spawnSync } from "node:child_process";
import { crc32 } from "node:zlib";
import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import * as Format from "../../src/kernel/protocol/format.ts";
import * as Status from "../../src/kernel/protocol/status.ts";
import { chunkSizes, runs } from "../support/arbitraries.ts";
import { u32 } from "../support/deflate.ts";
import {
  content,
  counted,
  flipped,
  reads,
  refusalOf,
  TEXT,
  unpacked,
  WHOLE,
} from "../support/unpacking.ts";

function through(command, input) {
  const [name, ...args] = command.split(" ");
  const { stdout, status } = spawnSync(name, args, { input, maxBuffer: 2 ** 28 });
  return { bytes: stdout, isAccepted: status === 0 };
}
const packed = (command, input) => through(command, input).bytes;

const xzCommand = fc
  .tuple(
    fc.constantFrom("none", "crc32", "crc64", "sha256"),
    fc.constantFrom("4KiB", "6KiB", "64KiB", "1MiB"),
    fc.constantFrom("lc=3,lp=0", "lc=0,lp=4", "lc=4,lp=0", "lc=0,lp=0", "lc=2,lp=2"),
    fc.nat(4),
    fc.constantFrom("-T1", "-T1 --block-size=30000", "-T2 --block-size=9999"),
  )
  .map(
    ([check, dict, bits, pb, blocks]) =>
      `xz -C ${check} --lzma2=preset=2,dict=${dict},${bits},pb=${pb} ${blocks}`,
  );

const FORMATS = {
  xz: { command: xzCommand, unpack: "xz -dc", signature: 6 },
  bzip2: {
    command: fc.constantFrom("bzip2 -1", "bzip2 -9", "lbzip2 -1", "pbzip2 -b1 -c"),
    unpack: "bzip2 -dc",
    signature: 10,
  },
};

describe.each(Object.entries(FORMATS))("%s", (_name, { command, unpack, signature }) => {
  test("whatever its tools pack, in any streams and reads, is counted as its content", async () => {
    await fc.assert(
      fc.property(
        fc.array(fc.tuple(content, command), { minLength: 1, maxLength: 2 }),
        reads,
        (streams, sizes) => {
          const file = Buffer.concat(streams.map(([bytes, how]) => packed(how, bytes)));
          expect(unpacked(file, sizes)).toEqual(
            counted(Buffer.concat(streams.map(([bytes]) => bytes))),
          );
        },
      ),
      runs(80),
    );
  });

  test("a flipped bit is refused if its tool refuses it, with the same count wherever reads end", async () => {
    await fc.assert(
      fc.property(
        content,
        command,
        fc.array(fc.oneof(fc.nat(999), fc.nat()), { maxLength: 4 }),
        chunkSizes,
        (bytes, how, picks, sizes) => {
          const whole = packed(how, bytes);
          for (const file of picks.map((pick) => flipped(whole, pick, signature))) {
            const { error } = unpacked(file);
            // bzip2 only warns of garbage.
            if (error !== Status.GARBAGE)
              expect(error === 0).toBe(through(unpack, file).isAccepted);
            expect(unpacked(file, sizes)).toEqual(unpacked(file));
          }
          expect(unpacked(whole).error).toBe(0);
        },
      ),
      runs(60),
    );
  });
});

test("xz that is cut anywhere gives all that its tool gets from it", async () => {
  await fc.assert(
    fc.property(content, xzCommand, fc.nat(), reads, (bytes, how, pick, sizes) => {
      const whole = packed(how, bytes);
      const file = whole.subarray(0, 6 + (pick % (whole.length - 6)));
      expect(unpacked(file, sizes)).toEqual(counted(packed("xz -dc", file), Status.CUT_OFF));
    }),
    runs(80),
  );
});

test("bzip2 that is cut off gives its whole blocks, and nothing of the next", () => {
  const first = packed("bzip2", TEXT.subarray(0, 5000));
  const file = Buffer.concat([first, packed("bzip2", TEXT.subarray(0, 300))]);
  for (let cut = first.length + 1; cut < file.length - 11; cut++) {
    expect(unpacked(file.subarray(0, cut))).toEqual(
      counted(TEXT.subarray(0, 5000), Status.CUT_OFF),
    );
  }
});

// xz, by hand, from the .xz file format 1.1.0

const hex = (text) => Buffer.from(text.replaceAll(" ", ""), "hex");
const sealed = (bytes) => Buffer.concat([bytes, u32(crc32(bytes))]);

/** One block of one stored chunk, "one\n", with a CRC32. */
function xzFile({
  flags = "0001",
  header = "02 00 21 01 00 000000",
  chunks = "01 0003 6f6e650a 00",
  index = "00 01 18 04",
  footer = `01000000 ${flags}`,
  check = crc32("one\n"),
} = {}) {
  return Buffer.concat([
    hex("fd377a585a00"),
    sealed(hex(flags)),
    sealed(hex(header)),
    hex(chunks),
    u32(check),
    sealed(hex(index)),
    u32(crc32(hex(footer))),
    hex(`${footer} 595a`),
  ]);
}

test.each([
  ["nothing wrong", {}, "one\n", 0],
  ["both sizes stated", { header: "02 c0 08 04 21 01 00 00" }, "one\n", 0],
  [
    "a stated size that is too small",
    { header: "02 80 03 21 01 00 0000" },
    "",
    Status.WRONG_LENGTH,
  ],
  [
    "a stated size that is too large",
    { header: "02 80 05 21 01 00 0000" },
    "one\n",
    Status.WRONG_LENGTH,
  ],
  ["a wrong packed size", { header: "02 40 09 21 01 00 0000" }, "one\n", Status.WRONG_LENGTH],
  ["a size in more bytes than it needs", { header: "02 80 8400 21 01 00 00" }, "", Status.DAMAGED],
  ["a reserved flag", { header: "02 04 21 01 00 000000" }, "", refusalOf(Format.XZ)],
  ["padding that is not zero", { header: "02 00 21 01 00 000100" }, "", refusalOf(Format.XZ)],
  ["a dictionary that has no size", { header: "02 00 21 01 29 000000" }, "", refusalOf(Format.XZ)],
  [
    "a first chunk that keeps the dictionary",
    { chunks: "02 0003 6f6e650a 00" },
    "",
    Status.DAMAGED,
  ],
  ["a chunk of no known kind", { chunks: "01 0003 6f6e650a 03" }, "one\n", Status.DAMAGED],
  ["too many bits of context", { chunks: "e0 0003 0005 0d 000000000000" }, "", Status.DAMAGED],
  ["a match before the start", { chunks: "e0 0003 0005 5d 00c000000000" }, "", Status.DAMAGED],
  ["a wrong check", { check: 1 }, "one\n", Status.BAD_CHECKSUM],
  ["an index with a wrong size", { index: "00 01 18 05" }, "one\n", Status.WRONG_LENGTH],
  ["an index of no blocks", { index: "00 00 0000" }, "one\n", Status.WRONG_LENGTH],
  ["a footer with a wrong size", { footer: "02000000 0001" }, "one\n", Status.WRONG_LENGTH],
  ["a footer with another check", { footer: "01000000 0004" }, "one\n", Status.DAMAGED],
])("xz with %s gets its tool's verdict", (_name, changes, text, error) => {
  const file = xzFile(changes);
  expect(through("xz -t", file).isAccepted).toBe(error === 0);
  for (const sizes of [WHOLE, [1]]) expect(unpacked(file, sizes)).toEqual(counted(text, error));
});

test.each([
  [8, 0],
  [3, Status.DAMAGED],
])("%i zeros after xz get its tool's verdict", (zeros, error) => {
  const file = Buffer.concat([xzFile(), Buffer.alloc(zeros)]);
  expect([through("xz -t", file).isAccepted, unpacked(file)]).toEqual([
    error === 0,
    counted("one\n", error),
  ]);
});

test("a check that cannot be verified is refused", () => {
  expect(unpacked(xzFile({ flags: "0002" })).error).toBe(refusalOf(Format.XZ));
});

// bzip2, by hand

const bits = (value, count) => value.toString(2).padStart(count, "0");

function bzip2Crc(text) {
  let crc = -1;
  for (const byte of Buffer.from(text)) {
    crc ^= byte << 24;
    for (let bit = 0; bit < 8; bit++) crc = crc < 0 ? (crc << 1) ^ 0x04c11db7 : crc << 1;
  }
  return ~crc >>> 0;
}

const [RUN_A, RUN_B, END] = ["00", "01", "10"];
const TWO_BITS_EACH = `${bits(2, 5)}000`;

/** One block whose only byte is "a", and whose codes leave "11" unused. */
function bzip2File(
  text,
  {
    symbols,
    origin = 0,
    codes = 2,
    selectors = "0",
    stated = selectors.length,
    lengths = TWO_BITS_EACH,
    isRandomised = false,
    level = 1,
    checksum = bzip2Crc(text),
    used = `${bits(0x0200, 16)}${bits(0x4000, 16)}`,
  },
) {
  const crc = bits(checksum, 32);
  const block = `${bits(0x314159265359, 48)}${crc}${Number(isRandomised)}${bits(origin, 24)}${used}${bits(codes, 3)}${bits(stated, 15)}`;
  const all = `${block}${selectors}${lengths.repeat(codes)}${symbols}${bits(0x177245385090, 48)}${crc}`;
  return Buffer.concat([
    Buffer.from(`BZh${level}`),
    Buffer.from(all.match(/.{1,8}/g).map((byte) => Number.parseInt(byte.padEnd(8, "0"), 2))),
  ]);
}

/** A run's length, in bijective base two, lowest first. */
const run = (length) =>
  length === 0 ? "" : (length % 2 === 1 ? RUN_A : RUN_B) + run(Math.floor((length - 1) / 2));
/** Each five are four bytes and a count of 97. */
const FULL = "a".repeat(20_000 * 101);

test.each([
  ["nothing wrong", "aaa", { symbols: run(3) + END }, 0],
  ["the last origin", "aaa", { symbols: run(3) + END, origin: 2 }, 0],
  ["an origin past the end", "", { symbols: run(3) + END, origin: 3 }, Status.DAMAGED],
  ["no symbols", "", { symbols: END }, Status.DAMAGED],
  ["a full block", FULL, { symbols: run(100_000) + END }, 0],
  ["a byte too many", "", { symbols: run(100_001) + END }, Status.DAMAGED],
  ["a run of forty digits", "", { symbols: RUN_B.repeat(40) + END }, Status.DAMAGED],
  ["a last run without its count", "aaaa", { symbols: run(4) + END }, Status.DAMAGED],
  ["bits that are no code", "", { symbols: "1".repeat(30) }, Status.DAMAGED],
  [
    "an end that no code reaches",
    "",
    { symbols: "1".repeat(30), lengths: `${bits(1, 5)}000` },
    Status.DAMAGED,
  ],
  ["the most selectors", "a", { symbols: run(1) + END, selectors: "0".repeat(32_767) }, 0],
  ["no selector", "", { symbols: run(1) + END, selectors: "" }, Status.DAMAGED],
  [
    "a selector past the codes",
    "",
    { symbols: run(1) + END, selectors: "110", stated: 1 },
    Status.DAMAGED,
  ],
  ["one code", "", { symbols: run(1) + END, codes: 1 }, Status.DAMAGED],
  ["seven codes", "", { symbols: run(1) + END, codes: 7 }, Status.DAMAGED],
  [
    "lengths of twenty",
    "a",
    { symbols: bits(0, 20) + bits(2, 20), lengths: `${bits(20, 5)}000` },
    0,
  ],
  [
    "a length of 21 on the way",
    "",
    { symbols: run(1) + END, lengths: `${bits(20, 5)}1011000` },
    Status.DAMAGED,
  ],
  [
    "a length of zero",
    "",
    { symbols: run(1) + END, lengths: `${bits(0, 5)}1010000` },
    Status.DAMAGED,
  ],
  [
    "lengths spelt at great length",
    "a",
    { symbols: run(1) + END, lengths: `${bits(2, 5)}${"1011".repeat(400_000)}000` },
    0,
  ],
  ["no byte in use", "", { symbols: END, used: bits(0, 16) }, Status.DAMAGED],
])("bzip2 with %s gets its tool's verdict", (_name, text, how, error) => {
  const file = bzip2File(text, how);
  expect(through("bzip2 -t", file).isAccepted).toBe(error === 0);
  for (const sizes of [WHOLE, [1, 200]])
    expect(unpacked(file, sizes)).toEqual(counted(text, error));
});

// The longest goes more than once through the table of gaps.
test.each([3, 617, 618, 619, 600_001])(
  "a randomised block of %i bytes gives what bzip2 gets",
  (length) => {
    const block = { symbols: run(length) + END, isRandomised: true, level: 9 };
    // bzip2 shows the checksum that the block should have had.
    const { stderr } = spawnSync("bzip2", ["-tvvvv"], { input: bzip2File("", block) });
    const checksum = Number(/, (0x\w+)\}/.exec(stderr)[1]);
    const file = bzip2File("", { ...block, checksum });
    const content = execFileSync("bzip2", ["-d"], { input: file, maxBuffer: 2 ** 28 });
    for (const sizes of [WHOLE, [1]]) expect(unpacked(file, sizes)).toEqual(counted(content));
  },
);
