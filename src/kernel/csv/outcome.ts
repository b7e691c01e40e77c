// The outcomes that the scans add to, one for each starting state. They are kept as integers here, and
// copied to the result at the end.

import * as CsvState from "../protocol/csv-state";
import * as Field from "../protocol/field";
import * as Outcome from "../protocol/outcome";
import { set } from "../result";

const OUTCOME_BYTES = 8 * Outcome.SIZE;
const OUTCOMES = memory.data(CsvState.COUNT * OUTCOME_BYTES, 8);
/** An outcome as it was before the slice in hand. */
const BEFORE = memory.data(OUTCOME_BYTES, 8);

let current = OUTCOMES;

/** Selects the outcome of the count that started in this state. The functions below act on the selected one. */
export function useOutcome(start: i32): void {
  current = OUTCOMES + start * OUTCOME_BYTES;
}

export function outcomeField(field: i32): i64 {
  return load<i64>(current + 8 * field);
}

export function setOutcome(field: i32, value: i64): void {
  store<i64>(current + 8 * field, value);
}

export function addToOutcome(field: i32, amount: i64): void {
  setOutcome(field, outcomeField(field) + amount);
}

export function clearOutcome(): void {
  memory.fill(current, 0, OUTCOME_BYTES);
}

export function reportOutcome(start: i32): void {
  for (let field = 0; field < Outcome.SIZE; field++)
    set(Field.OUTCOMES + start * Outcome.SIZE + field, outcomeField(field));
}

/** Saves the selected outcome, before a scan that other counts may be able to share. */
export function rememberOutcome(): void {
  memory.copy(BEFORE, current, OUTCOME_BYTES);
}

function before(field: i32): i64 {
  return load<i64>(BEFORE + 8 * field);
}

/**
 * A scan depends only on the fields before the one returned. Two counts that agree on those would change in
 * the same way.
 */
function carriedFields(): i32 {
  const isOpen = before(Outcome.FIRST_STAGE) === Outcome.FIRST_IS_OPEN;
  return isOpen ? Outcome.RECORDS : Outcome.FIRST_LINE_DELIMITERS;
}

/**
 * If the selected count is in the same position as that of `leader` was before its scan, this applies that
 * scan's changes to it too, and returns true.
 */
export function followsLeader(leader: i32): bool {
  const carried = carriedFields();
  for (let field = 0; field < carried; field++) {
    if (outcomeField(field) !== before(field)) return false;
  }
  for (let field = 0; field < Outcome.FIRST_UNEVEN; field++) {
    const after = load<i64>(OUTCOMES + leader * OUTCOME_BYTES + 8 * field);
    if (field >= Outcome.RECORDS) addToOutcome(field, after - before(field));
    else if (field < carried) setOutcome(field, after);
  }
  return true;
}
