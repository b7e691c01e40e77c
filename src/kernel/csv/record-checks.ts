// Judges CSV records one by one: whether each is blank, is the header, or is really several rows that a
// stray quote has joined. Only the few blocks that fast-path.ts cannot take come here. The record that a
// range starts in is left to src/jobs/tables.ts.

import * as CsvState from "../protocol/csv-state";
import * as Field from "../protocol/field";
import * as JobField from "../protocol/job-field";
import { SURELY_ROWS } from "../protocol/limits";
import * as Mode from "../protocol/mode";
import * as Outcome from "../protocol/outcome";
import { isResumed, requested } from "../request";
import { increase, set } from "../result";
import { isLineEnd } from "../rules/lines";
import { allDelimiters, content, fieldDelimiters, innerLineEnds, recordEnds } from "./exact-path";
import { addToOutcome, outcomeField, setOutcome } from "./outcome";

/** Whether records are looked into at all, for --skip-blank or for the notes. If not, they are only counted. */
export let isJudging = false;
/** Whether the lines of a record are compared with the header. */
export let watchesLines = false;
/** Whether the notes want records compared with the header. */
export let isChecking = false;

/** Whether each record is, and not just the total of their delimiters. */
export let comparesEach = false;
/**
 * The number of the first record that differs from the header, in the slice that is being scanned; or zero. It is
 * not in the outcome, since one scan may serve several of those, and each has its own count of records.
 */
export let unevenRecord: i64 = 0;

let mayWatchLines = false;
let skipsBlank = false;
export let headerFields: i64 = 0;
/** How many records are still to come, up to and including the header. */
let recordsToHeader = 0;

export function beginJudging(mode: i32): void {
  headerFields = requested(JobField.HEADER_FIELDS);
  recordsToHeader = isResumed() ? 0 : <i32>requested(JobField.HEADER_NUMBER);
  skipsBlank = (mode & Mode.SKIP_BLANK) !== 0;
  isChecking = headerFields > 0 || recordsToHeader > 0;
  isJudging = skipsBlank || isChecking;
  comparesEach = isChecking && (mode & Mode.COMPARE_EACH) !== 0;
  mayWatchLines = requested(JobField.CHECKS_LINES) !== 0;
  watchesLines = false;
}

export function watchLines(): void {
  watchesLines = isChecking && mayWatchLines;
}

export function forgetUnevenRecord(): void {
  unevenRecord = 0;
}

export function isPastHeader(): bool {
  return recordsToHeader === 0;
}

/**
 * Whether the fast path must stop at the next line end, because the record or line that it ends needs
 * judging.
 */
export function awaitsLineEnd(): bool {
  if (recordsToHeader > 0 || outcomeField(Outcome.FIRST_STAGE) === Outcome.FIRST_IS_OPEN)
    return true;
  return outcomeField(Outcome.EVEN_LINES) > 0 && outcomeField(Outcome.HAS_UNEVEN_LINE) === 0;
}

/** Whether the verdict on the open record could still change before it ends. */
export function isInDoubt(): bool {
  if (!isJudging) return false;
  return outcomeField(Outcome.IS_FILLED) === 0 || (watchesLines && !areLinesSettled());
}

function areLinesSettled(): bool {
  return (
    outcomeField(Outcome.HAS_UNEVEN_LINE) !== 0 || outcomeField(Outcome.EVEN_LINES) === SURELY_ROWS
  );
}

/**
 * A line is even if it has as many delimiters as the header, quoted or not. A record of several lines that
 * are all even is probably several rows.
 */
function judgeLine(delimiters: i64): void {
  if (!watchesLines || areLinesSettled()) return;
  const isCutOff =
    outcomeField(Outcome.FIRST_STAGE) === Outcome.FIRST_IS_OPEN &&
    outcomeField(Outcome.FIRST_LINE_DELIMITERS) < 0;
  // The merge checks a line that may have started before the range.
  if (isCutOff) setOutcome(Outcome.FIRST_LINE_DELIMITERS, delimiters);
  addToOutcome(
    isCutOff || delimiters + 1 === headerFields ? Outcome.EVEN_LINES : Outcome.HAS_UNEVEN_LINE,
    1,
  );
}

function takeHeader(isBlank: bool): void {
  recordsToHeader--;
  if (recordsToHeader === 0) {
    headerFields = outcomeField(Outcome.DELIMITERS) + 1;
    set(Field.HEADER_FIELDS, headerFields);
    if (isBlank) addToOutcome(Outcome.BLANKS, 1);
  } else if (isBlank) {
    increase(Field.BLANKS_ABOVE, 1);
  }
  setOutcome(Outcome.DELIMITERS, 0);
}

function judgeRecord(): void {
  const isBlank = outcomeField(Outcome.IS_FILLED) === 0;
  const delimiters = outcomeField(Outcome.RECORD_DELIMITERS);
  if (isBlank && skipsBlank) {
    addToOutcome(Outcome.DELIMITERS, -delimiters);
    return;
  }
  addToOutcome(Outcome.RECORDS, 1);
  if (comparesEach && isPastHeader() && unevenRecord === 0 && delimiters + 1 !== headerFields)
    unevenRecord = outcomeField(Outcome.RECORDS);
  if (recordsToHeader > 0) takeHeader(isBlank);
  else if (isBlank) addToOutcome(Outcome.BLANKS, 1);
  else if (outcomeField(Outcome.EVEN_LINES) > 1 && outcomeField(Outcome.HAS_UNEVEN_LINE) === 0)
    addToOutcome(Outcome.JOINED_ROWS, 1);
}

function endRecord(): void {
  const isFirst = outcomeField(Outcome.FIRST_STAGE) === Outcome.FIRST_IS_OPEN;
  if (isFirst) setOutcome(Outcome.FIRST_STAGE, Outcome.FIRST_HAS_ENDED);
  else judgeRecord();
  for (let field = Outcome.IS_FILLED; field <= Outcome.HAS_UNEVEN_LINE; field++) {
    if (isFirst) setOutcome(Outcome.FIRST + field - Outcome.IS_FILLED, outcomeField(field));
    setOutcome(field, 0);
  }
}

/**
 * Brings the outcome up to date after blocks that the fast path took. Those end either between two records,
 * or in a record that is not blank.
 */
export function recordPlainBlocks(
  hasRecordEnded: bool,
  delimiters: i64,
  lineDelimiters: i64,
  hasUnevenLine: bool,
): void {
  addToOutcome(Outcome.DELIMITERS, delimiters);
  setOutcome(Outcome.LINE_DELIMITERS, lineDelimiters);
  setOutcome(Outcome.IS_FILLED, outcomeField(Outcome.STATE) === CsvState.LINE_START ? 0 : 1);
  setOutcome(Outcome.HAS_UNEVEN_LINE, hasUnevenLine ? 1 : 0);
  if (hasRecordEnded) setOutcome(Outcome.EVEN_LINES, 0);
}

/** Judges the records in the block that exact-path.ts has just read. */
export function judgeBlock(at: usize): void {
  const lineEnds = watchesLines ? recordEnds | innerLineEnds : recordEnds;
  let unread = <u64>-1;
  while (true) {
    // `ending` is the first line end that is unread, and `part` the unread bytes up to it.
    const ending = lineEnds & unread & -(lineEnds & unread);
    const part = unread & (ending ^ (ending - 1));
    addToOutcome(Outcome.DELIMITERS, popcnt(fieldDelimiters & part));
    if (content & part) setOutcome(Outcome.IS_FILLED, 1);
    if (comparesEach || outcomeField(Outcome.IS_FILLED) === 0)
      addToOutcome(Outcome.RECORD_DELIMITERS, popcnt(fieldDelimiters & part));
    else setOutcome(Outcome.RECORD_DELIMITERS, 0);
    if (watchesLines) addToOutcome(Outcome.LINE_DELIMITERS, popcnt(allDelimiters & part));
    if (ending === 0) return;
    if (!isLineEnd(load<u8>(at + <usize>ctz(ending) - 1)))
      judgeLine(outcomeField(Outcome.LINE_DELIMITERS));
    setOutcome(Outcome.LINE_DELIMITERS, 0);
    if (ending & recordEnds) endRecord();
    unread &= ~part;
  }
}

/** The input has ended in a record. `isInLine` unless its last byte ended a line. */
export function endLastRecord(isInLine: bool): void {
  if (!isJudging) {
    addToOutcome(Outcome.RECORDS, 1);
    return;
  }
  if (isInLine) judgeLine(outcomeField(Outcome.LINE_DELIMITERS));
  endRecord();
}
