// The exact path: reads one block of CSV from a known state, under any rule for quotes, as Python's
// csv.reader does.

import * as CsvState from "../protocol/csv-state";
import * as Quoting from "../protocol/quoting";
import { continues } from "../rules/utf8";
import { BLOCK, bitsBefore, maskOf, runsFrom, SPACE, whiteSpaceIn } from "../vector/blocks";
import { lanes, parities, read, topBits } from "../vector/vector";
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

// What the last block held, as masks with one bit for each byte. They are globals because this is a hot
// loop, and a function can return only one value.
export let recordEnds: u64 = 0;
/** Line ends that are quoted or escaped. */
export let innerLineEnds: u64 = 0;
/** The delimiters, each marked at its last byte; and then only those that are neither quoted nor escaped. */
export let allDelimiters: u64 = 0;
export let fieldDelimiters: u64 = 0;
/** Text after a closing quote. */
export let strayText: u64 = 0;
/** Quotes in the middle of a field, which are text. */
export let looseQuotes: u64 = 0;
/** The bytes of fields that are not white space. */
export let content: u64 = 0;

/** Whether it reads past the end of its text: for a CRLF, a prefix or the rest of a delimiter. */
export function looksAhead(delimiter: u32, rule: i32): bool {
  return hasComments || rule === Quoting.ESCAPED || delimiter > 0xff;
}

/**
 * The bytes of the escaped characters that are past ASCII. `carried` is one if the last block ended inside
 * such a character.
 */
function escapedSequences(at: usize, escaped: u64, carried: u64): u64 {
  let high: u64 = 0;
  let continuing: u64 = 0;
  for (let lane = 0; lane < BLOCK; lane += lanes()) {
    high |= topBits(read(at, lane)) << lane;
    continuing |= topBits(continues(read(at, lane))) << lane;
  }
  return (escaped & high) | runsFrom(((escaped & high) << 1) | carried, continuing);
}

/** The bytes of a delimiter that come before its last. */
function delimiterStarts(at: usize, delimiter: u32): u64 {
  let found: u64 = 0;
  for (let ahead = 1; ahead < 4 && delimiter >> (8 * ahead) !== 0; ahead++)
    found |= delimiterEnds(at + ahead, delimiter);
  return found;
}

/** Reads up to `end`, if that is within the block. Returns the state after it. */
export function readBlock(at: usize, end: usize, state: i32, delimiter: u32, rule: i32): i32 {
  const inText = bitsBefore(at, end);
  const wasInside = isInQuotes(state) && hasQuotes(rule) ? <u64>-1 : 0;
  const afterLineEnd = <u64>(state === CsvState.LINE_START);
  const afterFieldEnd = <u64>(state === CsvState.LINE_START || state === CsvState.FIELD_START);
  const afterCloser = <u64>(state === CsvState.JUST_CLOSED && hasQuotes(rule));
  const afterEscape = <u64>(isEscaping(state) && hasEscapes(rule));
  const afterComment = <u64>(state === CsvState.IN_COMMENT && hasComments);
  const endBytes = lineEndBytes(at, rule) & inText;
  let quoteBytes = hasQuotes(rule) ? maskOf(at, QUOTE) & inText : 0;
  let delimiterBytes = delimiterEnds(at, delimiter) & inText;
  let backslashes = hasEscapes(rule) ? maskOf(at, BACKSLASH) & ~afterEscape : 0;
  const prefixes = hasComments ? prefixesAt(at, inText) : 0;
  let comments = runsFrom(afterComment, ~endBytes);
  let escapes: u64 = 0;
  let sequences: u64 = 0;
  let escaped: u64 = 0;
  let fieldEnds: u64 = 0;
  let quotes: u64 = 0;
  let inside: u64 = 0;
  let followers: u64 = 0;
  let breaks: u64 = 0;

  while (true) {
    quoteBytes &= ~comments;
    delimiterBytes &= ~comments;
    backslashes &= ~comments;
    if (hasEscapes(rule)) {
      escapes = escapesAmong(backslashes);
      escaped = (escapes << 1) | afterEscape;
      if (delimiter > 0xff)
        sequences = escapedSequences(at, escaped, <u64>(state === CsvState.IN_ESCAPED_CHARACTER));
      escaped |= escapes | sequences;
    }
    fieldEnds = fieldEndsFor(at, (endBytes | delimiterBytes) & ~escaped, afterFieldEnd, rule);
    quotes = quoteBytes & ~escaped;
    inside = parities(quotes) ^ wasInside;
    looseQuotes = looseAmong(quotes, inside, (fieldEnds << 1) | afterFieldEnd | afterCloser);
    if (looseQuotes !== 0) inside ^= parities(looseQuotes);
    quotes ^= looseQuotes;
    followers = ((quotes & ~inside) << 1) | afterCloser;
    breaks = endBytes & ~(escaped | inside);

    // Two things change how the rest of the block is read: the start of a comment, and a backslash straight
    // after a closing quote, which to Python is plain text. So the first of them is applied, and the block
    // is read again.
    const plain = followers & backslashes;
    const opening = prefixes & ~comments & ((breaks << 1) | afterLineEnd);
    const first = (plain | opening) & -(plain | opening);
    if (first === 0) break;
    if (first & plain) backslashes ^= first;
    else comments |= runsFrom(first, ~endBytes);
  }
  recordEnds = breaks & ~(((breaks | comments) << 1) | afterLineEnd | afterComment);
  innerLineEnds = endBytes & ~breaks;
  allDelimiters = delimiterBytes;
  fieldDelimiters = delimiterBytes & ~(escaped | inside);

  const afterPadding = <u64>(state === CsvState.PADDED && hasQuotes(rule));
  const doubtful = (followers & ~(quoteBytes | endBytes | delimiterBytes)) | afterPadding;
  const enders = endBytes | maskOf(at, leadByteOf(delimiter));
  const padding = runsFrom(doubtful, maskOf(at, SPACE) & ~enders);
  strayText = (doubtful | (padding << 1)) & ~(padding | enders) & inText;

  // The bytes that are only syntax. The second quote of a doubled pair is not: it is the field's own.
  let marks = fieldDelimiters | (quotes & ~(inside & followers)) | escapes | comments;
  if (delimiter > 0xff) marks |= delimiterStarts(at, delimiter) & ~(inside | escaped);
  content = ~(marks | whiteSpaceIn(at)) & inText;

  const last = inText ^ (inText >> 1);
  if (comments & last) return CsvState.IN_COMMENT;
  const after = stateAfter(
    (inside & last) !== 0,
    (escapes & last) !== 0,
    (breaks & last) !== 0,
    (fieldEnds & last) !== 0,
    (quotes & last) !== 0,
  );
  if (after !== CsvState.IN_FIELD) return after;
  return padding & last
    ? CsvState.PADDED
    : sequences & last
      ? CsvState.IN_ESCAPED_CHARACTER
      : CsvState.IN_FIELD;
}
