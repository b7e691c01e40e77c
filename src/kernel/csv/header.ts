// Looks at how the table in the sample begins, for the notes: whether the record in use as the header
// is really a title or a comment, and which record the header is then.

import * as Field from "../protocol/field";
import * as Quoting from "../protocol/quoting";
import * as Sign from "../protocol/sign";
import { addSign, set } from "../result";
import { reused } from "../reused";
import { firstRow, MOST_ABOVE_HEADER, nextRow, Row, Sample } from "./rows";

const HASH = 0x23;

/** The sample, and how it is being counted. */
export class Reading extends Sample {
  delimiter: u32 = 0;
  rule: i32 = 0;
  skipsBlank: bool = false;
  /** The number of the record that is in use as the header. */
  header: i32 = 0;
}

/** What the table's own records are like. */
class Shape {
  /** The number of fields that most of them have; zero unless two agree. */
  fields: i32 = 0;
  /** The most fields that one of them has filled. */
  fullest: i32 = 0;
}

/** From this row on, the first that is whole and is counted. */
function counted(reading: Reading, from: Row | null): Row | null {
  for (let row = from; row !== null; row = nextRow()) {
    if (row.isUnended && !reading.isWhole) return null;
    if (!row.isBlank || !reading.skipsBlank) return row;
  }
  return null;
}

/** Counting the filled fields takes time, so it is done only if `countsFilled`. */
function firstRecord(reading: Reading, countsFilled: bool): Row | null {
  return counted(reading, firstRow(reading, reading.delimiter, reading.rule, countsFilled));
}

function nextRecord(reading: Reading): Row | null {
  return counted(reading, nextRow());
}

function startsWithHash(row: Row): bool {
  return load<u8>(row.start) === HASH;
}

/** Finds the number of fields by Boyer and Moore's running vote. Titles at the top have no vote. */
function commonFields(reading: Reading): i32 {
  let leader = 0;
  let lead = 0;
  let votes = 0;
  let titles = 0;
  for (let row = firstRecord(reading, false); row !== null; row = nextRecord(reading)) {
    const fields = row.fields;
    const isAbove =
      leader === 0 && (startsWithHash(row) || (fields === 1 && titles++ < MOST_ABOVE_HEADER));
    if (isAbove || row.isBlank) continue;
    if (lead === 0 && fields !== leader) {
      leader = fields;
      votes = 0;
    }
    if (fields === leader) votes++;
    lead += fields === leader ? 1 : -1;
  }
  return votes > 1 ? leader : 0;
}

function shapeOf(reading: Reading): Shape {
  const shape = reused<Shape>();
  shape.fields = commonFields(reading);
  shape.fullest = 0;
  for (let row = firstRecord(reading, true); row !== null; row = nextRecord(reading)) {
    if (row.fields === shape.fields) shape.fullest = max(shape.fullest, row.filledFields);
    // No record could be fuller, or tell a title from a header any better.
    if (shape.fullest >= min(shape.fields, 4)) break;
  }
  return shape;
}

/** A title has one or two fields filled, and at most half as many as the table's fullest record. */
function isTitle(row: Row, shape: Shape): bool {
  const filled = row.filledFields;
  // pandas leaves the first columns unnamed, and names all the rest.
  const isFromPandas =
    row.fields === shape.fields && row.leadingEmptyFields + filled === row.fields;
  return filled >= 1 && filled <= 2 && 2 * filled <= shape.fullest && !isFromPandas;
}

function couldBeHeader(row: Row, shape: Shape): bool {
  return shape.fields > 1 && row.fields === shape.fields && !row.isBlank && !isTitle(row, shape);
}

/** Finds the first record that differs from the header, and any empty line in a table of one column. */
function compareWithHeader(reading: Reading): void {
  let headerFields = 0;
  let number = 0;
  let firstUneven = 0;
  let hasEmptyLine = false;
  for (let row = firstRecord(reading, false); row !== null; row = nextRecord(reading)) {
    number++;
    if (number < reading.header) continue;
    if (number === reading.header) headerFields = row.fields;
    else if (row.isAfterEmptyLine) hasEmptyLine = true;
    if (firstUneven === 0 && row.fields !== headerFields) firstUneven = number;
  }
  set(Field.FIRST_UNEVEN, firstUneven);
  const hasOneColumn = headerFields === 1 && firstUneven === 0;
  if (hasOneColumn && hasEmptyLine && !reading.skipsBlank) addSign(Sign.EMPTY_LINE);
}

function checkHeaderForTitle(reading: Reading, shape: Shape): void {
  let number = 0;
  for (let row = firstRecord(reading, true); row !== null; row = nextRecord(reading)) {
    if (++number < reading.header) continue;
    if (isTitle(row, shape)) addSign(Sign.TITLE_AS_HEADER);
    return;
  }
}

/** Counts the lines at the start that begin with #, if the records below them mostly do not. */
function findHashLines(reading: Reading, shape: Shape): void {
  let lines = 0;
  let endsInHeader = false;
  // A quote in a comment is text.
  let row = firstRow(reading, reading.delimiter, Quoting.NONE, true);
  for (; row !== null; row = nextRow()) {
    if (!startsWithHash(row)) break;
    lines++;
    // In a VCF file, the last such line is the header.
    endsInHeader = couldBeHeader(row, shape);
  }
  if (lines === 0) return;
  const mayHaveRecordsLater = row === null && !reading.isWhole;
  let plainLead = 0;
  for (; row !== null; row = nextRow()) plainLead += startsWithHash(row) ? -1 : 1;
  if (plainLead > 0) set(Field.HASH_LINES, lines);
  if (endsInHeader && plainLead > 0) set(Field.LIKELY_HEADER, lines);
  else if (plainLead > 0 || mayHaveRecordsLater) set(Field.LIKELY_COMMENTS, lines);
}

/** The header is the first record that is no title, blank record or # line, provided that it suits the table. */
function findHeader(reading: Reading, shape: Shape): void {
  let number = 0;
  let blanks = 0;
  for (let row = firstRecord(reading, true); row !== null; row = nextRecord(reading)) {
    number++;
    if (row.isBlank) blanks++;
    if (row.isBlank || isTitle(row, shape)) continue;
    if (couldBeHeader(row, shape)) {
      set(Field.LIKELY_HEADER, number);
      set(Field.BLANKS_ABOVE_LIKELY, blanks);
      return;
    }
    if (!startsWithHash(row)) return;
  }
}

export function examineHeader(reading: Reading): void {
  const shape = shapeOf(reading);
  compareWithHeader(reading);
  checkHeaderForTitle(reading, shape);
  findHeader(reading, shape);
  findHashLines(reading, shape);
}
