// The prefixes that start a comment.

import { LONGEST_PREFIX, MOST_PREFIXES } from "../protocol/limits";
import * as Mode from "../protocol/mode";
import { readPrefixes } from "../system";
import { maskOf } from "../vector/blocks";

const PREFIXES = memory.data(MOST_PREFIXES * LONGEST_PREFIX, 8);

export let hasComments = false;
let prefixesEnd = PREFIXES;

export function beginComments(mode: i32): void {
  hasComments = (mode & Mode.COMMENTS) !== 0;
  if (!hasComments) return;
  readPrefixes(PREFIXES);
  prefixesEnd = PREFIXES;
  while (prefixesEnd < PREFIXES + MOST_PREFIXES * LONGEST_PREFIX && load<u8>(prefixesEnd) !== 0) {
    prefixesEnd += LONGEST_PREFIX;
  }
}

/** Those of these places in a block at which a prefix starts. It looks up to seven bytes past the block. */
export function prefixesAt(at: usize, places: u64): u64 {
  let found: u64 = 0;
  for (let slot = prefixesEnd; slot > PREFIXES; ) {
    slot -= LONGEST_PREFIX;
    let matches = places;
    let next = at;
    for (let rest = load<u64>(slot); rest !== 0; rest >>= 8)
      matches &= maskOf(next++, <i32>rest & 0xff);
    found |= matches;
  }
  return found;
}

export function isComment(at: usize): bool {
  return hasComments && prefixesAt(at, 1) !== 0;
}
