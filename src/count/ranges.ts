// Counts one large file on several threads: first its head alone, and then the rest as ranges.

import { HEAD_SIZE, INPUT_SIZE } from "../kernel/protocol/limits.ts";
import { TO_END } from "../kernel/protocol/position.ts";
import { merge, type Tally } from "../kernel/tally.ts";
import { type Engine, JobList } from "./engine.ts";
import { Members } from "./members.ts";
import { mostAhead, rangeSize } from "./range-sizes.ts";

/** Extends `head` by the ranges that follow it, up to the first that comes up short. */
function withRanges(engine: Engine, fd: number, head: Tally, origin: number, size: number): Tally {
  const threads = engine.threadsFor(size - origin);
  const list = new JobList();
  let total = head;
  let added = origin + head.bytes;
  let isWhole = true;
  while (true) {
    while (isWhole && list.pending < mostAhead(threads) && added + INPUT_SIZE <= size) {
      const length = rangeSize(size - added, 4 * threads);
      engine.add(list, engine.rangeFor(fd, head, added, added + length), length);
      added += length;
    }
    if (list.pending === 0) return total;
    engine.share(size - added);
    const tally = engine.next(list);
    isWhole = isWhole && tally.bytes === rangeSize(size - origin - total.bytes, 4 * threads);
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
  engine.recordMethod("pread");
  // The head goes first, since it settles how the rest is read.
  const head = engine.runAlone(engine.jobFor("", fd, mode, origin, origin + HEAD_SIZE));
  if (head.isFinal || head.error !== 0) return head;
  if (head.unpackedFormat !== 0) return new Members(engine, fd, mode, head, origin, size).count();
  const most = withRanges(engine, fd, head, origin, size);
  return merge(most, engine.runAlone(engine.rangeFor(fd, head, origin + most.bytes, TO_END)));
}
