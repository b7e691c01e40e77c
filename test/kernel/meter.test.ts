// What the kernel takes for a stall, on a clock that the test moves. Times are in microseconds.

import { describe, expect, test } from "vitest";
import { INPUT_SIZE } from "../../src/kernel/protocol/limits.ts";
import * as Mode from "../../src/kernel/protocol/mode.ts";
import { TO_END } from "../../src/kernel/protocol/position.ts";
import * as Step from "../../src/kernel/protocol/step.ts";
import { LARGE_FILE, SMALL_FILE } from "../../src/kernel/protocol/storage.ts";
import { kernelOn } from "../support/stand-in-host.ts";

const SMALL_JOB = { MODE: Mode.LINES, TO: TO_END, SIZE_CLASS: SMALL_FILE };

function threadThat(tellsSleeps) {
  let [now, busy, sleeps, next] = [1, 0, 0, undefined];
  const waits = [];
  const readSizes = [];
  const spend = ({ asleep = 0, preempted = 0 }) => {
    now += 5 + asleep + preempted;
    busy += 5;
    if (asleep > 0) sleeps++;
  };
  const kernel = kernelOn({
    clock: () => now,
    timesSlept: () => (tellsSleeps ? sleeps : 0),
    processorTime: () => (tellsSleeps ? busy : 0),
    tellsSleeps: () => tellsSleeps,
    report: (_hits, smallWait, largeWait) => waits.push(smallWait + largeWait),
    readInput: (_address, length, position) => {
      if (position > 0) return 0;
      readSizes.push(length);
      spend(next);
      return 1;
    },
  });
  return {
    ...kernel,
    waits,
    readSizes,
    spend,
    /** Counts a small file for each call, whose read takes as that says. */
    read: (...calls) => {
      for (next of calls.flat()) kernel.run(SMALL_JOB);
    },
  };
}

const quick = (count) => Array(count).fill({});

describe("where sleeps can be told", () => {
  test("a first read that sleeps is a stall, and later ones ask for all that they can", () => {
    const thread = threadThat(true);
    thread.read({ asleep: 2000 }, {});
    expect([thread.waits, thread.readSizes]).toEqual([[2000], [32 * 1024, INPUT_SIZE]]);
  });

  test("a read that is preempted is none, however long", () => {
    const thread = threadThat(true);
    thread.read(Array(40).fill({ preempted: 50_000 }));
    expect(thread.waits).toEqual([]);
  });

  test("the thread's own sleeps are not storage's, though each comes before a slow read", () => {
    const thread = threadThat(true);
    for (const gap of [0, 1, 15, 16, 17, 100, 0, 0, 100]) {
      thread.read(quick(gap));
      thread.spend({ asleep: 9000 });
      thread.read({ preempted: 4000 });
    }
    expect(thread.waits).toEqual([]);
  });

  test("stalls that begin late are all reported, one to a report", () => {
    const thread = threadThat(true);
    thread.read(quick(100), { asleep: 2000 }, { asleep: 3000 }, quick(3), { asleep: 4000 });
    expect(thread.waits).toEqual([2000, 3000, 4000]);
  });
});

describe("where they cannot", () => {
  test("one slow call is not enough, even if it happens again much later", () => {
    const thread = threadThat(false);
    thread.read({ preempted: 9000 }, quick(20), { preempted: 9000 }, quick(20));
    expect(thread.waits).toEqual([]);
  });

  test("two are", () => {
    const thread = threadThat(false);
    thread.read(quick(50), { asleep: 2000 }, {}, { asleep: 3000 });
    expect(thread.waits).toEqual([2005, 3005]);
  });

  test.each([
    [32, 0],
    [1, 5],
  ])("a millisecond for each of five batches of %i names is %i stalls", (calls, stalls) => {
    const thread = threadThat(false);
    for (let batch = 0; batch < 5; batch++) {
      thread.exports.startCalls();
      thread.spend({ preempted: 1000 });
      thread.exports.endCalls(calls);
    }
    expect(thread.waits).toHaveLength(stalls);
  });
});

test.each([
  ["waits for its turn", false, Step.HELD_UP],
  ["is declined by an extra thread", true, Step.DECLINED],
])("a large file %s before it is opened", (_name, isExtra, outcome) => {
  let opens = 0;
  const { start, exports } = kernelOn({ openInput: () => opens++, takeTurn: () => false });
  start({ ...SMALL_JOB, SIZE_CLASS: LARGE_FILE }, isExtra);
  expect([exports.step(), opens]).toEqual([outcome, 0]);
});
