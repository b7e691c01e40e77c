// A compressed file on storage that is always slow, and has no page cache.

import { execFileSync } from "node:child_process";
import { closeSync, openSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Pacer } from "../../src/count/pacer.ts";
import * as Mode from "../../src/kernel/protocol/mode.ts";
import { countOpenFile, hostOnOneThread, slowDown } from "../support/engine.ts";
import { scratchDirectory } from "../support/scratch.ts";

const LINES = 3_000_000;
const PACKED = execFileSync("sh", ["-c", `seq ${LINES} | bgzip -l0`], { maxBuffer: 2 ** 25 });

function countOn({ isSlow = true, threadsAsked = 0, failsFrom = Infinity, hasMemory = true }) {
  const fd = openSync(join(scratchDirectory({ file: PACKED }), "file"), "r");
  const plain = hostOnOneThread();
  const reads = [];
  const carried = [];
  const read = (file, buffer, position) => {
    if (position >= failsFrom) return -5;
    const length = plain.files.read(file, buffer, position);
    reads.push([position, position + length]);
    return length;
  };
  const add = (job) => {
    carried.push(job.carried.length);
    plain.queue.add(job);
  };
  const host = {
    ...plain,
    files: { ...plain.files, read },
    queue: { ...plain.queue, add },
    storage: { ...plain.storage, canReadAhead: () => hasMemory },
  };
  const pacer = new Pacer(host, threadsAsked);
  if (isSlow) slowDown(pacer);
  const { lines, status } = countOpenFile(host, Mode.LINES | Mode.UNPACK, fd, pacer);
  closeSync(fd);
  expect([lines, status]).toEqual([LINES, 0]);
  return { reads, carried: carried.slice(1) };
}

test("after a wait, one reader fetches a file for all its ranges, once and in order", () => {
  const { reads, carried } = countOn({});
  expect(reads.slice(1).map(([from]) => from)).toEqual(reads.slice(0, -1).map(([, to]) => to));
  expect(reads.at(-1)[1]).toBe(PACKED.length);
  expect([carried.length > 8, carried.includes(0)]).toEqual([true, false]);
});

test("if reading ahead fails, the ranges read the rest for themselves", () => {
  expect(countOn({ failsFrom: 5e6 }).reads.at(-1)[1]).toBeLessThan(6e6);
});

test.each([
  ["a file in memory", { isSlow: false }],
  ["a run with -j", { threadsAsked: 2 }],
  ["a run that is short of memory", { hasMemory: false }],
])("%s is not read ahead", (_name, conditions) => {
  const { reads, carried } = countOn(conditions);
  expect([reads, new Set(carried)]).toEqual([[], new Set([0])]);
});
