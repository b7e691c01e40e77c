// A compressed file on storage that is always slow, and has no page cache.

import { execFileSync } from "node:child_process";
import { closeSync, openSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Pacer } from "../../src/count/pacer.ts";
import * as Mode from "../../src/kernel/protocol/mode.ts";
import { READ_AHEAD, READ_AHEAD_PER_THREAD } from "../../src/kernel/protocol/storage.ts";
import { countOpenFile, hostOnOneThread } from "../support/engine.ts";
import { scratchDirectory } from "../support/scratch.ts";

const LINES = 3_000_000;
const PACKED = execFileSync("sh", ["-c", `seq ${LINES} | bgzip -l0`], { maxBuffer: 2 ** 25 });

function countOn({ hasWaited = true, threadsAsked = 0, wait = 1000, failsFrom = Infinity }) {
  const fd = openSync(join(scratchDirectory({ file: PACKED }), "file"), "r");
  const plain = hostOnOneThread();
  const reads = [];
  const classes = [];
  const readAhead = (file, position, length, offset) => {
    if (position >= failsFrom) return { length: -5, wait };
    const read = plain.storage.readAhead(file, position, length, offset);
    reads.push([position, position + read.length]);
    return { ...read, wait };
  };
  const add = (job) => {
    classes.push(job.sizeClass);
    plain.queue.add(job);
  };
  const host = {
    ...plain,
    queue: { ...plain.queue, add },
    storage: { ...plain.storage, readAhead },
  };
  const pacer = new Pacer(host, threadsAsked);
  pacer.start();
  if (hasWaited) pacer.pace.observeReadAhead(0, 1000);
  const { lines, status } = countOpenFile(host, Mode.LINES | Mode.UNPACK, fd, pacer);
  closeSync(fd);
  expect([lines, status]).toEqual([LINES, 0]);
  return { reads, rangeClasses: new Set(classes.slice(1)) };
}

test("after a wait, one reader fetches a file for all its ranges, once and in order", () => {
  expect(PACKED.length).toBeGreaterThan(2 * READ_AHEAD_PER_THREAD);
  const { reads, rangeClasses } = countOn({});
  expect(reads.slice(1).map(([from]) => from)).toEqual(reads.slice(0, -1).map(([, to]) => to));
  expect(reads.at(-1)).toEqual([PACKED.length, PACKED.length]);
  expect(rangeClasses).toEqual(new Set([READ_AHEAD]));
});

test("if reading ahead fails, the ranges read the rest for themselves", () => {
  expect(countOn({ failsFrom: 5e6 }).reads.at(-1)[1]).toBeLessThan(6e6);
});

test.each([
  ["a file in memory", { hasWaited: false }],
  ["a run with -j", { threadsAsked: 2 }],
])("%s is not read ahead", (_name, conditions) => {
  const { reads, rangeClasses } = countOn(conditions);
  expect([reads, rangeClasses.has(READ_AHEAD)]).toEqual([[], false]);
});
