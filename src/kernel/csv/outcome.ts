// The outcomes that scans add to, as protocol.ts lays them out, but in integers until the end.

import {
  FIELD_OUTCOMES,
  FIRST_IS_OPEN,
  OUTCOME_FIRST_LINE_DELIMITERS,
  OUTCOME_FIRST_STAGE,
  OUTCOME_RECORDS,
  OUTCOME_SIZE,
  STATE_COUNT,
} from "../protocol";
import { set } from "../result";

const OUTCOME_BYTES = 8 * OUTCOME_SIZE;
const OUTCOMES = memory.data(STATE_COUNT * OUTCOME_BYTES, 8);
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
  for (let field = 0; field < OUTCOME_SIZE; field++)
    set(FIELD_OUTCOMES + start * OUTCOME_SIZE + field, fact(field));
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
  const isOpen = before(OUTCOME_FIRST_STAGE) === FIRST_IS_OPEN;
  return isOpen ? OUTCOME_RECORDS : OUTCOME_FIRST_LINE_DELIMITERS;
}

/** If this count stands where that of `leader` did, does to it what the scan did to that one. */
export function follows(leader: i32): bool {
  const carried = carriedFields();
  for (let field = 0; field < carried; field++) {
    if (fact(field) !== before(field)) return false;
  }
  for (let field = 0; field < OUTCOME_SIZE; field++) {
    const after = load<i64>(OUTCOMES + leader * OUTCOME_BYTES + 8 * field);
    if (field >= OUTCOME_RECORDS) add(field, after - before(field));
    else if (field < carried) put(field, after);
  }
  return true;
}
