// Picks the likeliest delimiter for the start of a CSV file. It matters only to which quotes open a field.

import * as Quoting from "../protocol/quoting";
import { countByte, isLineEnd } from "../rules/lines";
import { TAB } from "../vector/blocks";
import { hasComments, isComment } from "./comments";
import { QUOTE } from "./masks";
import {
  beginRows,
  fields,
  hasLooseQuote,
  hasStray,
  isSpaced,
  isUnended,
  MOST_ABOVE_HEADER,
  nextRow,
} from "./rows";

const COMMA = 0x2c;
const BAR = 0x7c;

/** In order of preference, the first lowest: comma, semicolon, tab and bar. */
export const CANDIDATES: u32 = COMMA | (0x3b << 8) | (TAB << 16) | (BAR << 24);

/** So many like records in a row are the table itself, and no title. */
const SURELY_TABLE = 8;

/**
 * A bit for each record at the top that this delimiter does not split, or splits as prose does: with
 * spaces that the table lacks. The lower of two such numbers is for the delimiter that splits the
 * last record on which they differ, which is the header and not a title above it.
 */
let unsplit: u32 = 0;

/**
 * Reads the text with this delimiter, and sets `unsplit`. It scores for records that have as many
 * fields as the one before, for records without a misplaced quote, and a little for many fields.
 */
function score(start: usize, end: usize, delimiter: i32, rule: i32): f64 {
  let records = 0;
  let points = 0;
  let previousFields = 0;
  let likeRecords = 0;
  let tableFields = 0;
  let spaced: u32 = 0;
  let prose: u32 = 0;
  unsplit = 0;
  for (beginRows(start, end, delimiter, rule); nextRow(); records++) {
    // The last may have been cut short.
    const isCut = isUnended && fields < previousFields;
    const isRegular = fields > 1 && (records === 0 || fields === previousFields || isCut);
    points += (isRegular ? 2 : 0) + (hasStray || hasLooseQuote ? 0 : 2);
    previousFields = fields;
    if (records >= MOST_ABOVE_HEADER || likeRecords === SURELY_TABLE || isCut) continue;
    likeRecords = isRegular ? likeRecords + 1 : 0;
    tableFields = fields;
    if (fields === 1) unsplit |= 1 << records;
    if (isSpaced) spaced |= 1 << records;
    prose = isSpaced ? 0 : spaced;
  }
  unsplit |= prose;
  return <f64>points / <f64>max(records, 1) + <f64>min(tableFields, 100) / 1e4;
}

export function isTabOrBar(delimiter: u32): bool {
  return delimiter === TAB || delimiter === BAR;
}

/** The first place of `byte` that is in no comment, or `end`. */
function find(start: usize, end: usize, byte: i32): usize {
  for (let at = start; at < end; at++) {
    if (isLineEnd(load<u8>(at - 1)) && isComment(at)) {
      while (at < end && !isLineEnd(load<u8>(at))) at++;
    } else if (load<u8>(at) === byte) {
      return at;
    }
  }
  return end;
}

export function holds(start: usize, end: usize, byte: i32): bool {
  return countByte(start, end, byte) > 0 && (!hasComments || find(start, end, byte) < end);
}

/** A title that opens the only quote would hide all the records from every candidate. */
function hasOpenTitle(start: usize, end: usize): bool {
  const quotes = countByte(start, end, QUOTE);
  if (quotes === 0 || (quotes > 1 && !hasComments)) return false;
  const at = find(start, end, QUOTE);
  return at < end && isLineEnd(load<u8>(at - 1)) && find(at + 1, end, QUOTE) === end;
}

/** `among` is some of CANDIDATES, in that form. `named` is the rule that the user named, or zero. */
export function likeliestDelimiter(start: usize, end: usize, among: u32, named: i32): u32 {
  const rule = hasOpenTitle(start, end) ? Quoting.NONE : max(named, Quoting.STANDARD);
  let best = COMMA;
  let bestScore: f64 = -2;
  let bestUnsplit: u32 = 0;
  for (let rest = among; rest !== 0; rest >>= 8) {
    const candidate = <i32>(rest & 0xff);
    if (!holds(start, end, candidate)) continue;
    const candidateScore = score(start, end, candidate, rule);
    const forHeader: f64 = unsplit === bestUnsplit ? 0 : unsplit < bestUnsplit ? 1 : -1;
    if (candidateScore + forHeader > bestScore) {
      best = candidate;
      bestScore = candidateScore;
      bestUnsplit = unsplit;
    }
  }
  return best;
}
