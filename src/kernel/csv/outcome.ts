// The outcomes that scans add to, as protocol.ts lays them out, but in integers until the end.

import * as CsvState from "../protocol/csv-state";
import * as Field from "../protocol/field";
import * as Outcome from "../protocol/outcome";
import { set } from "../result";

const OUTCOME_BYTES = 8 * Outcome.SIZE;
const OUTCOMES = memory.data(CsvState.COUNT * OUTCOME_BYTES, 8);
/** An outcome as it was before the slice in hand. */
const BEFORE = memory.data(OUTCOME_BYTES, 8);

let current = OUTCOMES;

/** That of the count that started in this state. */
export function useOutcome(start: i32): void {
  current = OUTCOMES + start * OUTCOME_BYTES;
}

export function fact(field: i32): i64 {
  return load<i64>(current + 8 * field);
}

export function put(field: i32, value: i64): void {
  store<i64>(current + 8 * field, value);
}

export function add(field: i32, amount: i64): void {
  put(field, fact(field) + amount);
}

export function clearOutcome(): void {
  memory.fill(current, 0, OUTCOME_BYTES);
}

export function publish(start: i32): void {
  for (let field = 0; field < Outcome.SIZE; field++)
    set(Field.OUTCOMES + start * Outcome.SIZE + field, fact(field));
}

/** Before a scan that other counts may share. */
export function remember(): void {
  memory.copy(BEFORE, current, OUTCOME_BYTES);
}

function before(field: i32): i64 {
  return load<i64>(BEFORE + 8 * field);
}

/** A scan goes by the fields before this one. */
function carriedFields(): i32 {
  const isOpen = before(Outcome.FIRST_STAGE) === Outcome.FIRST_IS_OPEN;
  return isOpen ? Outcome.RECORDS : Outcome.FIRST_LINE_DELIMITERS;
}

/** If this count stands where that of `leader` did, does to it what the scan did to that one. */
export function follows(leader: i32): bool {
  const carried = carriedFields();
  for (let field = 0; field < carried; field++) {
    if (fact(field) !== before(field)) return false;
  }
  for (let field = 0; field < Outcome.SIZE; field++) {
    const after = load<i64>(OUTCOMES + leader * OUTCOME_BYTES + 8 * field);
    if (field >= Outcome.RECORDS) add(field, after - before(field));
    else if (field < carried) put(field, after);
  }
  return true;
}
