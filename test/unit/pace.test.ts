import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Pace } from "../../src/count/pace.ts";
import { Pacer } from "../../src/count/pacer.ts";
import { PaceBoard } from "../../src/host/node/jobs/pace-board.ts";
import { runs } from "../support/arbitraries.ts";

const NOTHING = { smallHits: 0, smallWait: 0, largeWait: 0, largeWork: 0 };
const MIB = 2 ** 20;

/** Each stretch is how many reports, and what each holds. */
function after(...stretches) {
  const pace = new Pace();
  for (const [times, timings] of stretches) {
    for (let time = 0; time < times; time++) pace.observe({ ...NOTHING, ...timings });
  }
  return pace;
}

const CACHED = { largeWork: 100 };
const SPINNING_DISK = { largeWait: 1700, largeWork: 30 };
const BRIEF_WAITS = { largeWait: 250, largeWork: 100 };
const ROUND_TRIP = { smallWait: 4000 };

describe("large files", () => {
  test.each([
    ["before anything is known", true, []],
    ["from memory", false, [[2, CACHED]]],
    [
      "soon after a download was slow to start",
      true,
      [
        [1, { largeWait: 20_000 }],
        [1000, CACHED],
      ],
    ],
    [
      "long after that",
      false,
      [
        [1, { largeWait: 20_000 }],
        [2000, CACHED],
      ],
    ],
    ["from a solid-state disk", false, [[1000, BRIEF_WAITS]]],
    [
      "from a quick download",
      true,
      [
        [1, { largeWait: 20_000 }],
        [10_000, BRIEF_WAITS],
      ],
    ],
    ["from a spinning disk", true, [[1000, SPINNING_DISK]]],
    ["when unpacking outweighs the waits", false, [[10, { largeWait: 1700, largeWork: 15_000 }]]],
    [
      "after one hiccup",
      false,
      [
        [100, CACHED],
        [1, { largeWait: 10_000 }],
      ],
    ],
    [
      "soon after a long cached half",
      true,
      [
        [100_000, CACHED],
        [10, SPINNING_DISK],
      ],
    ],
    [
      "soon after a long slow half",
      false,
      [
        [100_000, SPINNING_DISK],
        [300, CACHED],
      ],
    ],
    [
      "whatever small files do",
      false,
      [
        [2, CACHED],
        [100, ROUND_TRIP],
      ],
    ],
  ])("%s, in order is %s", (_when, isInOrder, stretches) => {
    expect(after(...stretches).isInOrder).toBe(isInOrder);
  });

  test("storage that is quick only in order loses under a twentieth of a long run to tries", () => {
    const pace = new Pace();
    let [useful, lost] = [0, 0];
    while (useful < 30e6) {
      const timings = pace.isInOrder ? { largeWork: 100, largeWait: 20 } : { largeWait: 20_000 };
      if (pace.isInOrder) useful += 120;
      else lost += 20_000;
      pace.observe({ ...NOTHING, ...timings });
    }
    expect(lost).toBeGreaterThan(0);
    expect(lost).toBeLessThan(useful / 20);
  });
});

describe("small files", () => {
  test.each([
    ["before anything is known", 0, []],
    ["after one very long stall", 0, [[1, { smallWait: 1e6 }]]],
    ["after three round trips", 32, [[3, ROUND_TRIP]]],
    ["after ten stalls of a quick disk", 32, [[10, { smallWait: 80 }]]],
    ["when one in five stalls", 32, [[5, { ...ROUND_TRIP, smallHits: 4 }]]],
    ["when one in a thousand stalls", 0, [[1000, { ...ROUND_TRIP, smallHits: 999 }]]],
    [
      "after a few hits among the stalls",
      32,
      [
        [100, ROUND_TRIP],
        [2, { smallHits: 16 }],
      ],
    ],
    [
      "once the files are in memory again",
      0,
      [
        [100_000, ROUND_TRIP],
        [10, { smallHits: 16 }],
      ],
    ],
    ["whatever large files do", 0, [[100, SPINNING_DISK]]],
  ])("%s, there are %i readers", (_when, readers, stretches) => {
    expect(after(...stretches).readers).toBe(readers);
  });
});

test("reading ahead starts with a wait, and lasts while it meets more", () => {
  const pace = after([100, CACHED]);
  expect(pace.readsAhead()).toBe(false);
  pace.observe({ ...NOTHING, largeWait: 500 });
  for (let read = 0; read < 1000; read++) pace.observeReadAhead(MIB, read % 10 === 0 ? 500 : 0);
  expect([pace.readsAhead(), pace.isInOrder]).toEqual([true, false]);
  pace.observeReadAhead(100 * MIB, 0);
  expect(pace.readsAhead()).toBe(false);
});

test("every wait is summed for --debug", () => {
  const pace = after([2, SPINNING_DISK], [1, ROUND_TRIP], [5, CACHED]);
  pace.observeReadAhead(MIB, 600);
  expect(pace.waited).toBe(8000);
});

describe.each([2, 16, 64])("on %i threads", (threads) => {
  /** Each thread makes a report in each round, and the main thread looks after every so many reports. */
  function paceAfter(rounds, timings, reportsAtOnce) {
    const board = new PaceBoard();
    const storage = { nextTimings: () => board.reports.shift(), setPace: () => {} };
    const pacer = new Pacer({ storage }, 0);
    pacer.start();
    for (let report = 1; report <= rounds * threads; report++) {
      board.report(Object.values({ ...NOTHING, ...timings(report) }));
      if (report % reportsAtOnce === 0) pacer.catchUp();
    }
    pacer.catchUp();
    return pacer.pace;
  }

  test("brief waits that come at once are still a solid-state disk's", () => {
    expect(paceAfter(500, () => BRIEF_WAITS, threads).isInOrder).toBe(false);
  });

  test("long waits put the reads in order, and round trips bring more readers", () => {
    const late = (report) => (report < 10 * threads ? CACHED : SPINNING_DISK);
    expect(paceAfter(20, late, threads).isInOrder).toBe(true);
    expect(paceAfter(2, () => ROUND_TRIP, threads).readers).toBe(32);
  });

  test("the same waits lead to the same decision, singly or several at once", async () => {
    const kinds = [
      CACHED,
      BRIEF_WAITS,
      SPINNING_DISK,
      ROUND_TRIP,
      { smallHits: 16 },
      { smallWait: 40 },
    ];
    await fc.assert(
      fc.property(fc.array(fc.constantFrom(...kinds), { minLength: 1, maxLength: 50 }), (cycle) => {
        const timings = (report) => cycle[report % cycle.length];
        expect(paceAfter(5, timings, 3 * threads)).toEqual(paceAfter(5, timings, 1));
      }),
      runs(30),
    );
  });
});
