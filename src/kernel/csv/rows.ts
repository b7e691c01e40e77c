// Reads the sample at the start of a CSV file one record at a time, to see how well a dialect suits it.
// This runs once for each file, so it is written to be plain; scan.ts does the counting.

import * as CsvState from "../protocol/csv-state";
import { reused } from "../reused";
import { isLineEnd } from "../rules/lines";
import { BLOCK, LF, maskOf, SPACE } from "../vector/blocks";
import { isComment } from "./comments";
import {
  content,
  fieldDelimiters,
  looseQuotes,
  readBlock,
  recordEnds,
  strayText,
} from "./exact-path";
import { isInQuotes } from "./masks";

/** The most records that are taken for a title and whatever else stands above a header. */
export const MOST_ABOVE_HEADER = 32;

/** The text at the start of a file, by which its dialect and its header are found. */
export class Sample {
  start: usize = 0;
  end: usize = 0;
  /** The file ends with it. Otherwise its last record may be cut off. */
  isWhole: bool = false;
}

/** One record of the sample. */
export class Row {
  start: usize = 0;
  end: usize = 0;
  fields: i32 = 0;
  /** None of its fields holds more than white space. */
  isBlank: bool = false;
  // Only if they were asked for: how many fields hold more than that, and how many come before the first that does.
  filledFields: i32 = 0;
  leadingEmptyFields: i32 = 0;
  /** An empty line stands between it and the record before. */
  isAfterEmptyLine: bool = false;
  /** Other text follows a closing quote. */
  hasStray: bool = false;
  /** A quote stands in the middle of a field. */
  hasLooseQuote: bool = false;
  /** It has delimiters, and a space follows each. */
  isSpaced: bool = false;
  /** The sample ended before the record did; and perhaps inside quotes. */
  isUnended: bool = false;
  hasOpenQuote: bool = false;
}

// Where the reading has got to.
let nextBlock: usize = 0;
let sampleEnd: usize = 0;
let delimiter: u32 = 0;
let rule = 0;
let countsFilled = false;
let state = CsvState.LINE_START;
/** The bytes of the block before `nextBlock` that are in no row yet. */
let unread: u64 = 0;
/** The bytes of that block that a space follows. */
let beforeSpaces: u64 = 0;

/** Starts to read the sample in a dialect. Returns null if it has no record. */
export function firstRow(
  sample: Sample,
  newDelimiter: u32,
  newRule: i32,
  withFilled: bool = false,
): Row | null {
  countsFilled = withFilled;
  nextBlock = sample.start;
  sampleEnd = sample.end;
  delimiter = newDelimiter;
  rule = newRule;
  state = CsvState.LINE_START;
  unread = 0;
  return rowFrom(sample.start);
}

/** Returns null if there are no more. The new row takes the place of the previous one in memory. */
export function nextRow(): Row | null {
  const previous = reused<Row>();
  return previous.isUnended ? null : rowFrom(previous.end);
}

function takeBlock(): void {
  state = readBlock(nextBlock, sampleEnd, state, delimiter, rule);
  beforeSpaces = maskOf(nextBlock + 1, SPACE);
  unread = -1;
  nextBlock += BLOCK;
}

/** The bits up to and including the lowest one that is set; all of them if none is. */
function throughFirst(mask: u64): u64 {
  return mask ^ (mask - 1);
}

/** Moves the row's start past the line ends and comments before it. */
function skipToRecord(row: Row): void {
  let feeds = 0;
  row.isAfterEmptyLine = false;
  while (row.start < sampleEnd) {
    if (isLineEnd(load<u8>(row.start))) {
      if (load<u8>(row.start++) === LF && ++feeds === 2) row.isAfterEmptyLine = true;
    } else if (isComment(row.start)) {
      feeds = 0;
      while (row.start < sampleEnd && !isLineEnd(load<u8>(row.start))) row.start++;
    } else {
      return;
    }
  }
}

function rowFrom(start: usize): Row | null {
  const row = reused<Row>();
  let hasUnspacedDelimiter = false;
  let isFieldFilled = false;
  let ending: u64 = 0;
  row.start = start;
  skipToRecord(row);
  row.fields = 1;
  row.isBlank = true;
  row.filledFields = 0;
  row.leadingEmptyFields = 0;
  row.hasStray = false;
  row.hasLooseQuote = false;
  // Each turn takes the part of the record that lies in one block.
  while (ending === 0 && (unread !== 0 || nextBlock < sampleEnd)) {
    if (unread === 0) takeBlock();
    ending = recordEnds & unread;
    const part = unread & throughFirst(ending);
    row.fields += <i32>popcnt(fieldDelimiters & part);
    if (strayText & part) row.hasStray = true;
    if (looseQuotes & part) row.hasLooseQuote = true;
    if (fieldDelimiters & part & ~beforeSpaces) hasUnspacedDelimiter = true;
    if (content & part) row.isBlank = false;
    for (let rest = countsFilled ? part : 0; rest !== 0; ) {
      const fieldEnd = fieldDelimiters & rest;
      const field = rest & throughFirst(fieldEnd);
      if (content & field && !isFieldFilled) row.filledFields++;
      if (fieldEnd !== 0 && row.filledFields === 0) row.leadingEmptyFields++;
      isFieldFilled = fieldEnd === 0 && (isFieldFilled || (content & field) !== 0);
      rest &= ~field;
    }
    unread &= ~part;
  }
  row.isSpaced = row.fields > 1 && !hasUnspacedDelimiter;
  row.isUnended = ending === 0;
  row.hasOpenQuote = row.isUnended && isInQuotes(state);
  row.end = row.isUnended ? sampleEnd : nextBlock - BLOCK + <usize>ctz(ending);
  const isBetweenRecords = state === CsvState.LINE_START || state === CsvState.IN_COMMENT;
  return row.isUnended && isBetweenRecords ? null : row;
}
