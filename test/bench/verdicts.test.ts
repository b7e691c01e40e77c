// The harness's verdicts, on recorded and generated times.

import { expect, test } from "vitest";
import { allowance, findBudget } from "./budgets.ts";
import { decide, judge, LOOKS } from "./judge.ts";
import { medianInterval } from "./statistics.ts";
import { seededRandom } from "./text.ts";

const BOOK = "600 KB book";
const TEN = "ten files, 5.5 MB";
const passes = (input, wcOnEmpty, wc, median) =>
  median <= allowance(findBudget(undefined, "native", [input]), input, wcOnEmpty, wc);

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

test("the manual's worked example comes to its limit", () => {
  expect(allowance(findBudget(undefined, "native", [BOOK]), BOOK, 1, 5)).toBeCloseTo(2.55);
  expect(allowance(findBudget(undefined, "pkg", ["1 KB"]), "1 KB", 24, 44)).toBeCloseTo(30);
});

test("a budget without a start is a plain ratio", () => {
  const allowed = allowance({ against: "wc", limits: { [BOOK]: 0.35 } }, BOOK, Number.NaN, 8);
  expect(judge(Array(8).fill({ time: 4, reference: 8, allowed }), 1)).toMatchObject({
    verdict: "over",
    ratio: expect.closeTo(0.5),
    limit: 0.35,
  });
});

// Seven turns all fall on one side of their median once in 64 times, and eight once in 128.
test.each([
  [1, "undecided", "undecided"],
  [7, "undecided", "undecided"],
  [8, "ok", "over"],
])("with %i turns, a quick command is %s and a slow one %s", (count, ...verdicts) => {
  const verdictOn = (time) => judge(Array(count).fill({ time, reference: 1, allowed: 1 }), 1);
  expect([verdictOn(0.1).verdict, verdictOn(10).verdict]).toEqual(verdicts);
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

/**
 * Gives the time of each run in turn, from its true one. The machine's speed drifts by up to 4% a run, within
 * a factor of two; a run jitters by a tenth; and one in ten is held up for as long again, or longer.
 */
function noisyMachine(seed) {
  const random = seededRandom(seed);
  const uniform = () => random(10_000) / 10_000;
  let slowness = 1.5;
  return (milliseconds) => {
    slowness = Math.min(Math.max(slowness * (0.96 + 0.08 * uniform()), 1), 2);
    const delay = random(10) === 0 ? 1 + 4 * uniform() : 0;
    return milliseconds * slowness * (0.9 + 0.2 * uniform() + delay);
  };
}

const PKG = findBudget(undefined, "pkg", ["1 KB"]);

/** Each makes a turn in which the subject truly takes `share` of what it is allowed. */
const KINDS = {
  budget: (run, share) => {
    const [time, node, sample] = [run(30 * share), run(24), run(44)];
    return { time, reference: node, allowed: allowance(PKG, "1 KB", node, sample) };
  },
  baseline: (run, share) => {
    const [time, reference] = [run(1.05 * share), run(1)];
    return { time, reference, allowed: 1.05 * reference };
  },
};

function trials(count, kind, share, exactRounds) {
  const run = noisyMachine(5);
  return Array.from({ length: count }, () => {
    const check = { turns: [] };
    const verdicts = decide([check], exactRounds, 10, () => {
      for (let turn = 0; turn < 10; turn++) check.turns.push(KINDS[kind](run, share));
    });
    return { ...verdicts.get(check), rounds: check.turns.length / 10 };
  });
}

const rateOf = (wanted, all) => all.filter(({ verdict }) => verdict === wanted).length / all.length;

test.each([
  ["budget", 0.95],
  ["baseline", 1 / 1.05],
])("with drift and outliers, an unchanged program never fails its %s", (kind, share) => {
  expect(rateOf("over", trials(200, kind, share))).toBe(0);
});

test.each([
  ["budget", 1.25],
  ["baseline", 1.15 / 1.05],
])("with drift and outliers, one that is truly past its %s fails 19 times in 20", (kind, share) => {
  expect(rateOf("over", trials(200, kind, share))).toBeGreaterThanOrEqual(0.95);
});

test.each(Object.keys(KINDS))(
  "a program right at its %s is measured to the bound, and all the looks fail it under 1% of the time",
  (kind) => {
    const all = trials(1500, kind, 1);
    const open = all.filter(({ verdict }) => verdict === "undecided");
    expect(rateOf("over", all)).toBeLessThan(0.01);
    expect(new Set(open.map(({ rounds }) => rounds))).toEqual(new Set([LOOKS.at(-1)]));
    expect(open.filter(({ low, limit, high }) => low > limit || high < limit)).toEqual([]);
  },
);

test("a clear check stops at the first look, and a given number of rounds is exact", () => {
  const roundsOf = (all) => [...new Set(all.map(({ rounds }) => rounds))];
  expect(roundsOf(trials(20, "baseline", 0.3))).toEqual([LOOKS[0]]);
  expect(roundsOf([...trials(20, "baseline", 1, 13), ...trials(5, "budget", 3, 13)])).toEqual([13]);
});

test("noise in the references alone widens the interval", () => {
  const run = noisyMachine(3);
  const turns = Array.from({ length: 100 }, () => ({ ...KINDS.budget(run, 1), time: 45 }));
  const { low, high } = judge(turns, 10);
  expect(high / low).toBeGreaterThan(1.1);
});
