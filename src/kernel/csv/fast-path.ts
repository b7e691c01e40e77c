// The fast path: counts through the ordinary blocks of CSV, and keeps its state in registers. It stops at
// the first block that needs exact-path.ts and record-checks.ts: one with text after a closing quote, a
// comment, or a record that may be blank, may be several rows, or differs from the header.

import * as CsvState from "../protocol/csv-state";
import * as Outcome from "../protocol/outcome";
import * as Quoting from "../protocol/quoting";
import { BLOCK, inRange, is, maskOf, SPACE } from "../vector/blocks";
import { isZero, lanes, less, or, parities, read, splat, topBits } from "../vector/vector";
import { hasComments, prefixesAt } from "./comments";
import {
  BACKSLASH,
  delimiterEnds,
  escapesAmong,
  fieldEndsFor,
  hasEscapes,
  hasQuotes,
  isEscaping,
  isInQuotes,
  leadByteOf,
  lineEndBytes,
  looseAmong,
  QUOTE,
  stateAfter,
} from "./masks";
import { addToOutcome, outcomeField, setOutcome } from "./outcome";
import {
  awaitsLineEnd,
  comparesEach,
  headerFields,
  isJudging,
  recordPlainBlocks,
  unevenRecord,
  watchesLines,
} from "./record-checks";

/** Set if the fast path has seen a backslash while records are judged. The caller clears it. */
export let hasBackslash = false;

export function forgetBackslashes(): void {
  hasBackslash = false;
}

/**
 * Counts the delimiters of the line that runs up to the `before` bits of a block, by going back through the
 * blocks. `start` is where the fast path began; the outcome has the count from before that.
 */
function delimitersOfLine(start: usize, block: usize, before: u64, delimiter: u32, rule: i32): i64 {
  let found: u64 = 0;
  let part = before;
  for (let at = block; at >= start; at -= BLOCK) {
    const ends = lineEndBytes(at, rule) & part;
    const delimiters = delimiterEnds(at, delimiter) & part;
    if (ends !== 0) return found + popcnt(delimiters & ~(<u64>-1 >> clz(ends)));
    found += popcnt(delimiters);
    part = <u64>-1;
  }
  return found + outcomeField(Outcome.LINE_DELIMITERS);
}

/** Whether a line that ends at one of `inner` has the header's delimiters. */
function hasEvenLine(start: usize, at: usize, inner: u64, delimiter: u32, rule: i32): bool {
  for (let rest = inner; rest !== 0; rest &= rest - 1) {
    if (delimitersOfLine(start, at, (rest & -rest) - 1, delimiter, rule) + 1 === headerFields)
      return true;
  }
  return false;
}

/** Zero if there are no `ends`, or if the first has `due` delimiters before it in the block. */
function offsetOfFirst(ends: u64, delimiters: u64, due: u64): u64 {
  return select<u64>(popcnt(delimiters & (ends ^ (ends - 1))) ^ due, 0, ends !== 0);
}

/** Whether each record that ends in a block has the header's delimiters. The first still needs `due` of them. */
function areEven(ends: u64, delimiters: u64, due: u64): bool {
  const step = <u64>headerFields - 1;
  // Most blocks end two records at most, and taking that many without a branch spares a wrong guess.
  let rest = ends & (ends - 1);
  let next = due + step;
  let offsets = offsetOfFirst(ends, delimiters, due) | offsetOfFirst(rest, delimiters, next);
  for (rest &= rest - 1; rest !== 0; rest &= rest - 1) {
    next += step;
    offsets |= offsetOfFirst(rest, delimiters, next);
  }
  return offsets === 0;
}

function countUnder(
  start: usize,
  end: usize,
  delimiter: u32,
  rule: i32,
  skipsComments: bool,
  compares: bool,
): usize {
  const state = <i32>outcomeField(Outcome.STATE);
  // These five say what the byte before the block was. The first is all ones or all zeros, and the others
  // are one or zero, ready to be shifted in below a mask.
  let wasInside = isInQuotes(state) && hasQuotes(rule) ? <u64>-1 : 0;
  let afterBreak = <u64>(state === CsvState.LINE_START);
  let afterFieldEnd = <u64>(state === CsvState.LINE_START || state === CsvState.FIELD_START);
  let afterCloser = <u64>(state === CsvState.JUST_CLOSED && hasQuotes(rule));
  let afterEscape = <u64>(isEscaping(state) && hasEscapes(rule));
  const awaited = isJudging && awaitsLineEnd() ? <u64>-1 : 0;
  const judges = isJudging;
  let records: u64 = 0;
  let delimiterCount: u64 = 0;
  const watched = watchesLines ? <u64>-1 : 0;
  /** How many records had ended when one was last seen to have an uneven line. */
  let unevenAfter = outcomeField(Outcome.HAS_UNEVEN_LINE) - 1;
  const delimitersInHeader = <u64>headerFields - 1;
  /** What `delimiterCount` was, or would have been, at the start of the open record. */
  let recordStart = <u64>-outcomeField(Outcome.RECORD_DELIMITERS);
  let backslashesSeen = splat(0);
  let at = start;
  for (; at < end; at += BLOCK) {
    const endBytes = lineEndBytes(at, rule);
    const delimiterBytes = delimiterEnds(at, delimiter);
    const quoteBytes = hasQuotes(rule) ? maskOf(at, QUOTE) : 0;
    const backslashes = hasEscapes(rule) ? maskOf(at, BACKSLASH) & ~afterEscape : 0;
    if (delimiter > 0xff && (backslashes | afterEscape) !== 0) break;
    const escapes = escapesAmong(backslashes);
    let text = (escapes << 1) | afterEscape | escapes;
    const fieldEnds = fieldEndsFor(at, (endBytes | delimiterBytes) & ~text, afterFieldEnd, rule);
    let inside: u64 = 0;
    let closers: u64 = 0;
    if (hasQuotes(rule)) {
      const quotes = quoteBytes & ~text;
      inside = parities(quotes) ^ wasInside;
      const loose = looseAmong(quotes, inside, (fieldEnds << 1) | afterFieldEnd | afterCloser);
      if (loose !== 0) inside ^= parities(loose);
      closers = quotes & ~(inside | loose);
      const enders = delimiter > 0xff ? maskOf(at, leadByteOf(delimiter)) : delimiterBytes;
      if (((closers << 1) | afterCloser) & ~((quoteBytes | endBytes | enders) & ~backslashes))
        break;
      text |= inside;
    }
    const breaks = endBytes & ~text;
    const starts = (breaks << 1) | afterBreak;
    const ends = breaks & ~starts;
    if (skipsComments && prefixesAt(at, starts) !== 0) break;

    if (judges) {
      // Adding a record's first bit to this mask carries through every byte that might leave the record
      // blank. If the carry reaches the record's end, or leaves the block, the exact path must look.
      let mayBeBlank = quoteBytes | delimiterBytes | backslashes;
      for (let lane = 0; lane < BLOCK; lane += lanes()) {
        const bytes = read(at, lane);
        mayBeBlank |=
          topBits(delimiter > 0xff ? less(bytes, splat(SPACE + 1)) : inRange(bytes, 0, SPACE)) <<
          lane;
        backslashesSeen = or(backslashesSeen, is(bytes, BACKSLASH));
      }
      mayBeBlank &= ~breaks;
      const carried = mayBeBlank + starts;
      if (carried < mayBeBlank || ((carried & ends) | (endBytes & awaited)) !== 0) break;
      const delimiters = delimiterBytes & ~text;
      let nextStart = recordStart;
      if (compares) {
        if (areEven(ends, delimiters, delimitersInHeader - (delimiterCount - recordStart))) {
          nextStart += popcnt(ends) * delimitersInHeader;
        } else {
          if (unevenRecord === 0) break;
          nextStart = delimiterCount + popcnt(delimiters & (<u64>-1 >> clz(ends)));
        }
      }
      const inner = endBytes & text & watched;
      if (inner !== 0) {
        if (hasEvenLine(start, at, inner, delimiter, rule)) break;
        unevenAfter = records + popcnt(ends & (<u64>-1 >> clz(inner)));
      }
      recordStart = nextStart;
      delimiterCount += popcnt(delimiters);
    }
    records += popcnt(ends);
    wasInside = <u64>(<i64>inside >> 63);
    afterBreak = breaks >> 63;
    afterFieldEnd = fieldEnds >> 63;
    afterCloser = closers >> 63;
    afterEscape = escapes >> 63;
  }
  if (at === start) return at;
  setOutcome(
    Outcome.STATE,
    stateAfter(
      wasInside !== 0,
      afterEscape !== 0,
      afterBreak !== 0,
      afterFieldEnd !== 0,
      afterCloser !== 0,
    ),
  );
  addToOutcome(Outcome.RECORDS, records);
  if (compares) setOutcome(Outcome.RECORD_DELIMITERS, delimiterCount - recordStart);
  if (!isZero(backslashesSeen)) hasBackslash = true;
  const lineDelimiters = watchesLines
    ? delimitersOfLine(start, at - BLOCK, <u64>-1, delimiter, rule)
    : 0;
  if (judges)
    recordPlainBlocks(records > 0, delimiterCount, lineDelimiters, unevenAfter === records);
  return at;
}

/** Counts whole blocks that start before `end`, into the selected outcome. Returns where it stopped. */
export function countPlainBlocks(start: usize, end: usize, delimiter: u32, rule: i32): usize {
  const state = outcomeField(Outcome.STATE);
  if (state === CsvState.PADDED || state >= CsvState.IN_ESCAPED_CHARACTER) return start;
  if (isJudging && state !== CsvState.LINE_START && outcomeField(Outcome.IS_FILLED) === 0)
    return start;
  // The usual cases get loops of their own, without the tests and masks of the others.
  const byte = delimiter & 0xff;
  const isUsual = delimiter === byte && !hasComments;
  if (isUsual && comparesEach) {
    if (rule === Quoting.STANDARD)
      return inline.always(countUnder(start, end, byte, Quoting.STANDARD, false, true));
    return inline.always(countUnder(start, end, byte, rule, false, true));
  }
  if (isUsual) {
    if (rule === Quoting.STANDARD)
      return inline.always(countUnder(start, end, byte, Quoting.STANDARD, false, false));
    if (rule === Quoting.SPACED)
      return inline.always(countUnder(start, end, byte, Quoting.SPACED, false, false));
    if (rule === Quoting.BACKSLASH)
      return inline.always(countUnder(start, end, byte, Quoting.BACKSLASH, false, false));
    if (rule === Quoting.NONE)
      return inline.always(countUnder(start, end, byte, Quoting.NONE, false, false));
    return inline.always(countUnder(start, end, byte, Quoting.ESCAPED, false, false));
  }
  return countUnder(start, end, delimiter, rule, hasComments, comparesEach);
}
