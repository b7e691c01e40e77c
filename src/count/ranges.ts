// Counts one large file as ranges, on several threads.

import type { Job } from "../host/host.ts";
import { HEAD_SIZE, INPUT_SIZE, MAX_JOBS, MODE_RESUME, TO_END } from "../kernel/protocol.ts";
import { merge, type Tally } from "../kernel/tally.ts";
import type { Engine } from "./engine.ts";

/** Below this a file is one job. */
export const SPLIT_SIZE = 2 * 1024 * 1024;

const LARGEST_RANGE = 8 * 1024 * 1024;

/** Enough that no thread runs dry while the main one is busy with a range of its own. */
const RANGES_AHEAD_PER_THREAD = 8;

/** Whole reads, and so whole units of any encoding. They shrink, so that threads end together. */
function rangeSize(remaining: number, threads: number): number {
  const reads = Math.floor(remaining / (4 * threads * INPUT_SIZE));
  return Math.min(Math.max(reads, 1) * INPUT_SIZE, LARGEST_RANGE);
}

/** A range after the head, to be read as that settled. */
function range(fd: number, head: Tally, from: number, to: number): Job {
  return { path: "", fd, mode: head.mode | MODE_RESUME, delimiter: head.delimiter, from, to };
}

/** Extends `head` by the ranges that follow it, up to the first that comes up short. */
function withRanges(engine: Engine, fd: number, head: Tally, origin: number, size: number): Tally {
  const threads = engine.threadsFor(size - origin);
  const mostAhead = Math.min(MAX_JOBS, RANGES_AHEAD_PER_THREAD * threads);
  let total = head;
  let added = origin + head.bytes;
  let isWhole = true;
  while (true) {
    while (isWhole && engine.pending < mostAhead && added + INPUT_SIZE <= size) {
      const length = rangeSize(size - added, threads);
      engine.add(range(fd, head, added, added + length), length);
      added += length;
    }
    if (engine.pending === 0) return total;
    engine.share(size - added);
    const tally = engine.next();
    isWhole = isWhole && tally.bytes === rangeSize(size - origin - total.bytes, threads);
    if (isWhole) total = merge(total, tally);
  }
}

/**
 * Counts from `origin` to the end, which is expected at `size`. If the file turns out shorter, the
 * ranges from the first short one on are dropped, and the last job reads on from there: the result
 * is always that of one unbroken stretch.
 */
export function countRanges(
  engine: Engine,
  fd: number,
  mode: number,
  origin: number,
  size: number,
): Tally {
  engine.used("pread");
  // The head goes first, since it settles how the rest is read.
  const head = engine.run({
    path: "",
    fd,
    mode,
    delimiter: engine.delimiter,
    from: origin,
    to: origin + HEAD_SIZE,
  });
  if (head.isFinal || head.error !== 0) return head;
  const most = withRanges(engine, fd, head, origin, size);
  return merge(most, engine.run(range(fd, head, origin + most.bytes, TO_END)));
}
