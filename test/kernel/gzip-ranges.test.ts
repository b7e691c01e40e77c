// One gzip file in hundreds of ranges, held to zlib. One thread runs the jobs, in the real schedule's order.

import { closeSync, fstatSync, openSync } from "node:fs";
import { join } from "node:path";
import { constants, crc32, deflateRawSync, gunzipSync, gzipSync } from "node:zlib";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { Engine, Ticket } from "../../src/count/engine.ts";
import { Pacer } from "../../src/count/pacer.ts";
import { GzipRanges } from "../../src/count/ranges/gzip.ts";
import { Section } from "../../src/inputs/section.ts";
import { hasRest } from "../../src/jobs/tally.ts";
import * as Flag from "../../src/kernel/protocol/flag.ts";
import * as JobField from "../../src/kernel/protocol/job-field.ts";
import { GZIP_WINDOW, HEAD_SIZE } from "../../src/kernel/protocol/limits.ts";
import * as Mode from "../../src/kernel/protocol/mode.ts";
import * as Role from "../../src/kernel/protocol/role.ts";
import * as Status from "../../src/kernel/protocol/status.ts";
import { Options } from "../../src/options/options.ts";
import { seededRandom } from "../bench/text.ts";
import { runs } from "../support/arbitraries.ts";
import { bgzip, u32 } from "../support/deflate.ts";
import { finish, hostOnOneThread, slowDown } from "../support/engine.ts";
import { countsOf, modeFor, tallyOf } from "../support/kernel.ts";
import { encode, referenceRecords } from "../support/reference.ts";
import { scratchDirectory } from "../support/scratch.ts";
import { flipped, TEXT, unpacked, unpackedTally, WHOLE } from "../support/unpacking.ts";

const MODE = modeFor({ marks: true });
const BODY = TEXT.subarray(0, 400_000);

/** It fills the head, so that all that follows it is in ranges. */
const FILLER = Buffer.alloc(HEAD_SIZE, "filler\n");

/** Makes a block of every few hundred bytes. */
const SMALL_BLOCKS = { memLevel: 2 };

const isScout = (job) => job.get(JobField.ROLE) === Role.SCOUT;

/** `spoil` may change a scout's tally. Returns the file's, and how many jobs of each kind there were. */
function inRanges(
  file,
  { threads = 4, length = 500, mode = MODE, spoil = () => {}, isSlow = false } = {},
) {
  const fd = openSync(join(scratchDirectory({ file }), "file"), "r");
  const plain = hostOnOneThread(threads);
  const jobs = [];
  let taken = 0;
  const add = (job) => {
    jobs.push(job);
    plain.queue.add(job);
  };
  const take = () => {
    const tally = plain.queue.take();
    const job = jobs[taken++];
    if (isScout(job) && tally.lastBit > 0) spoil(tally, job.window);
    return tally;
  };
  const host = { ...plain, queue: { ...plain.queue, add, take } };
  const pacer = new Pacer(host, 0);
  if (isSlow) slowDown(pacer);
  const settings = { mode: mode | Mode.UNPACK, options: { ...new Options(), threads } };
  const engine = new Engine(host, settings, pacer);
  engine.expectedWork = 2 ** 40;
  const section = new Section(fd);
  const window = Buffer.alloc(GZIP_WINDOW);
  const head = new Ticket();
  engine.submitAlone(
    Object.assign(engine.jobFor(section, Role.HEAD, Flag.BY_BLOCKS, 0, HEAD_SIZE), { window }),
    head,
  );
  engine.finishJobs();
  let { tally } = head;
  if (hasRest(tally)) {
    const input = { engine, section, origin: 0, size: fstatSync(fd).size };
    const ranges = new GzipRanges(input, tally, window);
    ranges.least = ranges.most = length;
    tally = finish(engine, ranges);
  }
  closeSync(fd);
  const scouts = jobs.filter(isScout).length;
  return {
    tally,
    row: { ...countsOf(tally), error: tally.status },
    scouts,
    counts: jobs.length - scouts,
    redone: jobs.slice(1).filter((job) => job.get(JobField.FLAGS) & Flag.ALONE).length,
  };
}

const byZlib = (file) => ({ ...countsOf(tallyOf(gunzipSync(file), MODE)), error: Status.OK });

const { Z_DEFAULT_STRATEGY, Z_FILTERED, Z_HUFFMAN_ONLY, Z_RLE, Z_FIXED } = constants;
const settings = fc.record({
  level: fc.integer({ min: 0, max: 9 }),
  strategy: fc.constantFrom(
    Z_DEFAULT_STRATEGY,
    Z_DEFAULT_STRATEGY,
    Z_FILTERED,
    Z_HUFFMAN_ONLY,
    Z_RLE,
    Z_FIXED,
  ),
  memLevel: fc.integer({ min: 1, max: 4 }),
});
const schedule = fc.record({
  threads: fc.constantFrom(2, 3, 16),
  length: fc.integer({ min: 100, max: 3000 }),
  isSlow: fc.boolean(),
});
const piece = fc.oneof(
  {
    weight: 4,
    arbitrary: fc
      .tuple(fc.nat(200_000), fc.nat(90_000))
      .map(([at, size]) => BODY.subarray(at, at + size)),
  },
  fc.nat(40).map((size) => BODY.subarray(0, size)),
  fc.nat(300_000).map((size) => Buffer.alloc(size, "ab\n")),
  // Its blocks are found, and are none of this file's.
  fc.nat(60_000).map((size) => gzipSync(BODY.subarray(0, size), SMALL_BLOCKS)),
);

/** Each piece has its own settings, and ends in a flush. Its matches reach back into those before. */
function memberOf(pieces) {
  const content = Buffer.concat(pieces.map(([bytes]) => bytes));
  let at = 0;
  const body = pieces.map(([bytes, chosen, isFull]) => {
    const window = content.subarray(Math.max(at - 32768, 0), at);
    at += bytes.length;
    const dictionary = isFull || window.length === 0 ? undefined : window;
    const finishFlush = isFull ? constants.Z_FULL_FLUSH : constants.Z_SYNC_FLUSH;
    return deflateRawSync(bytes, { ...chosen, dictionary, finishFlush });
  });
  const header = gzipSync("").subarray(0, 10);
  return Buffer.concat([
    header,
    ...body,
    deflateRawSync(""),
    u32(crc32(content)),
    u32(content.length),
  ]);
}

const member = fc.oneof(
  fc.array(fc.tuple(piece, settings, fc.boolean()), { maxLength: 4 }).map(memberOf),
  fc.tuple(piece, settings).map(([bytes, chosen]) => gzipSync(bytes, chosen)),
);
const file = fc
  .array(member, { minLength: 1, maxLength: 4 })
  .map((members) => Buffer.concat([gzipSync(FILLER), ...members]));

const ORDINARY = gzipSync(Buffer.concat([FILLER, BODY]), SMALL_BLOCKS);

test("an ordinary file is counted in hundreds of ranges, and none of them twice", () => {
  const { row, scouts, counts } = inRanges(ORDINARY, { length: 400 });
  expect(row).toEqual(byZlib(ORDINARY));
  expect(scouts).toBeGreaterThan(200);
  expect(counts).toBeLessThanOrEqual(Math.ceil((4 * scouts) / 3) + 3);
});

test("every level and strategy, flushes, members and stored gzip files count as zlib unpacks them", async () => {
  await fc.assert(
    fc.property(file, schedule, (bytes, chosen) => {
      expect(inRanges(bytes, chosen).row).toEqual(byZlib(bytes));
    }),
    runs(60),
  );
});

test("damage or a cut anywhere gives the row and the fault of one thread, and zlib's verdict", async () => {
  await fc.assert(
    fc.property(file, schedule, fc.nat(), fc.nat(5), (whole, chosen, pick, kind) => {
      const inTrailer = flipped(whole, pick, whole.length - 8);
      const bytes =
        [whole.subarray(0, 2 + (pick % (whole.length - 2))), Buffer.concat([inTrailer, ORDINARY])][
          kind
        ] ?? flipped(whole, pick, 10);
      const { row } = inRanges(bytes, chosen);
      expect(row).toEqual(unpacked(bytes));
      if (row.error === Status.OK) expect(row).toEqual(byZlib(bytes));
    }),
    runs(60),
  );
});

const random = seededRandom(9);

test.each([
  ["a wrong start", (tally) => (tally.lastBit += 1 + random(40))],
  ["a start far ahead", (tally) => (tally.lastBit += 50_000)],
  ["a wrong window", (_tally, window) => window.fill(Buffer.of(10, 0), 2 * random(32_700))],
  ["a wrong length", (tally) => tally.bytes++],
])("a scout that hints at %s costs only time", (_name, change) => {
  const spoil = (...result) => random(4) === 0 && change(...result);
  const { row, redone } = inRanges(ORDINARY, { length: 3000, spoil });
  expect(row).toEqual(byZlib(ORDINARY));
  expect([redone > 0, inRanges(ORDINARY, { length: 3000 }).redone]).toEqual([true, 0]);
});

test.each(["utf-16be", "utf-32le"])("blocks may end inside a unit of %s", (encoding) => {
  const content = encode(
    `\ufeff${FILLER}${`${BODY}`.slice(0, 60_000).replaceAll("e", "😀")}`,
    encoding,
  );
  const bytes = gzipSync(content, SMALL_BLOCKS);
  expect(inRanges(bytes).row).toEqual(byZlib(bytes));
});

test("CSV records may span ranges", () => {
  const text = `${FILLER}${`${BODY}`.replaceAll(", ", ',"').replaceAll(". ", '",')}`;
  const { tally, scouts } = inRanges(gzipSync(text, SMALL_BLOCKS), { mode: Mode.RECORDS });
  expect([tally.lines, scouts > 100]).toEqual([referenceRecords(text, ",", "standard"), true]);
});

test("bgzip's members after plain ones are still known to lack their end", () => {
  const bytes = Buffer.concat([ORDINARY, bgzip(BODY, [60_000], SMALL_BLOCKS).subarray(0, -28)]);
  const { signs } = unpackedTally(bytes, WHOLE);
  expect([inRanges(bytes).tally.signs, signs === 0]).toEqual([signs, false]);
});

test.each([
  ["stored blocks", { level: 0 }],
  ["fixed codes", { strategy: Z_FIXED }],
])("a file of %s is one job, and one that turns so costs few scouts", (_name, chosen) => {
  const bytes = gzipSync(Buffer.concat([FILLER, BODY]), chosen);
  expect(inRanges(bytes)).toMatchObject({ row: byZlib(bytes), scouts: 0, counts: 1 });
  const turning = Buffer.concat([gzipSync(FILLER), gzipSync(BODY.subarray(0, 999)), bytes]);
  const { row, scouts } = inRanges(turning, { threads: 2 });
  expect([row, scouts <= 3]).toEqual([byZlib(turning), true]);
});
