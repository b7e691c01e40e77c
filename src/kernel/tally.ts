import {
  FIELD_BYTES,
  FIELD_CHARS,
  FIELD_COLUMN,
  FIELD_ERROR,
  FIELD_FIRST_LINE,
  FIELD_FIRST_TAB,
  FIELD_HAS_RETURN,
  FIELD_INVALID,
  FIELD_IS_FINAL,
  FIELD_LINES,
  FIELD_LOOKS_LIKE,
  FIELD_MODE,
  FIELD_STORED,
  FIELD_WIDEST,
  FIELD_WORDS,
} from "./protocol.ts";

/** What the kernel found in a range of an input. Widths assume that the range starts in column 0. */
export interface Tally {
  bytes: number;
  lines: number;
  words: number;
  chars: number;
  /** Bytes that are in no character. Meaningful only once every range is merged. */
  invalid: number;
  /** The widest line, apart from the first and perhaps the last. */
  widest: number;
  /** Where the range ends. */
  column: number;
  /** The width of the first line; -1 if it has not ended. */
  firstLine: number;
  /** The width before the first tab of the first line; -1 if it has none. */
  firstTab: number;
  /** How to count what follows: the mode, with the encoding that a byte-order mark selected. */
  mode: number;
  looksLike: number;
  /** A CR came early in the input, perhaps before any LF. */
  hasReturn: boolean;
  /** The errno that cut the range short, or zero. */
  error: number;
  /** The bytes that were read. */
  stored: number;
  /** Nothing of the input is left to count. */
  isFinal: boolean;
}

export function tallyFrom(field: (index: number) => number): Tally {
  return {
    bytes: field(FIELD_BYTES),
    lines: field(FIELD_LINES),
    words: field(FIELD_WORDS),
    chars: field(FIELD_CHARS),
    invalid: field(FIELD_INVALID),
    widest: field(FIELD_WIDEST),
    column: field(FIELD_COLUMN),
    firstLine: field(FIELD_FIRST_LINE),
    firstTab: field(FIELD_FIRST_TAB),
    mode: field(FIELD_MODE),
    looksLike: field(FIELD_LOOKS_LIKE),
    hasReturn: field(FIELD_HAS_RETURN) !== 0,
    error: field(FIELD_ERROR),
    stored: field(FIELD_STORED),
    isFinal: field(FIELD_IS_FINAL) !== 0,
  };
}

export function emptyTally(): Tally {
  return tallyFrom((index) => (index === FIELD_FIRST_LINE || index === FIELD_FIRST_TAB ? -1 : 0));
}

function nextTabStop(column: number): number {
  return column - (column % 8) + 8;
}

/** Where `column` of a range's first line falls when the range starts in column `start`. */
function shifted(range: Tally, column: number, start: number): number {
  if (range.firstTab < 0) return start + column;
  return nextTabStop(start + range.firstTab) + column - nextTabStop(range.firstTab);
}

/** The tally of two adjacent ranges taken as one. */
export function merge(left: Tally, right: Tally): Tally {
  const leftHasBreak = left.firstLine >= 0;
  const rightHasBreak = right.firstLine >= 0;
  const joined = shifted(right, rightHasBreak ? right.firstLine : right.column, left.column);
  const firstTabIsRight = !leftHasBreak && left.firstTab < 0 && right.firstTab >= 0;
  return {
    bytes: left.bytes + right.bytes,
    lines: left.lines + right.lines,
    words: left.words + right.words,
    chars: left.chars + right.chars,
    invalid: left.invalid + right.invalid,
    widest: Math.max(left.widest, right.widest, leftHasBreak ? joined : 0),
    column: rightHasBreak ? right.column : joined,
    firstLine: !leftHasBreak && rightHasBreak ? joined : left.firstLine,
    firstTab: firstTabIsRight ? left.column + right.firstTab : left.firstTab,
    mode: left.mode,
    looksLike: left.looksLike,
    hasReturn: left.hasReturn,
    error: left.error !== 0 ? left.error : right.error,
    stored: left.stored + right.stored,
    isFinal: right.isFinal,
  };
}

export function widestLine(tally: Tally): number {
  return Math.max(tally.widest, tally.firstLine, tally.column);
}
