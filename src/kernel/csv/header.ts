// Finds where the table at the start of a CSV file seems to begin, for the advice on uneven records.

import * as Field from "../protocol/field";
import * as Quoting from "../protocol/quoting";
import * as Sign from "../protocol/sign";
import { addSign, set } from "../result";
import { firstRow, MOST_ABOVE_HEADER, nextRow, Row, Sample } from "./rows";

const HASH = 0x23;

/** How the sample is being counted. */
export class Reading {
  delimiter: u32 = 0;
  rule: i32 = 0;
  skipsBlank: bool = false;
  /** The number of the record that is in use as the header. */
  header: i32 = 0;
}

/** From this row on, the first that is whole and is counted. */
function counted(sample: Sample, reading: Reading, from: Row | null): Row | null {
  for (let row = from; row !== null; row = nextRow()) {
    if (row.isUnended && !sample.isWhole) return null;
    if (row.filledFields > 0 || !reading.skipsBlank) return row;
  }
  return null;
}

function firstRecord(sample: Sample, reading: Reading): Row | null {
  return counted(sample, reading, firstRow(sample, reading.delimiter, reading.rule));
}

function nextRecord(sample: Sample, reading: Reading): Row | null {
  return counted(sample, reading, nextRow());
}

/**
 * The number of fields that most records have, by Boyer and Moore's running vote; zero unless two
 * agree. Titles at the top have no vote.
 */
function tableFields(sample: Sample, reading: Reading): i32 {
  let leader = 0;
  let lead = 0;
  let votes = 0;
  let titles = 0;
  for (let row = firstRecord(sample, reading); row !== null; row = nextRecord(sample, reading)) {
    const fields = row.fields;
    const isTitle =
      leader === 0 &&
      (load<u8>(row.start) === HASH || (fields === 1 && titles++ < MOST_ABOVE_HEADER));
    if (isTitle || row.filledFields === 0) continue;
    if (lead === 0 && fields !== leader) {
      leader = fields;
      votes = 0;
    }
    if (fields === leader) votes++;
    lead += fields === leader ? 1 : -1;
  }
  return votes > 1 ? leader : 0;
}

function compareWithHeader(sample: Sample, reading: Reading): void {
  let headerFields = 0;
  let number = 0;
  for (let row = firstRecord(sample, reading); row !== null; row = nextRecord(sample, reading)) {
    number++;
    if (number === reading.header) headerFields = row.fields;
    const isTitle = number === reading.header && row.fields > 2 && row.filledFields === 1;
    if (isTitle || (number > reading.header && row.fields !== headerFields)) addSign(Sign.UNEVEN);
  }
}

function findComments(sample: Sample, delimiter: u32, fields: i32): void {
  let comments = 0;
  let lastFields = 0;
  // A quote in a comment is text.
  for (let row = firstRow(sample, delimiter, Quoting.NONE); row !== null; row = nextRow()) {
    if (load<u8>(row.start) !== HASH) break;
    comments++;
    lastFields = row.fields;
  }
  // In a VCF file, the last such line is the header.
  if (lastFields !== fields) set(Field.LIKELY_COMMENTS, comments);
}

function findHeader(sample: Sample, reading: Reading, fields: i32): void {
  let number = 0;
  let blanks = 0;
  let isBelowHeader = false;
  for (let row = firstRecord(sample, reading); row !== null; row = nextRecord(sample, reading)) {
    number++;
    if (row.filledFields === 0) blanks++;
    if (row.filledFields < 2 || row.fields !== fields) {
      // R writes no name above the column of row names, so its header is one field short.
      isBelowHeader = row.filledFields === 2 && row.fields === fields - 1;
      continue;
    }
    if (!isBelowHeader) set(Field.LIKELY_HEADER, number);
    set(Field.BLANKS_ABOVE_LIKELY, blanks);
    return;
  }
}

export function examineHeader(sample: Sample, reading: Reading): void {
  compareWithHeader(sample, reading);
  const fields = tableFields(sample, reading);
  findComments(sample, reading.delimiter, fields);
  findHeader(sample, reading, fields);
}
