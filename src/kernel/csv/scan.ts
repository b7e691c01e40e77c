// Counts CSV records, or the plain lines that --skip-blank and --comment leave.
//
// Whether a line end is inside quotes can depend on text any distance back, which a range in the middle of
// a file has not seen. So such a range is counted once from each state that it might start in, and gives an
// outcome for each. The merge, which knows how the text before ended, picks the right one. The counts
// nearly always reach the same state at the first quoted field, and from then on one scan serves them all.

import * as CsvState from "../protocol/csv-state";
import * as Field from "../protocol/field";
import { INPUT_SIZE, LONGEST_PREFIX } from "../protocol/limits";
import * as Mode from "../protocol/mode";
import * as Outcome from "../protocol/outcome";
import * as Sign from "../protocol/sign";
import { addSign, increase, set } from "../result";
import { countByte, isLineEnd } from "../rules/lines";
import { BLOCK, bitsBefore, LF, LINE_FEEDS, maskOf } from "../vector/blocks";
import { looksAhead, readBlock, recordEnds, strayText } from "./exact-path";
import { countPlainBlocks, forgetBackslashes, hasBackslash } from "./fast-path";
import { BACKSLASH, hasEscapes, hasQuotes, QUOTE } from "./masks";
import {
  addToOutcome,
  clearOutcome,
  followsLeader,
  outcomeField,
  rememberOutcome,
  reportOutcome,
  setOutcome,
  useOutcome,
} from "./outcome";
import { LINE_STATES, scanLines } from "./plain-lines";
import {
  endLastRecord,
  forgetUnevenRecord,
  isChecking,
  isInDoubt,
  isJudging,
  judgeBlock,
  unevenRecord,
} from "./record-checks";

/**
 * A comment's prefix, a CRLF or a long delimiter is recognised by looking ahead. The scan then stays this
 * many bytes behind the text, so that it never needs the next chunk.
 */
const LAG: usize = LONGEST_PREFIX - 1;
/** DOS programs end a file with Ctrl-Z. */
export const END_MARK: u8 = 0x1a;
/** The last sixteen bytes of the text so far, followed by zeros for when the input ends. */
const RECENT = memory.data(16 + 2 * BLOCK, 16);
/** Saves the bytes before a chunk, while RECENT is copied over them. */
const COVERED = memory.data(16, 16);

/** Its UTF-8 bytes, the last lowest. */
let delimiter: u32 = 0;
/** A Quoting value; zero when plain lines are counted. */
let rule = 0;
let countsFilled = false;
let lags = false;
/** How many states, from CsvState.LINE_START on, the range might have started in. */
let starts = 1;
/**
 * The text is scanned in slices, and the counts are compared after each. They soon agree, so the slices
 * start short and grow.
 */
let slice: usize = 0;

/** The optimiser would make `memory.copy` a WebAssembly vector, which the native build has not. */
function copySixteen(to: usize, from: usize): void {
  store<u64>(to, load<u64>(from));
  store<u64>(to, load<u64>(from, 8), 8);
}

function clearOutcomes(): void {
  for (let start = 0; start < starts; start++) {
    useOutcome(start);
    clearOutcome();
    setOutcome(Outcome.STATE, start);
    setOutcome(Outcome.FIRST_LINE_DELIMITERS, -1);
    if (starts > 1 && rule !== 0 && isJudging)
      setOutcome(Outcome.FIRST_STAGE, Outcome.FIRST_IS_OPEN);
  }
}

export function beginRecords(newDelimiter: u32, newRule: i32): void {
  delimiter = newDelimiter;
  rule = newRule;
  lags = looksAhead(delimiter, rule);
  starts = 1;
  slice = INPUT_SIZE;
  store<u64>(RECENT, LINE_FEEDS);
  store<u64>(RECENT, LINE_FEEDS, 8);
  for (let field = Field.TABLE; field < Field.OUTCOMES; field++) set(field, 0);
  clearOutcomes();
}

export function beginKeptLines(mode: i32): void {
  countsFilled = (mode & Mode.SKIP_BLANK) !== 0;
  beginRecords(0, 0);
}

/** Starts the counts of a range that does not know which state it begins in. */
export function forgetState(): void {
  starts = rule === 0 ? LINE_STATES : CsvState.COUNT;
  slice = BLOCK;
  clearOutcomes();
}

/**
 * Whether a count that is inside quotes can skip this slice. In a file without quotes, the count that
 * started inside them never agrees with the others, and would otherwise double the work.
 */
function staysQuoted(start: usize, end: usize): bool {
  const mayEndEscaping = hasEscapes(rule) && load<u8>(end - 1) === BACKSLASH;
  return hasQuotes(rule) && !mayEndEscaping && !isInDoubt() && countByte(start, end, QUOTE) === 0;
}

function showEscapes(start: usize, end: usize): void {
  let quotes: u64 = 0;
  let feeds: u64 = 0;
  let afterBackslash = <u64>(load<u8>(start - 1) === BACKSLASH);
  for (let at = start; at < end; at += BLOCK) {
    const backslashes = maskOf(at, BACKSLASH);
    const escaped = ((backslashes << 1) | afterBackslash) & bitsBefore(at, end);
    quotes |= escaped & maskOf(at, QUOTE);
    feeds |= escaped & maskOf(at, LF);
    afterBackslash = backslashes >> 63;
  }
  if (quotes !== 0) addSign(Sign.ESCAPED_QUOTE);
  if (feeds !== 0) addSign(Sign.ESCAPED_LINE_END);
}

function scanSlice(start: usize, end: usize, isFirst: bool): void {
  const state = <i32>outcomeField(Outcome.STATE);
  if (rule === 0) {
    setOutcome(Outcome.STATE, scanLines(start, end, state, countsFilled));
    return;
  }
  if (state === CsvState.QUOTED && !isFirst && staysQuoted(start, end)) return;
  let mayEscape = load<u8>(start - 1) === BACKSLASH;
  forgetBackslashes();
  const lastBlock = end - 1 - ((end - 1 - start) % BLOCK);
  for (let at = start; at < end; at += BLOCK) {
    at = countPlainBlocks(at, lastBlock, delimiter, rule);
    setOutcome(
      Outcome.STATE,
      readBlock(at, end, <i32>outcomeField(Outcome.STATE), delimiter, rule),
    );
    if (isJudging) judgeBlock(at);
    else addToOutcome(Outcome.RECORDS, popcnt(recordEnds));
    if (strayText !== 0) addToOutcome(Outcome.STRAYS, 1);
    if (maskOf(at, BACKSLASH) !== 0) mayEscape = true;
  }
  if (isFirst && isChecking && (mayEscape || hasBackslash)) showEscapes(start, end);
}

/** Tells the selected outcome of any uneven record in the last scan, which left its own outcome with `records`. */
function keepUnevenRecord(records: i64): void {
  if (unevenRecord === 0 || outcomeField(Outcome.FIRST_UNEVEN) !== 0) return;
  setOutcome(Outcome.FIRST_UNEVEN, unevenRecord + outcomeField(Outcome.RECORDS) - records);
}

/** Scans the slice once for each count that no earlier one can stand for. */
function countSlice(start: usize, end: usize): void {
  let done = 0;
  for (let leader = 0; leader < starts; leader++) {
    if (done & (1 << leader)) continue;
    useOutcome(leader);
    if (starts > 1) rememberOutcome();
    forgetUnevenRecord();
    scanSlice(start, end, leader === 0);
    const records = outcomeField(Outcome.RECORDS);
    keepUnevenRecord(records);
    for (let other = leader + 1; other < starts; other++) {
      useOutcome(other);
      if (done & (1 << other) || !followsLeader(leader)) continue;
      done |= 1 << other;
      keepUnevenRecord(records);
    }
  }
}

function countSlices(start: usize, end: usize): void {
  for (let at = start; at < end; slice = min<usize>(4 * slice, INPUT_SIZE)) {
    const next = min(at + slice, end);
    countSlice(at, next);
    at = next;
  }
}

/** How many bytes before `end` must wait for the next chunk. An end mark does, to see if any follows it. */
function lagAt(end: usize): usize {
  if (lags) return LAG;
  return rule !== 0 && load<u8>(end - 1) === END_MARK ? 1 : 0;
}

export function countRecords(start: usize, end: usize): void {
  copySixteen(COVERED, start - 16);
  copySixteen(start - 16, RECENT);
  copySixteen(RECENT, end - 16);
  countSlices(start - lagAt(start), end - lagAt(end));
  copySixteen(start - 16, COVERED);
}

/** Scans the bytes that have waited. Returns a bit for each count whose last record is only an end mark. */
function countLastBytes(): i32 {
  const end = RECENT + 16;
  const mark: usize = rule !== 0 && load<u8>(end - 1) === END_MARK ? 1 : 0;
  countSlices(end - lagAt(end), end - mark);
  let marked = 0;
  for (let start = 0; start < starts && mark > 0; start++) {
    useOutcome(start);
    if (outcomeField(Outcome.STATE) === CsvState.LINE_START) marked |= 1 << start;
  }
  countSlices(end - mark, end);
  return marked;
}

/** At the end of the input, counts what is left, and the record that it closes. */
export function endRecords(isEndOfInput: bool): void {
  const marked = isEndOfInput ? countLastBytes() : 0;
  for (let start = 0; start < starts; start++) {
    useOutcome(start);
    const state = outcomeField(Outcome.STATE);
    const isInRecord = rule !== 0 && state !== CsvState.LINE_START && state !== CsvState.IN_COMMENT;
    if (isEndOfInput && isInRecord && !(marked & (1 << start))) {
      forgetUnevenRecord();
      endLastRecord(!isLineEnd(load<u8>(RECENT, 15)));
      keepUnevenRecord(outcomeField(Outcome.RECORDS));
    }
    reportOutcome(start);
  }
  set(Field.STARTS, starts);
  if (starts === 1) increase(Field.LINES, outcomeField(Outcome.RECORDS));
}
