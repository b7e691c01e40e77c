// A job's result as the hosts pass it on. This file is not compiled into the kernel.

import {
  FIELD_BYTES,
  FIELD_CHARS,
  FIELD_COLUMN,
  FIELD_DELIMITER,
  FIELD_ERROR,
  FIELD_FIRST_LINE,
  FIELD_FIRST_TAB,
  FIELD_INVALID,
  FIELD_IS_FINAL,
  FIELD_LINES,
  FIELD_LINES_IF_CLOSED,
  FIELD_LINES_IF_QUOTED,
  FIELD_LONE_RETURNS,
  FIELD_LOOKS_LIKE,
  FIELD_MODE,
  FIELD_QUOTE_STATES,
  FIELD_SIGNS,
  FIELD_STORED,
  FIELD_TRAILING,
  FIELD_WESTERN,
  FIELD_WIDEST,
  FIELD_WORDS,
  JUST_CLOSED,
  OUTSIDE,
  QUOTED,
} from "./protocol.ts";

/** What the kernel found in a range of an input, taken to start in column 0 and outside quotes. */
export interface Tally {
  /** Of the content, which is unpacked if need be. */
  bytes: number;
  lines: number;
  words: number;
  chars: number;

  /** The widest line, apart from the first and perhaps the last. */
  widest: number;
  /** Where the range ends. */
  column: number;
  /** The width of the first line; -1 if it has not ended. */
  firstLine: number;
  /** The width before the first tab of the first line; -1 if it has none. */
  firstTab: number;

  /** The records, had the range started inside quotes, or just after a closing one. */
  linesIfQuoted: number;
  linesIfClosed: number;
  /** Two bits for each state at the start: the state at the end. */
  quoteStates: number;

  /** Bytes that are in no character. Meaningful only once every range is merged. */
  invalid: number;
  /** Bytes of UTF-8 that are in a character and not its first. */
  trailing: number;
  /** Above zero if the invalid bytes read as Western text. */
  western: number;
  /** Zero unless they are most of the line ends at the start. */
  loneReturns: number;
  looksLike: number;
  signs: number;

  /** How to count what follows, as settled by the start of the input. */
  mode: number;
  delimiter: number;
  /** The bytes that were read. */
  stored: number;
  /** Nothing of the input is left to count. */
  isFinal: boolean;
  /** What cut the range short, or zero. */
  error: number;
}

export function tallyFrom(field: (index: number) => number): Tally {
  return {
    bytes: field(FIELD_BYTES),
    lines: field(FIELD_LINES),
    words: field(FIELD_WORDS),
    chars: field(FIELD_CHARS),
    widest: field(FIELD_WIDEST),
    column: field(FIELD_COLUMN),
    firstLine: field(FIELD_FIRST_LINE),
    firstTab: field(FIELD_FIRST_TAB),
    linesIfQuoted: field(FIELD_LINES_IF_QUOTED),
    linesIfClosed: field(FIELD_LINES_IF_CLOSED),
    quoteStates: field(FIELD_QUOTE_STATES),
    invalid: field(FIELD_INVALID),
    trailing: field(FIELD_TRAILING),
    western: field(FIELD_WESTERN),
    loneReturns: field(FIELD_LONE_RETURNS),
    looksLike: field(FIELD_LOOKS_LIKE),
    signs: field(FIELD_SIGNS),
    mode: field(FIELD_MODE),
    delimiter: field(FIELD_DELIMITER),
    stored: field(FIELD_STORED),
    isFinal: field(FIELD_IS_FINAL) !== 0,
    error: field(FIELD_ERROR),
  };
}

function nextTabStop(column: number): number {
  return column - (column % 8) + 8;
}

/** Where `column` of a range's first line falls when the range starts in column `start`. */
function shifted(range: Tally, column: number, start: number): number {
  if (range.firstTab < 0) return start + column;
  return nextTabStop(start + range.firstTab) + column - nextTabStop(range.firstTab);
}

export function stateAfter(range: Tally, state: number): number {
  return (range.quoteStates >> (2 * state)) & 3;
}

function linesFrom(range: Tally, state: number): number {
  if (state === OUTSIDE) return range.lines;
  return state === QUOTED ? range.linesIfQuoted : range.linesIfClosed;
}

/** The tally of two adjacent ranges taken as one. */
export function merge(left: Tally, right: Tally): Tally {
  const leftHasBreak = left.firstLine >= 0;
  const rightHasBreak = right.firstLine >= 0;
  const joined = shifted(right, rightHasBreak ? right.firstLine : right.column, left.column);
  const firstTabIsRight = !leftHasBreak && left.firstTab < 0 && right.firstTab >= 0;
  const lines = (state: number): number =>
    linesFrom(left, state) + linesFrom(right, stateAfter(left, state));
  const lastState = (state: number): number =>
    stateAfter(right, stateAfter(left, state)) << (2 * state);
  return {
    bytes: left.bytes + right.bytes,
    lines: lines(OUTSIDE),
    words: left.words + right.words,
    chars: left.chars + right.chars,
    widest: Math.max(left.widest, right.widest, leftHasBreak ? joined : 0),
    column: rightHasBreak ? right.column : joined,
    firstLine: !leftHasBreak && rightHasBreak ? joined : left.firstLine,
    firstTab: firstTabIsRight ? left.column + right.firstTab : left.firstTab,
    linesIfQuoted: lines(QUOTED),
    linesIfClosed: lines(JUST_CLOSED),
    quoteStates: lastState(OUTSIDE) | lastState(QUOTED) | lastState(JUST_CLOSED),
    invalid: left.invalid + right.invalid,
    trailing: left.trailing + right.trailing,
    western: left.western + right.western,
    loneReturns: left.loneReturns + right.loneReturns,
    looksLike: left.looksLike,
    signs: left.signs | right.signs,
    mode: left.mode,
    delimiter: left.delimiter,
    stored: left.stored + right.stored,
    isFinal: right.isFinal,
    error: left.error !== 0 ? left.error : right.error,
  };
}

export function widestLine(tally: Tally): number {
  return Math.max(tally.widest, tally.firstLine, tally.column);
}
