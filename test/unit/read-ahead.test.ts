// A compressed file on storage that is slow at the first read of each byte, and quick after that.

import { execFileSync } from "node:child_process";
import { closeSync, openSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Engine } from "../../src/count/engine.ts";
import { Pacer } from "../../src/count/pacer.ts";
import { countRanges } from "../../src/count/ranges.ts";
import { nodeQueue } from "../../src/host/node/queue.ts";
import { NodeStorage } from "../../src/host/node/storage.ts";
import { INPUT_SIZE } from "../../src/kernel/protocol/limits.ts";
import * as Mode from "../../src/kernel/protocol/mode.ts";
import { defaultOptions } from "../../src/options/options.ts";
import { BINARY } from "../support/kernel.ts";
import { scratchDirectory } from "../support/scratch.ts";

const LINES = 1_000_000;
const PACKED = execFileSync("sh", ["-c", `seq ${LINES} | bgzip -l1`], { maxBuffer: 2 ** 24 });
const MODE = Mode.LINES | Mode.UNPACK;

function countOn({ hasWaited = true, hasCache = true, threadsAsked = 0 }) {
  const fd = openSync(join(scratchDirectory({ file: PACKED }), "file"), "r");
  const queue = nodeQueue(() => BINARY, "", new NodeStorage());
  const fetched = [];
  let cachedUpTo = 0;
  let rangesOfferedEarly = 0;
  const readAhead = (_fd, position, length) => {
    if (length > 1) fetched.push(position);
    const isCached = hasCache && position + length <= cachedUpTo;
    cachedUpTo = Math.max(cachedUpTo, position + length);
    return isCached ? 0 : 1000;
  };
  const add = (job) => {
    if (job.mode & Mode.RESUME && job.to > cachedUpTo) rangesOfferedEarly++;
    queue.add(job);
  };
  const host = {
    queue: { ...queue, add, share: () => {} },
    storage: { readAhead },
    threads: { limit: 2 },
  };
  const pacer = new Pacer(host, threadsAsked);
  if (hasWaited) pacer.pace.observeReadAhead(0, 1000);
  const settings = { mode: MODE, options: { ...defaultOptions(), threads: 2 } };
  const engine = new Engine(host, settings, pacer);
  const { lines } = countRanges(engine, fd, MODE, 0, PACKED.length);
  closeSync(fd);
  expect(lines).toBe(LINES);
  return { fetched, rangesOfferedEarly };
}

test("after a wait, a range is offered only behind one reader that goes in order", () => {
  const { fetched, rangesOfferedEarly } = countOn({});
  expect(fetched.length).toBeGreaterThan(4);
  expect(fetched).toEqual(fetched.map((_, index) => fetched[0] + index * INPUT_SIZE));
  expect(rangesOfferedEarly).toBe(0);
});

test.each([
  ["a file in memory", { hasWaited: false }, 0],
  ["a run with -j", { threadsAsked: 2 }, 0],
  ["a mount that bypasses the page cache", { hasCache: false }, 1],
])("%s is not read twice", (_name, conditions, reads) => {
  const { fetched, rangesOfferedEarly } = countOn(conditions);
  expect(fetched).toHaveLength(reads);
  expect(rangesOfferedEarly).toBeGreaterThan(0);
});
