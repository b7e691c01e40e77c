// Reads what a result says about CSV records or kept lines, and merges that for adjacent ranges. The record
// that two ranges share is judged here.

import * as CsvState from "../kernel/protocol/csv-state.ts";
import * as Field from "../kernel/protocol/field.ts";
import { SURELY_ROWS } from "../kernel/protocol/limits.ts";
import * as Mode from "../kernel/protocol/mode.ts";
import * as Outcome from "../kernel/protocol/outcome.ts";

type Fields = (index: number) => number;

/** The part of a record that lies in one range. */
type Part = ReturnType<typeof partAt>;

function partAt(field: Fields, start: number) {
  const at = start - Outcome.IS_FILLED;
  return {
    /** A field holds more than white space. */
    isFilled: field(at + Outcome.IS_FILLED) !== 0,
    /** Unless each record is compared with the header, they are counted only while it is blank, for --skip-blank to take back. */
    delimiters: field(at + Outcome.RECORD_DELIMITERS),
    /** How many of its lines have as many delimiters as the header, up to the first that has not. */
    evenLines: field(at + Outcome.EVEN_LINES),
    hasUnevenLine: field(at + Outcome.HAS_UNEVEN_LINE) !== 0,
  };
}

/** What a range comes to, if it starts in one given state. */
export type RangeOutcome = ReturnType<typeof outcomeAt>;

function outcomeAt(field: Fields, at: number) {
  return {
    state: field(at + Outcome.STATE),
    /** The record that is still open at the end of the range, and the delimiters on its last line. */
    last: partAt(field, at + Outcome.IS_FILLED),
    lineDelimiters: field(at + Outcome.LINE_DELIMITERS),
    /**
     * Outcome.FIRST_IS_OPEN or FIRST_HAS_ENDED, if the record that was open at the start is in none of the
     * sums.
     */
    firstStage: field(at + Outcome.FIRST_STAGE),
    first: partAt(field, at + Outcome.FIRST),
    /**
     * The delimiters on that record's first line, or -1 if it has not ended. The range takes that line to be
     * even, and the merge checks.
     */
    firstLineDelimiters: field(at + Outcome.FIRST_LINE_DELIMITERS),

    records: field(at + Outcome.RECORDS),
    // These sums are over the records after the header. `blanks` counts the header too.
    delimiters: field(at + Outcome.DELIMITERS),
    blanks: field(at + Outcome.BLANKS),
    /** Above zero if other text followed a closing quote. */
    strays: field(at + Outcome.STRAYS),
    /** The records of several lines that each look like a row, which a stray quote has probably joined. */
    joinedRows: field(at + Outcome.JOINED_ROWS),
    /** Under Mode.COMPARE_EACH, the number among `records` of the first that differs from the header; or zero. */
    firstUneven: field(at + Outcome.FIRST_UNEVEN),
  };
}

export type Table = ReturnType<typeof tableFrom>;

export function tableFrom(field: Fields) {
  const outcomes: RangeOutcome[] = [];
  const starts = field(Field.STARTS);
  for (let state = 0; state < starts; state++)
    outcomes.push(outcomeAt(field, Field.OUTCOMES + state * Outcome.SIZE));
  return {
    // These two are as in a job, and say how the input was read.
    delimiter: field(Field.DELIMITER),
    quoting: field(Field.QUOTING),
    /** Zero if the header has not been seen, or nothing is checked. */
    headerFields: field(Field.HEADER_FIELDS),
    /** The blank records above the header. */
    blanksAbove: field(Field.BLANKS_ABOVE),
    /** The number of the record that seems to be the header, or zero; and the blank ones above that. */
    likelyHeader: field(Field.LIKELY_HEADER),
    blanksAboveLikely: field(Field.BLANKS_ABOVE_LIKELY),
    /** The lines at the start that begin with # and seem to be no header. */
    likelyComments: field(Field.LIKELY_COMMENTS),
    /** The lines at the start that begin with #, above records that do not; the last may be the header. */
    hashLines: field(Field.HASH_LINES),
    /** The number of the first record near the start that differs from the header, or zero. */
    firstUneven: field(Field.FIRST_UNEVEN),
    /** One for each state that the range might start in. From the start of an input, there is only one. */
    outcomes,
  };
}

export const NO_TABLE = tableFrom(() => 0);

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
    delimiters: left.delimiters + right.delimiters,
    evenLines,
    hasUnevenLine:
      left.hasUnevenLine || (evenLines < SURELY_ROWS && (!isJointEven || right.hasUnevenLine)),
  };
}

/** Adds a whole record to the sums, in the way that record-checks.ts does for all the others. */
function addRecord(sum: RangeOutcome, record: Part, mode: number, headerFields: number): void {
  if (!record.isFilled && (mode & Mode.SKIP_BLANK) !== 0) {
    sum.delimiters -= record.delimiters;
    return;
  }
  sum.records++;
  const isCompared = (mode & Mode.COMPARE_EACH) !== 0 && headerFields > 0 && sum.firstUneven === 0;
  if (isCompared && record.delimiters + 1 !== headerFields) sum.firstUneven = sum.records;
  if (!record.isFilled) sum.blanks++;
  else if (record.evenLines > 1 && !record.hasUnevenLine) sum.joinedRows++;
}

/** `table` is from the start of an input, and `next` is of the range after it. */
export function extended(table: Table, next: Table, mode: number): Table {
  const left = outcomeOf(table);
  const right = outcomeFrom(next, left.state);
  const sum: RangeOutcome = {
    ...right,
    records: left.records,
    firstUneven: left.firstUneven,
    delimiters: left.delimiters + right.delimiters,
    blanks: left.blanks + right.blanks,
    strays: left.strays + right.strays,
    joinedRows: left.joinedRows + right.joinedRows,
  };
  const hasJointEnded = right.firstLineDelimiters >= 0;
  const isJointEven =
    !hasJointEnded || left.lineDelimiters + right.firstLineDelimiters + 1 === table.headerFields;
  if (right.firstStage === Outcome.FIRST_HAS_ENDED) {
    addRecord(sum, joined(left.last, right.first, isJointEven), mode, table.headerFields);
  } else if (right.firstStage === Outcome.FIRST_IS_OPEN) {
    sum.last = joined(left.last, right.last, isJointEven);
    if (!hasJointEnded) sum.lineDelimiters += left.lineDelimiters;
  }
  if (sum.firstUneven === 0 && right.firstUneven !== 0)
    sum.firstUneven = sum.records + right.firstUneven;
  sum.records += right.records;
  return { ...table, outcomes: [sum] };
}
