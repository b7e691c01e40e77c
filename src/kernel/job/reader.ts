// Where a job has got to in its input.

import { STREAM } from "../protocol/position";
import { readInput } from "../system";

export const NO_LIMIT = i64.MAX_VALUE;

export let position: i64 = 0;
let isStream = false;

export function beginReading(start: i64, byOffset: bool): void {
  position = start;
  isStream = byOffset;
}

/** Reads on from `position`. Returns how many bytes came, or minus an errno. */
export function readTo(address: usize, most: i32): i32 {
  const length = readInput(address, most, isStream ? STREAM : <f64>position);
  if (length > 0) position += length;
  return length;
}
