// The fields of the job in hand, which the host has written before it calls `startJob`.

import { JOB } from "./memory";
import * as JobField from "./protocol/job-field";
import * as Role from "./protocol/role";

export function jobAddress(): usize {
  return JOB;
}

/** `field` is a JobField value. */
export function requested(field: i32): i64 {
  return <i64>load<f64>(JOB + field * 8);
}

/** `flags` are Flag values. */
export function isAsked(flags: i32): bool {
  return (<i32>requested(JobField.FLAGS) & flags) !== 0;
}

export function hasRole(role: i32): bool {
  return requested(JobField.ROLE) === role;
}

/** Whether the job starts in the middle of its input. */
export function isResumed(): bool {
  return requested(JobField.ROLE) >= Role.PLAIN_RANGE;
}

/** Changes a field, for the thread that will start the job afresh. */
export function amend(field: i32, value: i64): void {
  store<f64>(JOB + field * 8, <f64>value);
}
