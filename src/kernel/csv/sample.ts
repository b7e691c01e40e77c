// Holds back the first 64 KiB of a CSV file as a sample, until its dialect has been chosen. That way the
// choice does not depend on how the reads divide the file.

import * as Field from "../protocol/field";
import * as JobField from "../protocol/job-field";
import { HEAD_TEXT_SIZE, LONGEST_PREFIX } from "../protocol/limits";
import * as Mode from "../protocol/mode";
import * as Quoting from "../protocol/quoting";
import { isResumed, requested } from "../request";
import { set } from "../result";
import { reused } from "../reused";
import { isLineEnd } from "../rules/lines";
import { isJsonLines } from "../sniff/opening";
import { BLOCK, CR, GROUP, LF } from "../vector/blocks";
import { beginComments, hasComments, isComment } from "./comments";
import { isTabOrBar } from "./delimiter";
import { chooseDialect } from "./dialect";
import { examineHeader, Reading } from "./header";
import { QUOTE } from "./masks";
import { beginJudging, isPastHeader, watchLines } from "./record-checks";
import { beginKeptLines, beginRecords, countRecords, END_MARK, endRecords } from "./scan";

const HELD = memory.data(BLOCK + HEAD_TEXT_SIZE + 2 * GROUP, 64) + BLOCK;
const FULL = HELD + HEAD_TEXT_SIZE;

let isHolding = false;
let heldEnd: usize = 0;
/** No comments have been dropped from the start of the sample yet. */
let isAtStart = false;
/** The text that was last dropped ended in the middle of a comment. */
let isInComment = false;
let mode = 0;
// The dialect. Each part is zero until it is known.
let delimiter: u32 = 0;
let rule = 0;

function beginCounting(): void {
  if (isTabOrBar(delimiter) && rule !== Quoting.NONE) watchLines();
  beginRecords(delimiter, rule);
}

export function beginCsv(newMode: i32): void {
  mode = newMode;
  rule = <i32>requested(JobField.QUOTING);
  delimiter = <u32>requested(JobField.DELIMITER);
  isHolding = !isResumed();
  isAtStart = true;
  isInComment = false;
  heldEnd = HELD;
  beginJudging(mode);
  if (!isHolding) beginCounting();
}

/** Whether all is known that a range of the rest would need. */
export function isCsvSettled(): bool {
  return !isHolding && (!(mode & Mode.RECORDS) || isPastHeader());
}

export function isCsvChosen(): bool {
  return !(mode & Mode.OR_JSON_LINES) && (mode & Mode.RECORDS) !== 0;
}

/** The mode for the input, once its start has settled whether it is CSV or JSON Lines. */
export function modeAsChosen(): i32 {
  return mode;
}

/** Under Mode.OR_JSON_LINES, chooses between the two. If it is JSON Lines, this counts the sample, and returns true. */
function releaseAsJson(isAll: bool): bool {
  if (!isJsonLines(isAll)) {
    mode &= ~(Mode.OR_JSON_LINES | Mode.CHECK_JSON);
    return false;
  }
  mode = (mode & ~(Mode.OR_JSON_LINES | Mode.RECORDS | Mode.COMMENTS)) | Mode.SKIP_BLANK;
  isHolding = false;
  beginComments(mode);
  beginKeptLines(mode);
  countRecords(HELD, heldEnd);
  return true;
}

/**
 * Excel may write a first line such as `sep=;` or `"sep=;"`. If there is one, this takes its delimiter and
 * returns where it ends; otherwise it returns `start`.
 */
function skipHint(start: usize): usize {
  const quotes: usize = load<u8>(start) === QUOTE ? 1 : 0;
  const anyCase: u32 = 0x20202000;
  // The constant is "sep=".
  if ((bswap(load<u32>(start + quotes)) | anyCase) !== 0x7365703d) return start;
  let at = start + quotes + 4;
  let named = <u32>load<u8>(at++);
  if (named === 0 || named === QUOTE || isLineEnd(named)) return start;
  while (named >= 0xc0 && named >> 24 === 0 && (load<u8>(at) & 0xc0) === 0x80) {
    named = (named << 8) | load<u8>(at++);
  }
  if (quotes !== 0 && load<u8>(at++) !== QUOTE) return start;
  if (at < heldEnd && !isLineEnd(load<u8>(at))) return start;
  if (delimiter === 0) delimiter = named;
  return at;
}

/** Passes over comments, and the empty lines among them. */
function skipComments(start: usize, limit: usize): usize {
  let at = start;
  for (; at < limit; at++) {
    const byte = load<u8>(at);
    const isLoneReturn = byte === CR && load<u8>(at, 1) !== LF;
    if (isLineEnd(byte) && !(isLoneReturn && rule === Quoting.ESCAPED)) isInComment = false;
    else if (isInComment || isComment(at)) isInComment = true;
    else break;
  }
  return at;
}

/**
 * Chooses the dialect, and counts the sample. But if comments took up some of it and more input is to come,
 * it only drops them, to make room.
 */
function release(isAll: bool): void {
  memory.fill(heldEnd, 0, GROUP);
  if (mode & Mode.OR_JSON_LINES && releaseAsJson(isAll)) return;
  let start = HELD;
  // A byte-order mark is text to `wc`, but it is no part of the first field.
  if (isAtStart) start = skipHint(bswap(load<u32>(HELD)) >> 8 === 0xefbbbf ? HELD + 3 : HELD);
  isAtStart = false;
  if (hasComments) start = skipComments(start, isAll ? heldEnd : heldEnd - LONGEST_PREFIX);
  if (hasComments && !isAll && start > HELD) {
    memory.copy(HELD, start, heldEnd - start);
    heldEnd -= start - HELD;
    return;
  }
  isHolding = false;
  store<u8>(start - 1, LF);
  const sample = reused<Reading>();
  sample.start = start;
  const hasEndMark =
    isAll && load<u8>(heldEnd - 1) === END_MARK && isLineEnd(load<u8>(heldEnd - 2));
  sample.end = hasEndMark ? heldEnd - 1 : heldEnd;
  sample.isWhole = isAll;
  if (delimiter === 0 || rule === Quoting.UNKNOWN) {
    const dialect = chooseDialect(sample, delimiter, rule);
    delimiter = dialect.delimiter;
    rule = dialect.rule;
  }
  beginCounting();
  sample.delimiter = delimiter;
  sample.rule = rule;
  sample.skipsBlank = (mode & Mode.SKIP_BLANK) !== 0;
  sample.header = <i32>requested(JobField.HEADER_NUMBER);
  if (sample.header > 0) examineHeader(sample);
  countRecords(start, heldEnd);
}

export function countCsv(start: usize, end: usize): void {
  let at = start;
  while (isHolding && at < end) {
    const held = min(end - at, FULL - heldEnd);
    memory.copy(heldEnd, at, held);
    heldEnd += held;
    at += held;
    if (heldEnd === FULL) release(false);
  }
  if (at < end) countRecords(at, end);
}

export function endCsv(isEndOfInput: bool): void {
  if (isHolding) release(true);
  set(Field.DELIMITER, delimiter);
  set(Field.QUOTING, rule);
  endRecords(isEndOfInput);
}
