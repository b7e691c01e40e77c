// Picks the dialect that fits the start of a CSV file: a delimiter, and a rule for quotes.
// docs/reference.md gives the same steps in words, under "How they are chosen".

import * as Quoting from "../protocol/quoting";
import { reused } from "../reused";
import { TAB } from "../vector/blocks";
import { appended, CANDIDATES, holds, isTabOrBar, likeliestDelimiter } from "./delimiter";
import { firstRow, MOST_ABOVE_HEADER, nextRow, Sample } from "./rows";

/** In place of where a table starts. It is past every real place, so it loses every comparison. */
const NO_FIT = usize.MAX_VALUE;

export class Dialect {
  delimiter: u32 = 0;
  rule: i32 = 0;
  /** Where the table starts in the sample, below any titles; or NO_FIT. */
  tableStart: usize = 0;
}

/** The table that one dialect sees in the sample. */
class Table {
  /** Or NO_FIT. */
  start: usize = 0;
  fields: i32 = 0;
  /** In the whole sample, titles included. */
  records: i32 = 0;
  isHeaderSpaced: bool = false;
}

/** The best rule for one delimiter. */
class RuleChoice {
  rule: i32 = 0;
  tableStart: usize = 0;
}

/**
 * The table is the last run of sound records with equally many fields. It fits only if what stands above
 * it is short, and is not itself a piece of the same table.
 */
function tableUnder(sample: Sample, delimiter: u32, rule: i32): Table {
  const table = reused<Table>();
  table.start = sample.start;
  table.fields = 0;
  table.isHeaderSpaced = false;
  let length = 0;
  let above = 0;
  let longestAbove = 0;
  /** A bit for each number of fields, modulo 64, that two records in a row had above the table. */
  let widthsAbove: u64 = 0;
  let nextStart = sample.start;
  for (let row = firstRow(sample, delimiter, rule); row !== null; row = nextRow()) {
    if (row.isUnended && !sample.isWhole) break;
    const start = nextStart;
    nextStart = row.end;
    const isSound = !row.hasStray && !row.hasOpenQuote;
    if (isSound && length > 0 && row.fields === table.fields) {
      length++;
      continue;
    }
    // The run so far has ended, so it stands above the table. A new one starts here.
    if (length > 1) widthsAbove |= (<u64>1) << table.fields;
    longestAbove = max(longestAbove, length);
    above += isSound ? length : length + 1;
    if (above > MOST_ABOVE_HEADER) break;
    table.start = start;
    table.fields = row.fields;
    table.isHeaderSpaced = row.isSpaced;
    length = isSound ? 1 : 0;
  }
  table.records = above + length;
  const isMainRun = table.fields > 1 && length > 1 && length >= longestAbove;
  const hasPieceAbove = ((widthsAbove >> table.fields) & 1) !== 0;
  if (above > MOST_ABOVE_HEADER || (above > 0 && (!isMainRun || hasPieceAbove)))
    table.start = NO_FIT;
  return table;
}

/**
 * A rule that misreads the first records could pass them off as a title. So of the rules that fit, the
 * one whose table starts earliest is taken. With `needsFields`, a table of one column does not fit.
 */
function bestRule(sample: Sample, delimiter: u32, givenRule: i32, needsFields: bool): RuleChoice {
  const lastUnquoted = needsFields ? Quoting.ESCAPED : Quoting.NONE;
  const lastToTry = isTabOrBar(delimiter) ? lastUnquoted : Quoting.BACKSLASH;
  const last = givenRule !== Quoting.UNKNOWN ? givenRule : lastToTry;
  const best = reused<RuleChoice>();
  best.rule = max(givenRule, Quoting.STANDARD);
  best.tableStart = NO_FIT;
  let bestRecords = 0;
  for (let rule = best.rule; rule <= last; rule++) {
    const mayWinTie = rule === Quoting.SPACED || (rule === Quoting.NONE && needsFields);
    if (best.tableStart === sample.start && !mayWinTie) continue;
    const table = tableUnder(sample, delimiter, rule);
    if (table.start === NO_FIT || (needsFields && table.fields < 2)) continue;
    // If quotes give fewer records than no quotes do, they have swallowed whole rows.
    const winsTie =
      mayWinTie && (rule === Quoting.SPACED ? table.isHeaderSpaced : table.records > bestRecords);
    if (table.start < best.tableStart || (table.start === best.tableStart && winsTie)) {
      best.rule = rule;
      best.tableStart = table.start;
      bestRecords = table.records;
    }
  }
  return best;
}

/** The best of the dialects that fit with two fields or more. */
function bestPair(sample: Sample, givenDelimiter: u32, givenRule: i32): Dialect {
  const best = reused<Dialect>();
  best.tableStart = NO_FIT;
  /** A list of the delimiters whose tables start as early as the best one's. */
  let tied: u32 = 0;
  const candidates: u32 = givenDelimiter === 0 ? 4 : 1;
  for (let index: u32 = 0; index < candidates; index++) {
    const delimiter = givenDelimiter === 0 ? (CANDIDATES >> (8 * index)) & 0xff : givenDelimiter;
    if (givenDelimiter === 0 && !holds(sample, delimiter)) continue;
    const choice = bestRule(sample, delimiter, givenRule, true);
    if (choice.tableStart === NO_FIT || choice.tableStart > best.tableStart) continue;
    // Tab wins a tie, since commas occur in prose and tabs do not.
    if (choice.tableStart < best.tableStart || delimiter === TAB) {
      best.delimiter = tied = delimiter;
      best.rule = choice.rule;
      best.tableStart = choice.tableStart;
    } else if (best.delimiter !== TAB) {
      tied = appended(tied, delimiter);
    }
  }
  if (best.tableStart === NO_FIT || tied === best.delimiter) return best;
  best.delimiter = likeliestDelimiter(sample, tied, givenRule);
  best.rule = bestRule(sample, best.delimiter, givenRule, true).rule;
  return best;
}

/** The given delimiter and rule are the user's, or zero. At least one of them is zero. */
export function chooseDialect(sample: Sample, givenDelimiter: u32, givenRule: i32): Dialect {
  const dialect = bestPair(sample, givenDelimiter, givenRule);
  if (dialect.tableStart === sample.start) return dialect;
  // Choose each on its own. That also serves a table of one column, and one that nothing fits.
  const delimiter =
    givenDelimiter !== 0 ? givenDelimiter : likeliestDelimiter(sample, CANDIDATES, givenRule);
  const choice = bestRule(sample, delimiter, givenRule, false);
  if (dialect.tableStart !== NO_FIT && choice.tableStart !== sample.start) return dialect;
  dialect.delimiter = delimiter;
  dialect.rule = choice.rule;
  dialect.tableStart = choice.tableStart;
  return dialect;
}
