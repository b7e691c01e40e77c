// Well-formed UTF-8, recognised at a character's last byte by looking back. No test depends on
// another's outcome, so invalid input costs the same as valid and needs no recovery.

import { inRange } from "../vector/blocks";
import { add, and, andNot, equal, less, read, splat } from "../vector/vector";

export function continues(bytes: v128): v128 {
  return less(bytes, splat(0xc0));
}

/**
 * Two lead bytes of each length allow only half of the second bytes. After `lowLead`, one below `split`
 * would be an overlong form. After `highLead`, one from `split` up would be a surrogate, or past U+10FFFF.
 */
function isForbiddenPair(lead: v128, second: v128, split: i32, lowLead: i32, highLead: i32): v128 {
  const toLowLead = and(less(second, splat(split)), splat(lowLead - highLead));
  return equal(lead, add(splat(highLead), toLowLead));
}

export function twoByteEnds(at: usize, offset: i32): v128 {
  return and(continues(read(at, offset)), inRange(read(at, offset - 1), 0xc2, 0xdf));
}

export function threeByteEnds(at: usize, offset: i32): v128 {
  const lead = read(at, offset - 2);
  const second = read(at, offset - 1);
  const tail = and(continues(read(at, offset)), continues(second));
  const forbidden = isForbiddenPair(lead, second, 0xa0, 0xe0, 0xed);
  return and(tail, andNot(inRange(lead, 0xe0, 0xef), forbidden));
}

export function fourByteEnds(at: usize, offset: i32): v128 {
  const lead = read(at, offset - 3);
  const second = read(at, offset - 2);
  const tail = and(continues(read(at, offset)), continues(read(at, offset - 1)));
  const forbidden = isForbiddenPair(lead, second, 0x90, 0xf0, 0xf4);
  return and(and(tail, continues(second)), andNot(inRange(lead, 0xf0, 0xf4), forbidden));
}

/** The code point of the well-formed, non-ASCII character whose last byte is at `last`. */
export function codePointEndingAt(last: usize): u32 {
  const bytes = bswap(load<u32>(last - 3));
  const twoBytes = (bytes & 0x3f) | ((bytes >> 2) & 0xfc0);
  if ((bytes & 0x4000) !== 0) return twoBytes;
  if ((bytes & 0x400000) !== 0) return twoBytes | ((bytes >> 4) & 0xf000);
  return twoBytes | ((bytes >> 4) & 0x3f000) | ((bytes >> 6) & 0x1c0000);
}
