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
import { HEAD_SIZE } from "../../src/kernel/protocol/limits.ts";
import { countOpenFile, hostOnOneThread } from "../support/engine.ts";
import { countsOf, modeFor, tallyOf } from "../support/kernel.ts";
import { encode } from "../support/reference.ts";
import { scratchDirectory } from "../support/scratch.ts";

const RANGE_SIZE = 2 ** 20;
const SIZE = 4 * RANGE_SIZE;
const MODE = modeFor({ marks: true, logical: true });

/** Counts a file that `change` alters once `read` bytes of it have been read; and what is then in it. */
function countWhileChanging(read, change) {
  const path = join(scratchDirectory(), "file");
  writeFileSync(path, Buffer.alloc(SIZE, encode("\ufeffone\t😀 three\r\n", "utf-16le")));
  const fd = openSync(path, "r+");
  const host = hostOnOneThread();
  const { queue } = host;
  let hasChanged = false;
  const work = () => {
    if (!hasChanged && queue.bytesRead() >= read) {
      change(fd);
      hasChanged = true;
    }
    return queue.work();
  };
  const counted = countsOf(countOpenFile({ ...host, queue: { ...queue, work } }, MODE, fd));
  closeSync(fd);
  return [counted, countsOf(tallyOf(readFileSync(path), MODE))];
}

test.each([
  [0, 0],
  [0, 1001],
  [HEAD_SIZE, HEAD_SIZE],
  [HEAD_SIZE, HEAD_SIZE + RANGE_SIZE],
  [HEAD_SIZE, 2 * RANGE_SIZE + 1],
  [3 * RANGE_SIZE, SIZE - 3],
])("cut after %i bytes to %i bytes, a file counts as what is left", (read, size) => {
  const [counted, expected] = countWhileChanging(read, (fd) => ftruncateSync(fd, size));
  expect(counted).toEqual(expected);
  expect(counted.bytes).toBe(size);
});

test.each([0, HEAD_SIZE, SIZE])("grown after %i bytes, a file counts to its new end", (read) => {
  const more = Buffer.alloc(RANGE_SIZE, "m\0 \0");
  const [counted, expected] = countWhileChanging(read, (fd) =>
    writeSync(fd, more, 0, more.length, SIZE),
  );
  expect(counted).toEqual(expected);
  expect(counted.bytes).toBe(SIZE + RANGE_SIZE);
});
