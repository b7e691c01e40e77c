// What a result says of CSV records, or of the lines that are kept; and how the record that two ranges
// share is judged. This file is not compiled into the kernel.

import {
  FIELD_BLANKS_ABOVE,
  FIELD_BLANKS_ABOVE_LIKELY,
  FIELD_HEADER_FIELDS,
  FIELD_LIKELY_COMMENTS,
  FIELD_LIKELY_HEADER,
  FIELD_OUTCOMES,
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
  OUTCOME_SIZE,
  OUTCOME_STATE,
  OUTCOME_STRAYS,
  OUTCOME_SWALLOWERS,
  STATE_COUNT,
  SURELY_ROWS,
} from "../protocol.ts";

/** The part of a record that lies in one range. */
interface Part {
  /** A field holds more than white space. */
  isFilled: boolean;
  /** Zero once it is filled. */
  blankDelimiters: number;
  /** Its lines that have the header's delimiters, up to the first that has not. */
  evenLines: number;
  hasUnevenLine: boolean;
}

/** What a stretch of text comes to, from one state. */
export interface Outcome {
  state: number;
  /** Of the record that is open at the end, and of its last line. */
  last: Part;
  lineDelimiters: number;
  /** A FIRST_ value if the record that was open at the start is in none of the sums. */
  firstStage: number;
  first: Part;
  /** Of that record's first line, which is taken to be even; -1 if it has not ended. */
  firstLineDelimiters: number;

  records: number;
  // These are of the records after the header, and `blanks` of the header too.
  delimiters: number;
  blanks: number;
  /** Above zero if other text followed a closing quote. */
  strays: number;
  /** Records of several lines, each of which looks like a row. */
  swallowers: number;
}

export interface Table {
  /** Zero if the header has not been seen, or nothing is checked. */
  headerFields: number;
  blanksAbove: number;
  /** The number of the record that seems to be the header, or zero; and the blank ones above that. */
  likelyHeader: number;
  blanksAboveLikely: number;
  /** The lines at the start that begin with # and seem to be no header. */
  likelyComments: number;
  /** One for each state that the range might start in. From the start of an input, there is only one. */
  outcomes: Outcome[];
}

type Fields = (index: number) => number;

function partAt(field: Fields, start: number): Part {
  const at = start - OUTCOME_IS_FILLED;
  return {
    isFilled: field(at + OUTCOME_IS_FILLED) !== 0,
    blankDelimiters: field(at + OUTCOME_BLANK_DELIMITERS),
    evenLines: field(at + OUTCOME_EVEN_LINES),
    hasUnevenLine: field(at + OUTCOME_HAS_UNEVEN_LINE) !== 0,
  };
}

function outcomeAt(field: Fields, at: number): Outcome {
  return {
    state: field(at + OUTCOME_STATE),
    last: partAt(field, at + OUTCOME_IS_FILLED),
    lineDelimiters: field(at + OUTCOME_LINE_DELIMITERS),
    firstStage: field(at + OUTCOME_FIRST_STAGE),
    first: partAt(field, at + OUTCOME_FIRST),
    firstLineDelimiters: field(at + OUTCOME_FIRST_LINE_DELIMITERS),
    records: field(at + OUTCOME_RECORDS),
    delimiters: field(at + OUTCOME_DELIMITERS),
    blanks: field(at + OUTCOME_BLANKS),
    strays: field(at + OUTCOME_STRAYS),
    swallowers: field(at + OUTCOME_SWALLOWERS),
  };
}

export const NO_TABLE: Table = {
  headerFields: 0,
  blanksAbove: 0,
  likelyHeader: 0,
  blanksAboveLikely: 0,
  likelyComments: 0,
  outcomes: [],
};

export function tableFrom(field: Fields, mode: number): Table {
  const outcomes: Outcome[] = [];
  const starts = (mode & MODE_RESUME) === 0 ? 1 : STATE_COUNT;
  for (let state = 0; state < starts; state++)
    outcomes.push(outcomeAt(field, FIELD_OUTCOMES + state * OUTCOME_SIZE));
  return {
    headerFields: field(FIELD_HEADER_FIELDS),
    blanksAbove: field(FIELD_BLANKS_ABOVE),
    likelyHeader: field(FIELD_LIKELY_HEADER),
    blanksAboveLikely: field(FIELD_BLANKS_ABOVE_LIKELY),
    likelyComments: field(FIELD_LIKELY_COMMENTS),
    outcomes,
  };
}

function outcomeFrom({ outcomes }: Table, state: number): Outcome {
  // biome-ignore lint/style/noNonNullAssertion: as `item`, which is in a layer above.
  return outcomes[state]!;
}

/** For a table from the start of its input. */
export function outcomeOf(table: Table): Outcome {
  return outcomeFrom(table, LINE_START);
}

/** `isJointEven` is of the line that the two share, if it has ended. */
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

/** As rules/records.ts judges the others. */
function addRecord(sum: Outcome, record: Part, mode: number): void {
  if (!record.isFilled && (mode & MODE_SKIP_BLANK) !== 0) {
    sum.delimiters -= record.blankDelimiters;
    return;
  }
  sum.records++;
  if (!record.isFilled) sum.blanks++;
  else if (record.evenLines > 1 && !record.hasUnevenLine) sum.swallowers++;
}

/** `table` is from the start of an input, and `next` is of the range after it. */
export function extended(table: Table, next: Table, mode: number): Table {
  const left = outcomeOf(table);
  const right = outcomeFrom(next, left.state);
  const sum: Outcome = {
    ...right,
    records: left.records + right.records,
    delimiters: left.delimiters + right.delimiters,
    blanks: left.blanks + right.blanks,
    strays: left.strays + right.strays,
    swallowers: left.swallowers + right.swallowers,
  };
  const hasJointEnded = right.firstLineDelimiters >= 0;
  const isJointEven =
    !hasJointEnded || left.lineDelimiters + right.firstLineDelimiters + 1 === table.headerFields;
  if (right.firstStage === FIRST_HAS_ENDED) {
    addRecord(sum, joined(left.last, right.first, isJointEven), mode);
  } else if (right.firstStage === FIRST_IS_OPEN) {
    sum.last = joined(left.last, right.last, isJointEven);
    if (!hasJointEnded) sum.lineDelimiters += left.lineDelimiters;
  }
  return { ...table, outcomes: [sum] };
}
