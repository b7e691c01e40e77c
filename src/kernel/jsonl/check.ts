// Looks for the JSON Lines that are not whole. It feeds a note, never a count.
//
// No line end can be inside a string, so each line starts afresh, and only the first line of a range is in doubt. That
// is summed up once for each state that the range might start in, and src/jobs/json-lines.ts picks the right one. The last line is
// left open for src/jobs/json-lines.ts too.

import { lineEndBytes } from "../csv/masks";
import * as Field from "../protocol/field";
import * as JsonField from "../protocol/json-field";
import * as Quoting from "../protocol/quoting";
import { set } from "../result";
import { BLOCK, bitsBefore, CR, LF } from "../vector/blocks";
import { lineEndsPassed, passWholeRecords } from "./fast-path";
import { clearFragment, extendFragment, Fragment, isBroken, mayBeWhole } from "./fragment";

/** The numbers of protocol/json-field.ts, as integers. */
const FIELDS = memory.data(8 * JsonField.COUNT, 8);

function field(index: i32): i64 {
  return load<i64>(FIELDS + 8 * index);
}

function addTo(index: i32, amount: i64): void {
  store<i64>(FIELDS + 8 * index, field(index) + amount);
}

function openLine(): Fragment {
  return changetype<Fragment>(FIELDS + 8 * JsonField.LAST);
}

function firstLine(state: i32): Fragment {
  return changetype<Fragment>(FIELDS + 8 * (JsonField.FIRST + state * JsonField.FRAGMENT_SIZE));
}

/** `isInLine` means that what follows is a range, which may start anywhere in a line. */
export function beginJsonCheck(isInLine: bool): void {
  memory.fill(FIELDS, 0, 8 * JsonField.COUNT);
  if (!isInLine) addTo(JsonField.FIRST_HAS_ENDED, 1);
  clearFragment(openLine(), 0);
  for (let state = 0; state < JsonField.STATES; state++) clearFragment(firstLine(state), state);
}

function endLine(at: usize): void {
  if (field(JsonField.FIRST_HAS_ENDED) === 0) addTo(JsonField.FIRST_HAS_ENDED, 1);
  if (isBroken(openLine())) {
    if (field(JsonField.BROKEN) === 0)
      addTo(JsonField.FIRST_BROKEN, field(JsonField.LINE_ENDS) + 1);
    addTo(JsonField.BROKEN, 1);
  }
  if (load<u8>(at) !== LF || load<u8>(at - 1) !== CR) addTo(JsonField.LINE_ENDS, 1);
  clearFragment(openLine(), 0);
}

/** Takes the text through the next line end, or to `end`. Returns where it stopped. */
function takeLine(start: usize, end: usize): usize {
  for (let at = start; at < end; at += BLOCK) {
    const ends = lineEndBytes(at, Quoting.STANDARD) & bitsBefore(at, end);
    const part = ~ends & (ends - 1) & bitsBefore(at, end);
    if (part !== 0 && field(JsonField.FIRST_HAS_ENDED) !== 0) {
      extendFragment(openLine(), at, part);
    } else if (part !== 0) {
      for (let state = 0; state < JsonField.STATES; state++)
        extendFragment(firstLine(state), at, part);
    }
    if (ends === 0) continue;
    endLine(at + <usize>ctz(ends));
    return at + <usize>ctz(ends) + 1;
  }
  return end;
}

export function checkJsonLines(start: usize, end: usize): void {
  for (let at = start; at < end; at = takeLine(at, end)) {
    if (field(JsonField.FIRST_HAS_ENDED) === 0 || !mayBeWhole(openLine())) continue;
    at = passWholeRecords(openLine(), at, end);
    addTo(JsonField.LINE_ENDS, lineEndsPassed);
  }
}

export function endJsonCheck(): void {
  for (let index = 0; index < JsonField.COUNT; index++) set(Field.JSON_LINES + index, field(index));
}
