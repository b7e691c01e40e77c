// Counts one large file as ranges, on several threads.

import type { Job } from "../host/host.ts";
import {
  CUT_OFF,
  HEAD_SIZE,
  INPUT_SIZE,
  MAX_JOBS,
  MODE_ENCODING,
  MODE_UNPACK,
  PACKING_MISALIGNED_BYTE,
  TO_END,
} from "../kernel/protocol.ts";
import { merge, type Tally, unpackedFrom } from "../kernel/tally.ts";
import { unitSize } from "../text/encodings.ts";
import { item } from "../text/item.ts";
import type { Engine } from "./engine.ts";

const LARGEST_RANGE = 8 * 1024 * 1024;

/** Enough that no thread runs dry while the main one is busy with a range of its own. */
const RANGES_AHEAD_PER_THREAD = 8;

/** Whole reads, and so whole units of any encoding. They shrink, so that threads end together. */
function rangeSize(remaining: number, threads: number): number {
  const reads = Math.floor(remaining / (4 * threads * INPUT_SIZE));
  return Math.min(Math.max(reads, 1) * INPUT_SIZE, LARGEST_RANGE);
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
      engine.add(engine.rangeFor(fd, head, added, added + length), length);
      added += length;
    }
    if (engine.pending === 0) return total;
    engine.share(size - added);
    const tally = engine.next();
    isWhole = isWhole && tally.bytes === rangeSize(size - origin - total.bytes, threads);
    if (isWhole) total = merge(total, tally);
  }
}

/** A range of compressed members, whose content starts with so many bytes of a unit. */
function memberRange(
  engine: Engine,
  fd: number,
  head: Tally,
  misalignment: number,
  from: number,
  to: number,
): Job {
  const job = engine.rangeFor(fd, head, from, to);
  job.mode |= MODE_UNPACK;
  job.packing = unpackedFrom(head.signs) + misalignment * PACKING_MISALIGNED_BYTE;
  return job;
}

/** How much of the content after `total` is the rest of a unit. */
function misalignmentAfter(total: Tally): number {
  const unit = unitSize(total.mode & MODE_ENCODING);
  return (unit - (total.bytes % unit)) % unit;
}

/**
 * Extends `head` by the compressed members after it. Each range takes what looks like a seam for its
 * start, and that to be at a whole unit. One that was wrong is done again from where the last ended.
 */
function withMembers(engine: Engine, fd: number, head: Tally, origin: number, size: number): Tally {
  const threads = engine.threadsFor(size - origin);
  const mostAhead = Math.min(MAX_JOBS, RANGES_AHEAD_PER_THREAD * threads);
  /** Of the ranges that are not merged yet: where each ends, and the tallies taken out of turn. */
  const ends: number[] = [];
  const early: Tally[] = [];
  let total = head;
  let added = origin + head.stored;
  while (!total.isFinal) {
    const seam = origin + total.stored;
    added = Math.max(added, seam);
    while (ends.length < mostAhead && added < size) {
      const end = added + rangeSize(size - added, threads);
      engine.add(memberRange(engine, fd, head, 0, added, end), end - added);
      ends.push(end);
      added = end;
    }
    engine.share(size - added);
    const end = ends.shift() ?? TO_END;
    let tally = total;
    if (end !== TO_END) tally = early.length > 0 ? item(early.splice(0, 1), 0) : engine.next();
    if (end !== TO_END && end <= seam) continue;
    const misalignment = misalignmentAfter(total);
    if (end === TO_END || tally.firstSeam !== seam || misalignment !== 0) {
      while (engine.pending > 0) early.push(engine.next());
      tally = engine.run(memberRange(engine, fd, head, misalignment, seam, end));
    }
    if (tally.firstSeam === seam) {
      total = merge(total, tally);
    } else {
      // The seam that was there has gone, so the file has changed or cannot be read.
      total.isFinal = true;
      total.error = tally.error || CUT_OFF;
    }
  }
  while (engine.pending > 0) engine.next();
  return total;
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
  const head = engine.run(engine.jobFor("", fd, mode, origin, origin + HEAD_SIZE));
  if (head.isFinal || head.error !== 0) return head;
  if (unpackedFrom(head.signs) !== 0) return withMembers(engine, fd, head, origin, size);
  const most = withRanges(engine, fd, head, origin, size);
  return merge(most, engine.run(engine.rangeFor(fd, head, origin + most.bytes, TO_END)));
}
