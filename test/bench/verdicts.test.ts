// The harness's verdicts, on recorded and generated times.

import { expect, test } from "vitest";
import { compare } from "./baseline.ts";
import { findBudget, judge } from "./budgets.ts";
import { medianInterval } from "./statistics.ts";
import { seededRandom } from "./text.ts";

const BOOK = "600 KB book";
const TEN = "ten files, 5.5 MB";
const passes = (input, wcOnEmpty, wc, median) =>
  judge(findBudget(undefined, "native", [input]), input, median, { wc, wcOnEmpty }).isMet;

// Measured milliseconds: wc on an empty file, wc on the input, and a native build on it.
const MACHINES = [
  ["quick to start, wc 9.1", BOOK, 0.78, 3.89, 0.52],
  ["quick to start, wc 9.1", TEN, 0.78, 28.77, 1.01],
  ["slow to start, wc 9.1", BOOK, 3.21, 5.83, 2.78],
  ["slow to start, wc 9.11", BOOK, 2.9, 6.2, 3.0],
];

test.each(MACHINES)(
  "%s, %s: count passes, and wc's own speed fails",
  (_name, input, empty, wc, ours) => {
    expect(passes(input, empty, wc, ours)).toBe(true);
    expect(passes(input, empty, empty + (wc - empty) / 2, ours)).toBe(true);
    expect(passes(input, empty, wc, wc)).toBe(false);
  },
);

// The first row is this build's share at its worst. The others scale it to machines on which Node starts more slowly: one whose
// processor is slower throughout, and one where only starting a process is.
test.each([
  [14.8, 7.7, 1.3],
  [25, 13, 2.2],
  [66, 34, 5.8],
  [66, 13, 2.2],
])(
  "where Node starts in %d ms and its sample takes %d more, the pkg build may take %d more, and not twice that",
  (node, sample, share) => {
    const budget = findBudget(undefined, "pkg", ["1 KB"]);
    const isMet = (extra) =>
      judge(budget, "1 KB", node + extra, { node, nodeOnSample: node + sample }).isMet;
    expect([isMet(share), isMet(2 * share)]).toEqual([true, false]);
  },
);

test("a budget without a start is a plain ratio", () => {
  const budget = { against: "wc", limits: { [BOOK]: 0.35 } };
  const verdict = judge(budget, BOOK, 2.78, { wc: 5.83, wcOnEmpty: Number.NaN });
  expect(verdict).toEqual({ against: "wc", ratio: 2.78 / 5.83, limit: 0.35, isMet: false });
});

// The ranks are those of the sign test's table.
test.each([
  [20, 0.99, 4, 17, 0.9974],
  [20, 0.95, 6, 15, 0.9586],
  [100, 0.95, 40, 61, 0.9648],
  [5, 0.99, 1, 5, 0.9375],
])(
  "of %i values at %d, the median is between ranks %i and %i",
  (count, wanted, low, high, confidence) => {
    const ranks = Array.from({ length: count }, (_, index) => count - index);
    expect(medianInterval(ranks, wanted)).toEqual({
      low,
      high,
      confidence: expect.closeTo(confidence, 4),
    });
  },
);

test.each([
  [1, 0],
  [1.3, 200],
])("in heavy noise, %d times as slow is called slower in %i of 200 trials", (factor, expected) => {
  const random = seededRandom(5);
  const alarms = Array.from({ length: 200 }, () => {
    const moods = Array.from({ length: 20 }, () => 1 + random(100) / 100);
    const noisy = (scale) =>
      moods.flatMap((mood) =>
        Array.from(
          { length: 10 },
          () => scale * mood * (1 + random(30) / 100) + (random(10) ? 0 : 9),
        ),
      );
    return compare(noisy(factor), noisy(1), 10, 1.05).isSlower;
  });
  expect(alarms.filter(Boolean)).toHaveLength(expected);
});
