// Finds where the table at the start of a CSV file seems to begin, for the advice on uneven records.

import * as Field from "../protocol/field";
import * as Mode from "../protocol/mode";
import * as Quoting from "../protocol/quoting";
import * as Sign from "../protocol/sign";
import { set, show } from "../result";
import {
  beginRows,
  fields,
  filledFields,
  isUnended,
  MOST_ABOVE_HEADER,
  nextRow,
  rowStart,
} from "./rows";

const HASH = 0x23;

let start: usize = 0;
let end: usize = 0;
let isWhole = false;
let delimiter: u32 = 0;
let rule = 0;
let skipsBlank = false;

/** As `nextRow`, for the records that are whole and are counted. */
function nextRecord(): bool {
  while (nextRow()) {
    if (isUnended && !isWhole) return false;
    if (filledFields > 0 || !skipsBlank) return true;
  }
  return false;
}

/** The fields that most records have, by a running vote; zero unless two agree. Titles have no vote. */
function tableFields(): i32 {
  let leader = 0;
  let lead = 0;
  let votes = 0;
  let titles = 0;
  for (beginRows(start, end, delimiter, rule); nextRecord(); ) {
    const isTitle =
      leader === 0 &&
      (load<u8>(rowStart) === HASH || (fields === 1 && titles++ < MOST_ABOVE_HEADER));
    if (isTitle || filledFields === 0) continue;
    if (lead === 0 && fields !== leader) {
      leader = fields;
      votes = 0;
    }
    if (fields === leader) votes++;
    lead += fields === leader ? 1 : -1;
  }
  return votes > 1 ? leader : 0;
}

/** `header` is the number of the record that is in use as the header. */
function compareWithHeader(header: i32): void {
  let headerFields = 0;
  let number = 0;
  for (beginRows(start, end, delimiter, rule); nextRecord(); ) {
    number++;
    if (number === header) headerFields = fields;
    const isTitle = number === header && fields > 2 && filledFields === 1;
    if (isTitle || (number > header && fields !== headerFields)) show(Sign.UNEVEN);
  }
}

function findComments(table: i32): void {
  let comments = 0;
  let lastFields = 0;
  // A quote in a comment is text.
  for (
    beginRows(start, end, delimiter, Quoting.NONE);
    nextRow() && load<u8>(rowStart) === HASH;
    comments++
  ) {
    lastFields = fields;
  }
  // VCF's last such line is its header.
  if (lastFields !== table) set(Field.LIKELY_COMMENTS, comments);
}

function findHeader(table: i32): void {
  let number = 0;
  let blanks = 0;
  let isBelowHeader = false;
  for (beginRows(start, end, delimiter, rule); nextRecord(); ) {
    number++;
    if (filledFields === 0) blanks++;
    if (filledFields < 2 || fields !== table) {
      // R writes no name above the column of row names.
      isBelowHeader = filledFields === 2 && fields === table - 1;
      continue;
    }
    if (!isBelowHeader) set(Field.LIKELY_HEADER, number);
    set(Field.BLANKS_ABOVE_LIKELY, blanks);
    return;
  }
}

export function examineHeader(
  from: usize,
  to: usize,
  isAll: bool,
  newDelimiter: u32,
  newRule: i32,
  mode: i32,
  header: i32,
): void {
  start = from;
  end = to;
  isWhole = isAll;
  delimiter = newDelimiter;
  rule = newRule;
  skipsBlank = (mode & Mode.SKIP_BLANK) !== 0;
  compareWithHeader(header);
  const table = tableFields();
  findComments(table);
  findHeader(table);
}
