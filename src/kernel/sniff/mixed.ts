// Finds plain ASCII inside a file that a byte-order mark says is UTF-16: a log that PowerShell began, and
// that another program added to. It feeds a note, never a count.

import * as Sign from "../protocol/sign";
import { addSign } from "../result";
import { BLOCK, bitsBefore, CR, inRange, is, LF, maskOf, SPACE, TAB } from "../vector/blocks";
import { lanes, or, read, topBits } from "../vector/vector";

const WATCHED: usize = 64 * 1024;
// In UTF-16, no real text has a stretch of ASCII bytes that is this long and has this many lines.
const LEAST_BYTES = 64;
const LEAST_LINES = 2;

let bytesToWatch: usize = 0;
// Of the stretch of ASCII that the bytes so far end in.
let stretchBytes: u64 = 0;
let stretchLines: u64 = 0;

export function stopWatchingForAscii(): void {
  bytesToWatch = 0;
}

/** Call it after a mark of this length has chosen UTF-16. */
export function startWatchingForAscii(markLength: usize): void {
  bytesToWatch = WATCHED - markLength;
  stretchBytes = stretchLines = 0;
}

function printableIn(at: usize): u64 {
  let mask: u64 = 0;
  for (let lane = 0; lane < BLOCK; lane += lanes()) {
    const bytes = read(at, lane);
    mask |=
      topBits(or(or(inRange(bytes, SPACE, 0x7e), inRange(bytes, TAB, LF)), is(bytes, CR))) << lane;
  }
  return mask;
}

export function watchForAscii(start: usize, end: usize): void {
  if (bytesToWatch > 0) scanForAscii(start, end);
}

/** A long enough stretch cannot lie wholly between two other bytes of one block, so only a block's edges matter. */
function scanForAscii(start: usize, end: usize): void {
  const limit = start + min(end - start, bytesToWatch);
  bytesToWatch -= limit - start;
  for (let at = start; at < limit; at += BLOCK) {
    const inText = bitsBefore(at, limit);
    const others = ~printableIn(at) & inText;
    const feeds = maskOf(at, LF);
    const beforeFirst = ~others & (others - 1) & inText;
    stretchBytes += popcnt(beforeFirst);
    stretchLines += popcnt(beforeFirst & feeds);
    if (stretchBytes >= <u64>LEAST_BYTES && stretchLines >= <u64>LEAST_LINES)
      addSign(Sign.ASCII_IN_UTF16);
    if (others === 0) continue;
    const afterLast = ~(<u64>-1 >> clz(others)) & inText;
    stretchBytes = popcnt(afterLast);
    stretchLines = popcnt(afterLast & feeds);
  }
}
