// The running counts, kept where the host reads them. Floats are exact up to 2^53.

import { RESULT } from "./memory";
import * as Field from "./protocol/field";
import * as Status from "./protocol/status";

/** It goes with the status that one of the next two functions last returned. */
export let detail = 0;

export function systemError(errno: i32): i32 {
  detail = errno;
  return Status.SYSTEM_ERROR;
}

export function refusal(format: i32): i32 {
  detail = format;
  return Status.REFUSED;
}

export function resultAddress(): usize {
  return RESULT;
}

export function get(field: i32): i64 {
  return <i64>load<f64>(RESULT + field * 8);
}

export function set(field: i32, value: i64): void {
  store<f64>(RESULT + field * 8, <f64>value);
}

export function increase(field: i32, amount: i64): void {
  store<f64>(RESULT + field * 8, load<f64>(RESULT + field * 8) + <f64>amount);
}

export function addSign(sign: i32): void {
  set(Field.SIGNS, get(Field.SIGNS) | sign);
}

export function dropSign(sign: i32): void {
  set(Field.SIGNS, get(Field.SIGNS) & ~sign);
}

export function clearResult(): void {
  for (let field = 0; field < Field.TABLE; field++) set(field, 0);
  set(Field.FIRST_LINE, -1);
  set(Field.FIRST_TAB, -1);
}
