// xz's integers: seven bits to a byte, lowest first, in at most nine bytes and no more than they need.

export const MALFORMED: i64 = -1;
export const UNFINISHED: i64 = -2;

/** Where the next one starts. */
export let numberAt: usize = 0;

export function readNumbersFrom(at: usize): void {
  numberAt = at;
}

/** Reads no byte from `end` on. */
export function nextNumber(end: usize): i64 {
  let value: i64 = 0;
  for (let shift = 0; shift < 63; shift += 7) {
    if (numberAt >= end) return UNFINISHED;
    const byte = load<u8>(numberAt++);
    value |= (<i64>(byte & 0x7f)) << shift;
    if (byte < 0x80) return byte === 0 && shift > 0 ? MALFORMED : value;
  }
  return MALFORMED;
}
