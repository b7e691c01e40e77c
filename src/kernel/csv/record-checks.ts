// Judges CSV records one by one: whether each is blank, the header, or rows that a quote has swallowed.
// Only the few blocks where skim.ts has a doubt come here. The record that a range
// starts in is left to src/kernel/outcomes.ts.

import {
  CHECKS_HEADER,
  CHECKS_LINES,
  FIELD_BLANKS_ABOVE,
  FIELD_HEADER_FIELDS,
  FIRST_HAS_ENDED,
  FIRST_IS_OPEN,
  LINE_START,
  MODE_RESUME,
  MODE_SKIP_BLANK,
  OUTCOME_BLANK_DELIMITERS,
  OUTCOME_BLANKS,
  OUTCOME_DELIMITERS,
  OUTCOME_EVEN_LINES,
  OUTCOME_FIRST,
  OUTCOME_FIRST_LINE_DELIMITERS,
  OUTCOME_FIRST_STAGE,
  OUTCOME_HAS_UNEVEN_LINE,
  OUTCOME_IS_FILLED,
  OUTCOME_LINE_DELIMITERS,
  OUTCOME_RECORDS,
  OUTCOME_STATE,
  OUTCOME_SWALLOWERS,
  SURELY_ROWS,
} from "../protocol";
import { increase, set } from "../result";
import { isLineEnd } from "../rules/lines";
import { allDelimiters, content, fieldDelimiters, innerLineEnds, recordEnds } from "./exact-path";
import { add, fact, put } from "./outcome";

/** Otherwise records are only counted. */
export let isJudging = false;
/** Whether the lines of a record are compared with the header. */
export let watchesLines = false;
export let isChecking = false;

let mayWatchLines = false;
let skipsBlank = false;
export let headerFields: i64 = 0;
/** The header is the last of these. */
let recordsToHeader = 0;

/** `checks` is as in a Job. */
export function beginJudging(mode: i32, checks: i32): void {
  const header = checks / CHECKS_HEADER;
  skipsBlank = (mode & MODE_SKIP_BLANK) !== 0;
  isChecking = header > 0;
  isJudging = skipsBlank || isChecking;
  mayWatchLines = (checks & CHECKS_LINES) !== 0;
  watchesLines = false;
  headerFields = mode & MODE_RESUME ? header : 0;
  recordsToHeader = mode & MODE_RESUME ? 0 : header;
}

export function watchLines(): void {
  watchesLines = isChecking && mayWatchLines;
}

export function isPastHeader(): bool {
  return recordsToHeader === 0;
}

/** Whether the next line end must come here, whatever else its block holds. */
export function awaitsLineEnd(): bool {
  if (recordsToHeader > 0 || fact(OUTCOME_FIRST_STAGE) === FIRST_IS_OPEN) return true;
  return fact(OUTCOME_EVEN_LINES) > 0 && fact(OUTCOME_HAS_UNEVEN_LINE) === 0;
}

/** Whether more text, with no end of a record in it, could change the verdict. */
export function isInDoubt(): bool {
  if (!isJudging) return false;
  return fact(OUTCOME_IS_FILLED) === 0 || (watchesLines && !areLinesSettled());
}

function areLinesSettled(): bool {
  return fact(OUTCOME_HAS_UNEVEN_LINE) !== 0 || fact(OUTCOME_EVEN_LINES) === SURELY_ROWS;
}

function judgeLine(delimiters: i64): void {
  if (!watchesLines || areLinesSettled()) return;
  const isCutOff =
    fact(OUTCOME_FIRST_STAGE) === FIRST_IS_OPEN && fact(OUTCOME_FIRST_LINE_DELIMITERS) < 0;
  // The merge checks a line that may have started before the range.
  if (isCutOff) put(OUTCOME_FIRST_LINE_DELIMITERS, delimiters);
  add(
    isCutOff || delimiters + 1 === headerFields ? OUTCOME_EVEN_LINES : OUTCOME_HAS_UNEVEN_LINE,
    1,
  );
}

function takeHeader(isBlank: bool): void {
  recordsToHeader--;
  if (recordsToHeader === 0) {
    headerFields = fact(OUTCOME_DELIMITERS) + 1;
    set(FIELD_HEADER_FIELDS, headerFields);
    if (isBlank) add(OUTCOME_BLANKS, 1);
  } else if (isBlank) {
    increase(FIELD_BLANKS_ABOVE, 1);
  }
  put(OUTCOME_DELIMITERS, 0);
}

function judgeRecord(): void {
  const isBlank = fact(OUTCOME_IS_FILLED) === 0;
  if (isBlank && skipsBlank) {
    add(OUTCOME_DELIMITERS, -fact(OUTCOME_BLANK_DELIMITERS));
    return;
  }
  add(OUTCOME_RECORDS, 1);
  if (recordsToHeader > 0) takeHeader(isBlank);
  else if (isBlank) add(OUTCOME_BLANKS, 1);
  else if (fact(OUTCOME_EVEN_LINES) > 1 && fact(OUTCOME_HAS_UNEVEN_LINE) === 0)
    add(OUTCOME_SWALLOWERS, 1);
}

function endRecord(): void {
  const isFirst = fact(OUTCOME_FIRST_STAGE) === FIRST_IS_OPEN;
  if (isFirst) put(OUTCOME_FIRST_STAGE, FIRST_HAS_ENDED);
  else judgeRecord();
  for (let field = OUTCOME_IS_FILLED; field <= OUTCOME_HAS_UNEVEN_LINE; field++) {
    if (isFirst) put(OUTCOME_FIRST + field - OUTCOME_IS_FILLED, fact(field));
    put(field, 0);
  }
}

/** After blocks that were skimmed, and so ended in a record that is filled, or between two. */
export function catchUp(
  hasRecordEnded: bool,
  delimiters: i64,
  lineDelimiters: i64,
  hasUnevenLine: bool,
): void {
  add(OUTCOME_DELIMITERS, delimiters);
  put(OUTCOME_LINE_DELIMITERS, lineDelimiters);
  put(OUTCOME_IS_FILLED, fact(OUTCOME_STATE) === LINE_START ? 0 : 1);
  put(OUTCOME_HAS_UNEVEN_LINE, hasUnevenLine ? 1 : 0);
  if (hasRecordEnded) put(OUTCOME_EVEN_LINES, 0);
}

/** For the block that quoting.ts has just read. */
export function judgeBlock(at: usize): void {
  const lineEnds = watchesLines ? recordEnds | innerLineEnds : recordEnds;
  let unread = <u64>-1;
  while (true) {
    const ending = lineEnds & unread & -(lineEnds & unread);
    const part = unread & (ending ^ (ending - 1));
    add(OUTCOME_DELIMITERS, popcnt(fieldDelimiters & part));
    if (content & part) put(OUTCOME_IS_FILLED, 1);
    if (fact(OUTCOME_IS_FILLED) === 0)
      add(OUTCOME_BLANK_DELIMITERS, popcnt(fieldDelimiters & part));
    else put(OUTCOME_BLANK_DELIMITERS, 0);
    if (watchesLines) add(OUTCOME_LINE_DELIMITERS, popcnt(allDelimiters & part));
    if (ending === 0) return;
    if (!isLineEnd(load<u8>(at + <usize>ctz(ending) - 1))) judgeLine(fact(OUTCOME_LINE_DELIMITERS));
    put(OUTCOME_LINE_DELIMITERS, 0);
    if (ending & recordEnds) endRecord();
    unread &= ~part;
  }
}

/** The input has ended in a record. `isInLine` unless its last byte ended a line. */
export function endLastRecord(isInLine: bool): void {
  if (!isJudging) {
    add(OUTCOME_RECORDS, 1);
    return;
  }
  if (isInLine) judgeLine(fact(OUTCOME_LINE_DELIMITERS));
  endRecord();
}
