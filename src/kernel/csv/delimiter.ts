// Picks the likeliest delimiter for the start of a CSV file. For the count, the delimiter matters only
// because a quote opens a field only straight after one.

import * as Quoting from "../protocol/quoting";
import { reused } from "../reused";
import { countByte, isLineEnd } from "../rules/lines";
import { TAB } from "../vector/blocks";
import { hasComments, isComment } from "./comments";
import { QUOTE } from "./masks";
import { firstRow, MOST_ABOVE_HEADER, nextRow, Sample } from "./rows";

const COMMA = 0x2c;
const SEMICOLON = 0x3b;
const BAR = 0x7c;

/** A list of up to four delimiters is a number with one in each byte, the most preferred lowest. */
export const CANDIDATES: u32 = COMMA | (SEMICOLON << 8) | (TAB << 16) | (BAR << 24);

/** Adds a delimiter to the end of a list that has one to three. */
export function appended(list: u32, delimiter: u32): u32 {
  const bytesInUse = 4 - clz(list) / 8;
  return list | (delimiter << (8 * bytesInUse));
}

/** So many like records in a row are the table itself, and no title. */
const SURELY_TABLE = 8;

class Score {
  /** Up to four for each record, on average. */
  points: f64 = 0;
  /**
   * A bit for each record at the top that the delimiter does not split, or splits only as prose would:
   * with spaces that the table lacks. Of two delimiters, the one with the lower number splits the last
   * record on which they differ. That record is the header, since any title stands above it.
   */
  unsplit: u32 = 0;
}

/**
 * Reads the sample with this delimiter. A record scores for having as many fields as the one before,
 * and for having no quote out of place. Many fields break a tie.
 */
function scoreOf(sample: Sample, delimiter: i32, rule: i32): Score {
  let records = 0;
  let points = 0;
  let previousFields = 0;
  let likeRecords = 0;
  let tableFields = 0;
  let unsplit: u32 = 0;
  let spaced: u32 = 0;
  let prose: u32 = 0;
  for (let row = firstRow(sample, delimiter, rule); row !== null; row = nextRow()) {
    const index = records++;
    const fields = row.fields;
    // The last record may have been cut short by the end of the sample.
    const isCut = row.isUnended && fields < previousFields;
    const isRegular = fields > 1 && (index === 0 || fields === previousFields || isCut);
    points += (isRegular ? 2 : 0) + (row.hasStray || row.hasLooseQuote ? 0 : 2);
    previousFields = fields;
    if (index >= MOST_ABOVE_HEADER || likeRecords === SURELY_TABLE || isCut) continue;
    likeRecords = isRegular ? likeRecords + 1 : 0;
    tableFields = fields;
    if (fields === 1) unsplit |= 1 << index;
    if (row.isSpaced) spaced |= 1 << index;
    prose = row.isSpaced ? 0 : spaced;
  }
  const score = reused<Score>();
  score.points = <f64>points / <f64>max(records, 1) + <f64>min(tableFields, 100) / 1e4;
  score.unsplit = unsplit | prose;
  return score;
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

/** Whether the sample has this byte outside its comments. */
export function holds(sample: Sample, byte: i32): bool {
  if (countByte(sample.start, sample.end, byte) === 0) return false;
  return !hasComments || find(sample.start, sample.end, byte) < sample.end;
}

/** A title that opens the only quote would hide all the records from every candidate. */
function hasOpenTitle(sample: Sample): bool {
  const end = sample.end;
  const quotes = countByte(sample.start, end, QUOTE);
  if (quotes === 0 || (quotes > 1 && !hasComments)) return false;
  const at = find(sample.start, end, QUOTE);
  return at < end && isLineEnd(load<u8>(at - 1)) && find(at + 1, end, QUOTE) === end;
}

/** `candidates` is a list like CANDIDATES. `givenRule` is the user's, or Quoting.UNKNOWN. */
export function likeliestDelimiter(sample: Sample, candidates: u32, givenRule: i32): u32 {
  const rule = hasOpenTitle(sample) ? Quoting.NONE : max(givenRule, Quoting.STANDARD);
  let best = COMMA;
  let bestPoints: f64 = -2;
  let bestUnsplit: u32 = 0;
  for (let rest = candidates; rest !== 0; rest >>= 8) {
    const candidate = <i32>(rest & 0xff);
    if (!holds(sample, candidate)) continue;
    const score = scoreOf(sample, candidate, rule);
    const forHeader: f64 = score.unsplit === bestUnsplit ? 0 : score.unsplit < bestUnsplit ? 1 : -1;
    if (score.points + forHeader > bestPoints) {
      best = candidate;
      bestPoints = score.points;
      bestUnsplit = score.unsplit;
    }
  }
  return best;
}
