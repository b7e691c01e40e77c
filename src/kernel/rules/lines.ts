// Counts line ends.

import * as Sign from "../protocol/sign";
import { addSign } from "../result";
import {
  BLOCK,
  bitsBefore,
  CR,
  counterLimit,
  GROUP,
  is,
  LF,
  maskOf,
  withMatches,
} from "../vector/blocks";
import { add, andNot, isZero, lanes, or, read, splat, subtract, sum } from "../vector/vector";

export function isLineEnd(byte: i32): bool {
  return byte === LF || byte === CR;
}

/** How often `byte`, which is not zero, occurs. */
export function countByte(start: usize, end: usize, byte: i32): i64 {
  let total: i64 = 0;
  for (let at = start; at < end; ) {
    // Two sets of counters are kept, so that an addition seldom waits for the one before.
    let front = splat(0);
    let back = splat(0);
    for (const limit = counterLimit(at, end); at < limit; at += GROUP) {
      front = withMatches(withMatches(front, at, 0, byte), at, BLOCK, byte);
      back = withMatches(withMatches(back, at, 2 * BLOCK, byte), at, 3 * BLOCK, byte);
    }
    total += sum(add(front, back));
  }
  return total;
}

function matchesInGroup(at: usize, byte: i32): v128 {
  const front = withMatches(withMatches(splat(0), at, 0, byte), at, BLOCK, byte);
  return withMatches(withMatches(front, at, 2 * BLOCK, byte), at, 3 * BLOCK, byte);
}

/** As `countByte` for LF, and it adds Sign.NUL if there is one. Loading the text takes longer than either test. */
export function countLinesAndFindNul(start: usize, end: usize): i64 {
  let total: i64 = 0;
  let nuls = splat(0);
  const lastGroup = end - ((end - start) % GROUP);
  for (let at = start; at < lastGroup; ) {
    let feeds = splat(0);
    for (const limit = counterLimit(at, lastGroup); at < limit; at += GROUP) {
      feeds = add(feeds, matchesInGroup(at, LF));
      nuls = or(nuls, matchesInGroup(at, 0));
    }
    total += sum(feeds);
  }
  // The zeros after the text are not its own.
  let lastNuls: u64 = 0;
  for (let at = lastGroup; at < end; at += BLOCK) lastNuls |= maskOf(at, 0) & bitsBefore(at, end);
  if (lastNuls !== 0 || !isZero(nuls)) addSign(Sign.NUL);
  return total + countByte(lastGroup, end, LF);
}

/** Line ends of any style. CRLF is counted at its CR, so nothing needs the byte that follows. */
export function countLogicalLineEnds(start: usize, end: usize): i64 {
  let total: i64 = 0;
  for (let at = start; at < end; ) {
    let counters = splat(0);
    for (const limit = counterLimit(at, end); at < limit; at += lanes()) {
      const bytes = read(at, 0);
      const bareFeeds = andNot(is(bytes, LF), is(read(at, -1), CR));
      counters = subtract(counters, or(is(bytes, CR), bareFeeds));
    }
    total += sum(counters);
  }
  return total;
}

/**
 * Counts the CRs that no LF follows. Each is counted at the byte after it, so one that ends the text is
 * left to the next chunk.
 */
export function countLoneReturns(start: usize, end: usize): i64 {
  let total: i64 = 0;
  for (let at = start; at < end; ) {
    let counters = splat(0);
    for (const limit = counterLimit(at, end); at < limit; at += lanes()) {
      counters = subtract(counters, andNot(is(read(at, -1), CR), is(read(at, 0), LF)));
    }
    total += sum(counters);
  }
  // The last vector may have run into the zeros after the text, and taken a final CR for a lone one.
  const ranPastEnd = (end - start) % lanes() !== 0;
  return ranPastEnd && load<u8>(end - 1) === CR ? total - 1 : total;
}
