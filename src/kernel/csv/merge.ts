// Reads what a result says about CSV records or kept lines, and merges that for adjacent ranges. The record
// that two ranges share is judged here. This file runs in the hosts, and is not compiled into the kernel.

import * as CsvState from "../protocol/csv-state.ts";
import * as Field from "../protocol/field.ts";
import { SURELY_ROWS } from "../protocol/limits.ts";
import * as Mode from "../protocol/mode.ts";
import * as Outcome from "../protocol/outcome.ts";

/** The part of a record that lies in one range. */
interface Part {
  /** A field holds more than white space. */
  isFilled: boolean;
  /** Its delimiters while it is still blank, which --skip-blank takes back; zero once it is filled. */
  blankDelimiters: number;
  /** How many of its lines have as many delimiters as the header, up to the first that has not. */
  evenLines: number;
  hasUnevenLine: boolean;
}

/** What a range comes to, if it starts in one given state. */
export interface RangeOutcome {
  state: number;
  /** The record that is still open at the end of the range, and the delimiters on its last line. */
  last: Part;
  lineDelimiters: number;
  /**
   * Outcome.FIRST_IS_OPEN or FIRST_HAS_ENDED, if the record that was open at the start is in none of the
   * sums.
   */
  firstStage: number;
  first: Part;
  /**
   * The delimiters on that record's first line, or -1 if it has not ended. The range takes that line to be
   * even, and the merge checks.
   */
  firstLineDelimiters: number;

  records: number;
  // These sums are over the records after the header. `blanks` counts the header too.
  delimiters: number;
  blanks: number;
  /** Above zero if other text followed a closing quote. */
  strays: number;
  /** The records of several lines that each look like a row, which a stray quote has probably joined. */
  joinedRows: number;
}

export interface Table {
  // These two are as in CsvSettings, and say how the input was read.
  delimiter: number;
  quoting: number;
  /** Zero if the header has not been seen, or nothing is checked. */
  headerFields: number;
  /** The blank records above the header. */
  blanksAbove: number;
  /** The number of the record that seems to be the header, or zero; and the blank ones above that. */
  likelyHeader: number;
  blanksAboveLikely: number;
  /** The lines at the start that begin with # and seem to be no header. */
  likelyComments: number;
  /** The lines at the start that begin with #, above records that do not; the last may be the header. */
  hashLines: number;
  /** The number of the first record near the start that differs from the header, or zero. */
  firstUneven: number;
  /** One for each state that the range might start in. From the start of an input, there is only one. */
  outcomes: RangeOutcome[];
}

type Fields = (index: number) => number;

function partAt(field: Fields, start: number): Part {
  const at = start - Outcome.IS_FILLED;
  return {
    isFilled: field(at + Outcome.IS_FILLED) !== 0,
    blankDelimiters: field(at + Outcome.BLANK_DELIMITERS),
    evenLines: field(at + Outcome.EVEN_LINES),
    hasUnevenLine: field(at + Outcome.HAS_UNEVEN_LINE) !== 0,
  };
}

function outcomeAt(field: Fields, at: number): RangeOutcome {
  return {
    state: field(at + Outcome.STATE),
    last: partAt(field, at + Outcome.IS_FILLED),
    lineDelimiters: field(at + Outcome.LINE_DELIMITERS),
    firstStage: field(at + Outcome.FIRST_STAGE),
    first: partAt(field, at + Outcome.FIRST),
    firstLineDelimiters: field(at + Outcome.FIRST_LINE_DELIMITERS),
    records: field(at + Outcome.RECORDS),
    delimiters: field(at + Outcome.DELIMITERS),
    blanks: field(at + Outcome.BLANKS),
    strays: field(at + Outcome.STRAYS),
    joinedRows: field(at + Outcome.JOINED_ROWS),
  };
}

export const NO_TABLE: Table = {
  delimiter: 0,
  quoting: 0,
  headerFields: 0,
  blanksAbove: 0,
  likelyHeader: 0,
  blanksAboveLikely: 0,
  likelyComments: 0,
  hashLines: 0,
  firstUneven: 0,
  outcomes: [],
};

export function tableFrom(field: Fields): Table {
  const outcomes: RangeOutcome[] = [];
  const starts = field(Field.STARTS);
  for (let state = 0; state < starts; state++)
    outcomes.push(outcomeAt(field, Field.OUTCOMES + state * Outcome.SIZE));
  return {
    delimiter: field(Field.DELIMITER),
    quoting: field(Field.QUOTING),
    headerFields: field(Field.HEADER_FIELDS),
    blanksAbove: field(Field.BLANKS_ABOVE),
    likelyHeader: field(Field.LIKELY_HEADER),
    blanksAboveLikely: field(Field.BLANKS_ABOVE_LIKELY),
    likelyComments: field(Field.LIKELY_COMMENTS),
    hashLines: field(Field.HASH_LINES),
    firstUneven: field(Field.FIRST_UNEVEN),
    outcomes,
  };
}

function outcomeFrom({ outcomes }: Table, state: number): RangeOutcome {
  // biome-ignore lint/style/noNonNullAssertion: as `item`, which is in a layer above.
  return outcomes[state]!;
}

/** For a table from the start of its input. */
export function outcomeOf(table: Table): RangeOutcome {
  return outcomeFrom(table, CsvState.LINE_START);
}

/**
 * Joins the two parts of a record. `isJointEven` says whether the line that they share is even, or has not
 * ended.
 */
function joined(left: Part, right: Part, isJointEven: boolean): Part {
  const isFilled = left.isFilled || right.isFilled;
  const isSettled = left.hasUnevenLine || left.evenLines === SURELY_ROWS;
  const more = isSettled || !isJointEven ? 0 : right.evenLines;
  const evenLines = Math.min(left.evenLines + more, SURELY_ROWS);
  return {
    isFilled,
    blankDelimiters: isFilled ? 0 : left.blankDelimiters + right.blankDelimiters,
    evenLines,
    hasUnevenLine:
      left.hasUnevenLine || (evenLines < SURELY_ROWS && (!isJointEven || right.hasUnevenLine)),
  };
}

/** Adds a whole record to the sums, in the way that record-checks.ts does for all the others. */
function addRecord(sum: RangeOutcome, record: Part, mode: number): void {
  if (!record.isFilled && (mode & Mode.SKIP_BLANK) !== 0) {
    sum.delimiters -= record.blankDelimiters;
    return;
  }
  sum.records++;
  if (!record.isFilled) sum.blanks++;
  else if (record.evenLines > 1 && !record.hasUnevenLine) sum.joinedRows++;
}

/** `table` is from the start of an input, and `next` is of the range after it. */
export function extended(table: Table, next: Table, mode: number): Table {
  const left = outcomeOf(table);
  const right = outcomeFrom(next, left.state);
  const sum: RangeOutcome = {
    ...right,
    records: left.records + right.records,
    delimiters: left.delimiters + right.delimiters,
    blanks: left.blanks + right.blanks,
    strays: left.strays + right.strays,
    joinedRows: left.joinedRows + right.joinedRows,
  };
  const hasJointEnded = right.firstLineDelimiters >= 0;
  const isJointEven =
    !hasJointEnded || left.lineDelimiters + right.firstLineDelimiters + 1 === table.headerFields;
  if (right.firstStage === Outcome.FIRST_HAS_ENDED) {
    addRecord(sum, joined(left.last, right.first, isJointEven), mode);
  } else if (right.firstStage === Outcome.FIRST_IS_OPEN) {
    sum.last = joined(left.last, right.last, isJointEven);
    if (!hasJointEnded) sum.lineDelimiters += left.lineDelimiters;
  }
  return { ...table, outcomes: [sum] };
}
