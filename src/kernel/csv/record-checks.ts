// Judges CSV records one by one: whether each is blank, the header, or rows that a quote has swallowed.
// Only the few blocks where skim.ts has a doubt come here. The record that a range
// starts in is left to src/kernel/outcomes.ts.

import * as CsvState from "../protocol/csv-state";
import * as Field from "../protocol/field";
import * as JobField from "../protocol/job-field";
import { SURELY_ROWS } from "../protocol/limits";
import * as Mode from "../protocol/mode";
import * as Outcome from "../protocol/outcome";
import { requested } from "../request";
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

export function beginJudging(mode: i32): void {
  headerFields = requested(JobField.HEADER_FIELDS);
  recordsToHeader = mode & Mode.RESUME ? 0 : <i32>requested(JobField.HEADER_NUMBER);
  skipsBlank = (mode & Mode.SKIP_BLANK) !== 0;
  isChecking = headerFields > 0 || recordsToHeader > 0;
  isJudging = skipsBlank || isChecking;
  mayWatchLines = requested(JobField.CHECKS_LINES) !== 0;
  watchesLines = false;
}

export function watchLines(): void {
  watchesLines = isChecking && mayWatchLines;
}

export function isPastHeader(): bool {
  return recordsToHeader === 0;
}

/** Whether the next line end must come here, whatever else its block holds. */
export function awaitsLineEnd(): bool {
  if (recordsToHeader > 0 || fact(Outcome.FIRST_STAGE) === Outcome.FIRST_IS_OPEN) return true;
  return fact(Outcome.EVEN_LINES) > 0 && fact(Outcome.HAS_UNEVEN_LINE) === 0;
}

/** Whether more text, with no end of a record in it, could change the verdict. */
export function isInDoubt(): bool {
  if (!isJudging) return false;
  return fact(Outcome.IS_FILLED) === 0 || (watchesLines && !areLinesSettled());
}

function areLinesSettled(): bool {
  return fact(Outcome.HAS_UNEVEN_LINE) !== 0 || fact(Outcome.EVEN_LINES) === SURELY_ROWS;
}

function judgeLine(delimiters: i64): void {
  if (!watchesLines || areLinesSettled()) return;
  const isCutOff =
    fact(Outcome.FIRST_STAGE) === Outcome.FIRST_IS_OPEN && fact(Outcome.FIRST_LINE_DELIMITERS) < 0;
  // The merge checks a line that may have started before the range.
  if (isCutOff) put(Outcome.FIRST_LINE_DELIMITERS, delimiters);
  add(
    isCutOff || delimiters + 1 === headerFields ? Outcome.EVEN_LINES : Outcome.HAS_UNEVEN_LINE,
    1,
  );
}

function takeHeader(isBlank: bool): void {
  recordsToHeader--;
  if (recordsToHeader === 0) {
    headerFields = fact(Outcome.DELIMITERS) + 1;
    set(Field.HEADER_FIELDS, headerFields);
    if (isBlank) add(Outcome.BLANKS, 1);
  } else if (isBlank) {
    increase(Field.BLANKS_ABOVE, 1);
  }
  put(Outcome.DELIMITERS, 0);
}

function judgeRecord(): void {
  const isBlank = fact(Outcome.IS_FILLED) === 0;
  if (isBlank && skipsBlank) {
    add(Outcome.DELIMITERS, -fact(Outcome.BLANK_DELIMITERS));
    return;
  }
  add(Outcome.RECORDS, 1);
  if (recordsToHeader > 0) takeHeader(isBlank);
  else if (isBlank) add(Outcome.BLANKS, 1);
  else if (fact(Outcome.EVEN_LINES) > 1 && fact(Outcome.HAS_UNEVEN_LINE) === 0)
    add(Outcome.JOINED_ROWS, 1);
}

function endRecord(): void {
  const isFirst = fact(Outcome.FIRST_STAGE) === Outcome.FIRST_IS_OPEN;
  if (isFirst) put(Outcome.FIRST_STAGE, Outcome.FIRST_HAS_ENDED);
  else judgeRecord();
  for (let field = Outcome.IS_FILLED; field <= Outcome.HAS_UNEVEN_LINE; field++) {
    if (isFirst) put(Outcome.FIRST + field - Outcome.IS_FILLED, fact(field));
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
  add(Outcome.DELIMITERS, delimiters);
  put(Outcome.LINE_DELIMITERS, lineDelimiters);
  put(Outcome.IS_FILLED, fact(Outcome.STATE) === CsvState.LINE_START ? 0 : 1);
  put(Outcome.HAS_UNEVEN_LINE, hasUnevenLine ? 1 : 0);
  if (hasRecordEnded) put(Outcome.EVEN_LINES, 0);
}

/** For the block that quoting.ts has just read. */
export function judgeBlock(at: usize): void {
  const lineEnds = watchesLines ? recordEnds | innerLineEnds : recordEnds;
  let unread = <u64>-1;
  while (true) {
    const ending = lineEnds & unread & -(lineEnds & unread);
    const part = unread & (ending ^ (ending - 1));
    add(Outcome.DELIMITERS, popcnt(fieldDelimiters & part));
    if (content & part) put(Outcome.IS_FILLED, 1);
    if (fact(Outcome.IS_FILLED) === 0)
      add(Outcome.BLANK_DELIMITERS, popcnt(fieldDelimiters & part));
    else put(Outcome.BLANK_DELIMITERS, 0);
    if (watchesLines) add(Outcome.LINE_DELIMITERS, popcnt(allDelimiters & part));
    if (ending === 0) return;
    if (!isLineEnd(load<u8>(at + <usize>ctz(ending) - 1))) judgeLine(fact(Outcome.LINE_DELIMITERS));
    put(Outcome.LINE_DELIMITERS, 0);
    if (ending & recordEnds) endRecord();
    unread &= ~part;
  }
}

/** The input has ended in a record. `isInLine` unless its last byte ended a line. */
export function endLastRecord(isInLine: bool): void {
  if (!isJudging) {
    add(Outcome.RECORDS, 1);
    return;
  }
  if (isInLine) judgeLine(fact(Outcome.LINE_DELIMITERS));
  endRecord();
}
