// Goes through the start of a CSV file a record at a time, to see how well a way of reading suits it.

import * as CsvState from "../protocol/csv-state";
import { isLineEnd } from "../rules/lines";
import { BLOCK, maskOf, SPACE } from "../vector/blocks";
import {
  content,
  fieldDelimiters,
  looseQuotes,
  readBlock,
  recordEnds,
  strayText,
} from "./exact-path";

/** The most records that are taken for a title and whatever else stands above a header. */
export const MOST_ABOVE_HEADER = 32;

// The record that `nextRow` last found.
export let rowEnd: usize = 0;
export let rowStart: usize = 0;
export let fields = 0;
/** How many of its fields hold more than white space, up to two. */
export let filledFields = 0;
/** Other text follows a closing quote. */
export let hasStray = false;
export let hasLooseQuote = false;
/** It has delimiters, and a space follows each. */
export let isSpaced = false;
/** The text ended before it did. */
export let isUnended = false;
/** The state after the block in hand. */
export let state = CsvState.LINE_START;

let next: usize = 0;
let end: usize = 0;
let delimiter: u32 = 0;
let rule = 0;
/** The bytes of the block before `next` that are in no row yet. */
let unread: u64 = 0;
let beforeSpaces: u64 = 0;

export function beginRows(start: usize, newEnd: usize, newDelimiter: u32, newRule: i32): void {
  next = rowEnd = start;
  end = newEnd;
  delimiter = newDelimiter;
  rule = newRule;
  state = CsvState.LINE_START;
  unread = 0;
  isUnended = false;
}

function takeBlock(): void {
  state = readBlock(next, end, state, delimiter, rule);
  beforeSpaces = maskOf(next + 1, SPACE);
  unread = -1;
  next += BLOCK;
}

/** Returns false if there is none. */
export function nextRow(): bool {
  if (isUnended) return false;
  let isTight = false;
  let ending: u64 = 0;
  let isFieldFilled = false;
  rowStart = rowEnd;
  while (rowStart < end && isLineEnd(load<u8>(rowStart))) rowStart++;
  fields = 1;
  filledFields = 0;
  hasStray = hasLooseQuote = false;
  while (ending === 0 && (unread !== 0 || next < end)) {
    if (unread === 0) takeBlock();
    ending = recordEnds & unread;
    const part = unread & (ending ^ (ending - 1));
    fields += <i32>popcnt(fieldDelimiters & part);
    if (strayText & part) hasStray = true;
    if (looseQuotes & part) hasLooseQuote = true;
    if (fieldDelimiters & part & ~beforeSpaces) isTight = true;
    for (let rest = part; rest !== 0 && filledFields < 2; ) {
      const fieldEnd = fieldDelimiters & rest;
      const field = rest & (fieldEnd ^ (fieldEnd - 1));
      if (content & field && !isFieldFilled) filledFields++;
      isFieldFilled = fieldEnd === 0 && (isFieldFilled || (content & field) !== 0);
      rest &= ~field;
    }
    unread &= ~part;
  }
  isSpaced = fields > 1 && !isTight;
  isUnended = ending === 0;
  rowEnd = isUnended ? end : next - BLOCK + <usize>ctz(ending);
  return !isUnended || (state !== CsvState.LINE_START && state !== CsvState.IN_COMMENT);
}
