// --skip-blank and --comment, for lines that are not CSV.
//
// A line is a comment or not by its first byte after the indent, and is blank unless some byte is not white
// space. Both are found by addition: adding the bit of a line end to a mask of white space carries it along
// to the first other byte.

import * as CsvState from "../protocol/csv-state";
import * as Outcome from "../protocol/outcome";
import { BLOCK, bitsBefore, CR, is, LF, SPACE, TAB, whiteSpaceIn } from "../vector/blocks";
import { lanes, or, read, topBits } from "../vector/vector";
import { hasComments, prefixesAt } from "./comments";
import { addToOutcome } from "./outcome";

const IN_INDENT = CsvState.LINE_START;
/** The indent has ended in a VT or an FF, but the line is still all white space. */
const IN_BLANK = 1;
const IN_TEXT = 2;
export const LINE_STATES = 3;

/** Whether the addition carried out of the block, and so goes on in the next. */
function carryOut(passing: u64, starts: u64, sum: u64): u64 {
  return (starts | (passing & ~sum)) >> 63;
}

function scanFor(
  start: usize,
  end: usize,
  state: i32,
  countsFilled: bool,
  takesComments: bool,
): i32 {
  let lines: i64 = 0;
  let isBlank: u64 = state === IN_TEXT ? 0 : 1;
  let isIndent: u64 = state === IN_INDENT ? 1 : 0;
  for (let at = start; at < end; at += BLOCK) {
    let ends: u64 = 0;
    let indent: u64 = 0;
    for (let lane = 0; lane < BLOCK; lane += lanes()) {
      const bytes = read(at, lane);
      ends |= topBits(or(is(bytes, LF), is(bytes, CR))) << lane;
      if (takesComments) indent |= topBits(or(is(bytes, SPACE), is(bytes, TAB))) << lane;
    }
    let white = countsFilled ? whiteSpaceIn(at) : 0;
    if (end - at < <usize>BLOCK) {
      // What is past the end passes each carry on.
      const past = ~bitsBefore(at, end);
      ends &= ~past;
      indent |= past;
      white |= past;
    }
    if (countsFilled) {
      const sum = white + ends + isBlank;
      lines += popcnt(sum & ~white);
      isBlank = carryOut(white, ends, sum);
    }
    if (takesComments) {
      indent |= ends;
      const sum = indent + ends + isIndent;
      lines -= popcnt(prefixesAt(at, sum & ~indent));
      isIndent = carryOut(indent, ends, sum);
    }
  }
  addToOutcome(Outcome.RECORDS, lines);
  if (takesComments && isIndent !== 0) return IN_INDENT;
  return countsFilled && isBlank !== 0 ? IN_BLANK : IN_TEXT;
}

/** Adds the lines that are not blank, if asked, and takes away the comments. Returns the state after. */
export function scanLines(start: usize, end: usize, state: i32, countsFilled: bool): i32 {
  if (!hasComments) return inline.always(scanFor(start, end, state, true, false));
  return scanFor(start, end, state, countsFilled, true);
}
