// A job's result as the hosts pass it on. This file is not compiled into the kernel.

import {
  FIELD_BYTES,
  FIELD_CHARS,
  FIELD_COLUMN,
  FIELD_DELIMITER,
  FIELD_ERROR,
  FIELD_FIRST_LINE,
  FIELD_FIRST_SEAM,
  FIELD_FIRST_TAB,
  FIELD_INVALID,
  FIELD_IS_FINAL,
  FIELD_LINES,
  FIELD_LONE_RETURNS,
  FIELD_LOOKS_LIKE,
  FIELD_MODE,
  FIELD_OUTCOMES,
  FIELD_SIGNS,
  FIELD_SIZE,
  FIELD_STORED,
  FIELD_TRAILING,
  FIELD_WESTERN,
  FIELD_WIDEST,
  FIELD_WORDS,
  GZIP,
  LINE_START,
  MODE_RECORDS,
  OUTCOME_RECORD,
  OUTCOME_STATE,
  OUTCOME_STRAY,
  SIGN_FROM_GZIP,
  SIGN_FROM_ZSTD,
  STATE_COUNT,
  ZSTD,
} from "./protocol.ts";

/** What the kernel found in a range of an input, taken to start in column 0 and between records. */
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

  /**
   * For CSV: the outcome had the range started in each state, with the records that it would then
   * have beyond `lines`. At the start of an input only that of LINE_START means anything.
   */
  outcomes: number[];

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
  /** Where a range of compressed members found the first; -1 if it found none. */
  firstSeam: number;
  /** The bytes that were read; for such a range, those from its first seam to the next range's. */
  stored: number;
  /** Under MODE_TELL_SIZE, the size that the system states; otherwise zero. */
  statedSize: number;
  /** Nothing of the input is left to count. */
  isFinal: boolean;
  /** What cut the range short, or zero. */
  error: number;
}

const NO_OUTCOMES: number[] = [];

function outcomesFrom(field: (index: number) => number): number[] {
  const outcomes: number[] = [];
  for (let state = 0; state < STATE_COUNT; state++) outcomes.push(field(FIELD_OUTCOMES + state));
  return outcomes;
}

export function tallyFrom(field: (index: number) => number): Tally {
  const mode = field(FIELD_MODE);
  return {
    bytes: field(FIELD_BYTES),
    lines: field(FIELD_LINES),
    words: field(FIELD_WORDS),
    chars: field(FIELD_CHARS),
    widest: field(FIELD_WIDEST),
    column: field(FIELD_COLUMN),
    firstLine: field(FIELD_FIRST_LINE),
    firstTab: field(FIELD_FIRST_TAB),
    outcomes: (mode & MODE_RECORDS) === 0 ? NO_OUTCOMES : outcomesFrom(field),
    invalid: field(FIELD_INVALID),
    trailing: field(FIELD_TRAILING),
    western: field(FIELD_WESTERN),
    loneReturns: field(FIELD_LONE_RETURNS),
    looksLike: field(FIELD_LOOKS_LIKE),
    signs: field(FIELD_SIGNS),
    mode,
    delimiter: field(FIELD_DELIMITER),
    firstSeam: field(FIELD_FIRST_SEAM),
    stored: field(FIELD_STORED),
    statedSize: field(FIELD_SIZE),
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

/** Zero unless records were counted. */
export function outcomeOf(range: Tally, state: number): number {
  return state < range.outcomes.length ? (range.outcomes[state] ?? 0) : 0;
}

function recordsIn(outcome: number): number {
  return Math.floor(outcome / OUTCOME_RECORD);
}

/** The outcome of `left` from this state, and then of `right`. */
function chained(left: Tally, right: Tally, state: number): number {
  const first = outcomeOf(left, state);
  const second = outcomeOf(right, first & OUTCOME_STATE);
  return (
    (recordsIn(first) + recordsIn(second)) * OUTCOME_RECORD +
    ((first | second) & OUTCOME_STRAY) +
    (second & OUTCOME_STATE)
  );
}

/** The tally of two adjacent ranges taken as one. */
export function merge(left: Tally, right: Tally): Tally {
  const leftHasBreak = left.firstLine >= 0;
  const rightHasBreak = right.firstLine >= 0;
  const joined = shifted(right, rightHasBreak ? right.firstLine : right.column, left.column);
  const firstTabIsRight = !leftHasBreak && left.firstTab < 0 && right.firstTab >= 0;
  const moreLines = recordsIn(chained(left, right, LINE_START));
  return {
    bytes: left.bytes + right.bytes,
    lines: left.lines + right.lines + moreLines,
    words: left.words + right.words,
    chars: left.chars + right.chars,
    widest: Math.max(left.widest, right.widest, leftHasBreak ? joined : 0),
    column: rightHasBreak ? right.column : joined,
    firstLine: !leftHasBreak && rightHasBreak ? joined : left.firstLine,
    firstTab: firstTabIsRight ? left.column + right.firstTab : left.firstTab,
    outcomes: left.outcomes.map(
      (_outcome, state) => chained(left, right, state) - moreLines * OUTCOME_RECORD,
    ),
    invalid: left.invalid + right.invalid,
    trailing: left.trailing + right.trailing,
    western: left.western + right.western,
    loneReturns: left.loneReturns + right.loneReturns,
    looksLike: left.looksLike,
    signs: left.signs | right.signs,
    mode: left.mode,
    delimiter: left.delimiter,
    firstSeam: left.firstSeam,
    stored: left.stored + right.stored,
    statedSize: left.statedSize,
    isFinal: right.isFinal,
    error: left.error !== 0 ? left.error : right.error,
  };
}

export function widestLine(tally: Tally): number {
  return Math.max(tally.widest, tally.firstLine, tally.column);
}

/** GZIP or ZSTD, by a tally's signs; zero if its input was counted as it is stored. */
export function unpackedFrom(signs: number): number {
  if ((signs & SIGN_FROM_GZIP) !== 0) return GZIP;
  return (signs & SIGN_FROM_ZSTD) !== 0 ? ZSTD : 0;
}
