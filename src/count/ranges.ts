// Counts one large file as ranges, on several threads.

import type { Job } from "../host/host.ts";
import {
  CONTEXT_SIZE,
  HEAD_SIZE,
  MODE_ANY_MARK,
  MODE_ENCODING,
  MODE_SNIFF,
} from "../kernel/protocol.ts";
import { emptyTally, merge, type Tally } from "../kernel/tally.ts";
import type { Engine } from "./engine.ts";
import { Pace } from "./pace.ts";

/** A multiple of every encoding's unit. Small, so that threads finish a round close together. */
export const RANGE_SIZE = 1024 * 1024;

/** Below this a file is one job. */
export const SPLIT_SIZE = 2 * RANGE_SIZE;

/** Keeps a round short even when a cached part of the file gives way to a cold one. */
const RANGES_PER_THREAD = 128;

function range(fd: number, mode: number, from: number, length: number): Job {
  return { path: "", fd, mode, from, to: from + length, context: CONTEXT_SIZE, isLast: false };
}

function runAlone(engine: Engine, job: Job): Tally {
  const tally = engine.run([job], 0)[0] ?? emptyTally();
  engine.watcher.advanced(tally.bytes);
  return tally;
}

/**
 * Counts from `origin` to the end, which is expected at `size`. If the file turns out shorter, the
 * ranges from the first short one on are dropped, and the last job reads on from there: the result
 * is always that of one unbroken stretch.
 */
export function countRanges(engine: Engine, fd: number, origin: number, size: number): Tally {
  engine.used("pread");
  // The head goes first, since its byte-order mark decides how the rest is read.
  const head = range(fd, engine.mode, origin, HEAD_SIZE);
  head.context = 0;
  let total = runAlone(engine, head);
  if (total.bytes < HEAD_SIZE) {
    head.isLast = true;
    return runAlone(engine, head);
  }

  const mode = (engine.mode & ~(MODE_ENCODING | MODE_ANY_MARK | MODE_SNIFF)) | total.encoding;
  const pace = new Pace();
  let isWhole = true;
  while (isWhole && origin + total.bytes + RANGE_SIZE <= size) {
    const start = origin + total.bytes;
    const remaining = Math.floor((size - start) / RANGE_SIZE);
    const most = RANGES_PER_THREAD * engine.threadsFor(size - start);
    const count = Math.min(remaining, pace.jobs, most);
    const jobs: Job[] = [];
    for (let index = 0; index < count; index++) {
      jobs.push(range(fd, mode, start + index * RANGE_SIZE, RANGE_SIZE));
    }
    const startedAt = Date.now();
    for (const tally of engine.run(jobs, size - start)) {
      isWhole = isWhole && tally.bytes === RANGE_SIZE;
      if (isWhole) total = merge(total, tally);
    }
    pace.adjust(jobs.length, startedAt);
    engine.watcher.advanced(origin + total.bytes - start);
  }

  const tail = range(fd, mode, origin + total.bytes, size - origin - total.bytes);
  tail.isLast = true;
  return merge(total, runAlone(engine, tail));
}
