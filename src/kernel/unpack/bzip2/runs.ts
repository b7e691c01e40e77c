// The last step of unpacking a block. After any four equal bytes, the next byte says how many more of them
// there are.

import { heapByte, readHeap } from "../../heap";
import * as Status from "../../protocol/status";
import { and, equal, lanes, splat, topBits, write } from "../../vector/vector";
import { OUTPUT_ROOM, UNPACKED } from "../layout";
import { setUnpacked } from "../output";
import { BLOCK_ENDED, IN_PROGRESS } from "../progress";

let position: u64 = 0;
let end: u64 = 0;

export function beginRuns(text: u64, length: u32): void {
  position = text;
  end = text + length;
}

/** Stops soon after `wanted` bytes. A step writes at most a vector, 259 bytes and a vector. */
export function expandRuns(wanted: usize): i32 {
  const limit = UNPACKED + min<usize>(wanted, OUTPUT_ROOM);
  let from = position;
  let to = UNPACKED;
  let status = IN_PROGRESS;
  while (from < end && to < limit) {
    const bytes = readHeap(from);
    const pairs = and(equal(bytes, readHeap(from + 1)), equal(bytes, readHeap(from + 2)));
    const starts = topBits(and(pairs, equal(bytes, readHeap(from + 3))));
    write(to, 0, bytes);
    if (starts === 0 && from + lanes() <= end) {
      from += lanes();
      to += lanes();
      continue;
    }
    const left = <usize>(end - from);
    const plain = min(starts === 0 ? left : <usize>ctz(starts), left);
    from += plain;
    to += plain;
    if (plain === left) break;
    // Stale bytes past the end may only seem to complete a run. But four equal bytes with no count after
    // them are a fault.
    const hasCount = left - plain > 4;
    if (left - plain === 4) status = Status.DAMAGED;
    const times: usize = hasCount ? 4 + heapByte(from + 4) : left - plain;
    const run = splat(heapByte(from));
    for (let done: usize = 0; done < times; done += lanes()) write(to + done, 0, run);
    from += 5;
    to += times;
  }
  position = from;
  setUnpacked(to - UNPACKED);
  return status === IN_PROGRESS && from >= end ? BLOCK_ENDED : status;
}
