// The fields of the job in hand, which the host has written before it calls `startJob`.

import { JOB } from "./memory";

export function jobAddress(): usize {
  return JOB;
}

/** `field` is a JobField value. */
export function requested(field: i32): i64 {
  return <i64>load<f64>(JOB + field * 8);
}
