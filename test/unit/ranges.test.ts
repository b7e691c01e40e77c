// A file that changes size at a chosen moment, which a real one cannot be made to do.

import {
  closeSync,
  ftruncateSync,
  openSync,
  readFileSync,
  writeFileSync,
  writeSync,
} from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Engine } from "../../src/count/engine.ts";
import { countRanges, RANGE_SIZE } from "../../src/count/ranges.ts";
import { nodeThreads } from "../../src/host/node/threads.ts";
import { HEAD_SIZE } from "../../src/kernel/protocol.ts";
import { countsOf, kernel, modeFor, tallyOf } from "../support/kernel.ts";
import { encode } from "../support/reference.ts";
import { scratchDirectory } from "../support/scratch.ts";

const SIZE = 4 * RANGE_SIZE;
const MODE = modeFor({ marks: true, logical: true });

/** Counts a file that `change` alters just before round number `round`; and what is then in it. */
function countWhileChanging(round, change) {
  const path = join(scratchDirectory(), "file");
  writeFileSync(path, Buffer.alloc(SIZE, encode("\ufeffone\t😀 three\r\n", "utf-16le")));
  const fd = openSync(path, "r+");
  const threads = nodeThreads(() => kernel, "");
  let rounds = 0;
  const start = (jobs) => {
    if (rounds++ === round) change(fd);
    threads.start(jobs, 1);
  };
  const engine = new Engine({ threads: { ...threads, start } }, MODE, 2, { advanced: () => {} });
  const counted = countsOf(countRanges(engine, fd, 0, SIZE));
  closeSync(fd);
  return [counted, countsOf(tallyOf(readFileSync(path), MODE))];
}

test.each([
  [0, 0],
  [0, 1001],
  [1, HEAD_SIZE],
  [1, HEAD_SIZE + RANGE_SIZE],
  [1, 2 * RANGE_SIZE + 1],
  [2, SIZE - 3],
])("cut before round %i to %i bytes, a file counts as what is left", (round, size) => {
  const [counted, expected] = countWhileChanging(round, (fd) => ftruncateSync(fd, size));
  expect(counted).toEqual(expected);
  expect(counted.bytes).toBe(size);
});

test.each([0, 1, 2])("grown before round %i, a file counts to its new end", (round) => {
  const more = Buffer.alloc(RANGE_SIZE, "m\0 \0");
  const [counted, expected] = countWhileChanging(round, (fd) =>
    writeSync(fd, more, 0, more.length, SIZE),
  );
  expect(counted).toEqual(expected);
  expect(counted.bytes).toBe(SIZE + RANGE_SIZE);
});
