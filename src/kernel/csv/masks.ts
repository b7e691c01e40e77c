// The steps that the fast path and the exact path share. A mask has one bit for each byte of a block, the
// first byte lowest.

import * as CsvState from "../protocol/csv-state";
import * as Quoting from "../protocol/quoting";
import { BLOCK, CR, is, LF, maskOf, runsFrom, SPACE } from "../vector/blocks";
import { and, lanes, or, read, topBits } from "../vector/vector";

export const QUOTE = 0x22;
export const BACKSLASH = 0x5c;

const EVEN_BITS: u64 = 0x5555555555555555;

export function hasQuotes(rule: i32): bool {
  return rule < Quoting.NONE;
}

export function hasEscapes(rule: i32): bool {
  return rule === Quoting.BACKSLASH || rule === Quoting.ESCAPED;
}

export function isInQuotes(state: i32): bool {
  return state === CsvState.QUOTED || state === CsvState.ESCAPING_IN_QUOTES;
}

export function isEscaping(state: i32): bool {
  return state === CsvState.ESCAPING || state === CsvState.ESCAPING_IN_QUOTES;
}

/** The usual states, from what the last byte was. */
export function stateAfter(
  isInside: bool,
  isEscape: bool,
  isLineEnd: bool,
  isFieldEnd: bool,
  isCloser: bool,
): i32 {
  if (isInside) return isEscape ? CsvState.ESCAPING_IN_QUOTES : CsvState.QUOTED;
  if (isEscape) return CsvState.ESCAPING;
  if (isLineEnd) return CsvState.LINE_START;
  if (isFieldEnd) return CsvState.FIELD_START;
  return isCloser ? CsvState.JUST_CLOSED : CsvState.IN_FIELD;
}

export function lineEndBytes(at: usize, rule: i32): u64 {
  let mask: u64 = 0;
  for (let lane = 0; lane < BLOCK; lane += lanes()) {
    const bytes = read(at, lane);
    const returns =
      rule === Quoting.ESCAPED ? and(is(bytes, CR), is(read(at, lane + 1), LF)) : is(bytes, CR);
    mask |= topBits(or(is(bytes, LF), returns)) << lane;
  }
  return mask;
}

/** Where a delimiter has its last byte. `delimiter` is its UTF-8 bytes, the last lowest. */
export function delimiterEnds(at: usize, delimiter: u32): u64 {
  let mask = maskOf(at, delimiter & 0xff);
  for (let back = 1; back < 4 && delimiter >> (8 * back) !== 0; back++) {
    mask &= maskOf(at - back, (delimiter >> (8 * back)) & 0xff);
  }
  return mask;
}

/** The first byte of a delimiter, which is the highest one that is not zero. */
export function leadByteOf(delimiter: u32): u32 {
  return delimiter >> (24 - (clz(delimiter) & 24));
}

/**
 * The backslashes that escape the next byte. In each run of them, those are the first, the third, the fifth
 * and so on.
 */
export function escapesAmong(runs: u64): u64 {
  const fromEven = runsFrom(runs & ~(runs << 1) & EVEN_BITS, runs);
  return (fromEven & EVEN_BITS) | (runs & ~fromEven & ~EVEN_BITS);
}

/** The bytes that a field starts after, given the line ends and delimiters. */
export function fieldEndsFor(at: usize, enders: u64, afterFieldEnd: u64, rule: i32): u64 {
  if (rule !== Quoting.SPACED) return enders;
  return enders | runsFrom((enders << 1) | afterFieldEnd, maskOf(at, SPACE));
}

/**
 * Finds the loose quotes: those that would open a quotation in the middle of a field, and so are only text.
 * `allInside` assumes that every quote opens or closes one. Dropping the first loose quote flips inside and
 * outside for all that follows it, so they are found one at a time.
 */
export function looseAmong(allQuotes: u64, allInside: u64, fieldStarts: u64): u64 {
  let quotes = allQuotes;
  let inside = allInside;
  while (true) {
    const misplaced = quotes & inside & ~(fieldStarts | (quotes << 1));
    if (misplaced === 0) return allQuotes ^ quotes;
    const first = misplaced & -misplaced;
    quotes ^= first;
    inside ^= -first;
  }
}
