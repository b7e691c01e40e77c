// Picks the delimiter and the rule for quotes that fit the start of a CSV file.

import * as Quoting from "../protocol/quoting";
import { TAB } from "../vector/blocks";
import { CANDIDATES, holds, isTabOrBar, likeliestDelimiter } from "./delimiter";
import { isInQuotes } from "./masks";
import {
  beginRows,
  fields,
  hasStray,
  isSpaced,
  isUnended,
  MOST_ABOVE_HEADER,
  nextRow,
  rowEnd,
  state,
} from "./rows";

const NO_FIT = usize.MAX_VALUE;

// The text that is chosen by; and whether the input ends with it.
let start: usize = 0;
let end: usize = 0;
let isWhole = false;

// Of the table that `tableStart` last found.
let width = 0;
let records = 0;
let isHeaderSpaced = false;

/** Where the table starts under the rule that `fittingRule` last gave. */
let earliest = NO_FIT;

// The choice.
export let chosenDelimiter: u32 = 0;
export let chosenRule = 0;

/**
 * Where the table starts under this rule: the last run of sound records with equally many fields.
 * It is NO_FIT unless what stands above is short, and is not itself a piece of that table.
 */
function tableStart(delimiter: u32, rule: i32): usize {
  let table = start;
  let length = 0;
  let above = 0;
  let longestAbove = 0;
  /** A bit for each width, modulo 64, that two records in a row had above the table. */
  let widthsAbove: u64 = 0;
  let previousEnd = start;
  width = 0;
  isHeaderSpaced = false;
  for (beginRows(start, end, delimiter, rule); nextRow(); previousEnd = rowEnd) {
    if (isUnended && !isWhole) break;
    const isSound = !hasStray && !(isUnended && isInQuotes(state));
    if (isSound && length > 0 && fields === width) {
      length++;
      continue;
    }
    if (length > 1) widthsAbove |= (<u64>1) << width;
    longestAbove = max(longestAbove, length);
    above += isSound ? length : length + 1;
    if (above > MOST_ABOVE_HEADER) return NO_FIT;
    table = previousEnd;
    width = fields;
    length = isSound ? 1 : 0;
    isHeaderSpaced = isSpaced;
  }
  records = above + length;
  if (above === 0) return table;
  const isTable = width > 1 && length > 1 && length >= longestAbove;
  return isTable && !((widthsAbove >> width) & 1) ? table : NO_FIT;
}

/**
 * A rule that misreads the first records could pass them off as a title, so of those that fit, the
 * one that leaves least aside is taken. With `needsFields`, a table of one column does not fit.
 */
function fittingRule(delimiter: u32, named: i32, needsFields: bool): i32 {
  const unquoted = needsFields ? Quoting.ESCAPED : Quoting.NONE;
  const last = named !== 0 ? named : isTabOrBar(delimiter) ? unquoted : Quoting.BACKSLASH;
  let best = max(named, Quoting.STANDARD);
  let bestRecords = 0;
  earliest = NO_FIT;
  for (let rule = best; rule <= last; rule++) {
    const mayWinTie = rule === Quoting.SPACED || (rule === Quoting.NONE && needsFields);
    if (earliest === start && !mayWinTie) continue;
    const table = tableStart(delimiter, rule);
    if (table === NO_FIT || (needsFields && width < 2)) continue;
    // Quotes that give fewer records have swallowed whole rows.
    const winsTie = mayWinTie && (rule === Quoting.SPACED ? isHeaderSpaced : records > bestRecords);
    if (table < earliest || (table === earliest && winsTie)) {
      best = rule;
      bestRecords = records;
      earliest = table;
    }
  }
  return best;
}

/** Of the pairs that fit with two fields or more, takes the best. Returns where its table starts. */
function chooseTogether(given: u32, named: i32): usize {
  let least = NO_FIT;
  let tied: u32 = 0;
  for (let shift: u32 = 0; shift < (given === 0 ? 32 : 8); shift += 8) {
    const delimiter = given === 0 ? (CANDIDATES >> shift) & 0xff : given;
    if (given === 0 && !holds(start, end, delimiter)) continue;
    const rule = fittingRule(delimiter, named, true);
    if (earliest === NO_FIT || earliest > least) continue;
    // Commas occur in prose, and tabs do not.
    if (earliest < least || delimiter === TAB) {
      least = earliest;
      chosenDelimiter = tied = delimiter;
      chosenRule = rule;
    } else if (chosenDelimiter !== TAB) {
      tied |= delimiter << (32 - (clz(tied) & 24));
    }
  }
  if (least === NO_FIT || tied === chosenDelimiter) return least;
  chosenDelimiter = likeliestDelimiter(start, end, tied, named);
  chosenRule = fittingRule(chosenDelimiter, named, true);
  return least;
}

/** `given` and `named` are the user's delimiter and rule, or zero. */
export function choose(from: usize, to: usize, isAll: bool, given: u32, named: i32): void {
  start = from;
  end = to;
  isWhole = isAll;
  chosenDelimiter = given;
  chosenRule = named;
  if (given !== 0 && named !== 0) return;
  const table = chooseTogether(given, named);
  if (table === start) return;
  // Each on its own, which also serves a table of one column, and one that nothing fits.
  const delimiter = given !== 0 ? given : likeliestDelimiter(start, end, CANDIDATES, named);
  const rule = fittingRule(delimiter, named, false);
  if (table !== NO_FIT && earliest !== start) return;
  chosenDelimiter = delimiter;
  chosenRule = rule;
}
