// Code units of UTF-16 and UTF-32, in either byte order.

import * as Encoding from "../protocol/encoding";

export function unitSize(encoding: i32): usize {
  if (encoding === Encoding.UTF16LE || encoding === Encoding.UTF16BE) return 2;
  return encoding === Encoding.UTF32LE || encoding === Encoding.UTF32BE ? 4 : 1;
}

export function unit16(at: usize, bigEndian: bool): u32 {
  const unit = load<u16>(at);
  return bigEndian ? bswap(unit) : unit;
}

export function unit32(at: usize, bigEndian: bool): u32 {
  const unit = load<u32>(at);
  return bigEndian ? bswap(unit) : unit;
}

export function unitAt(at: usize, encoding: i32): u32 {
  if (unitSize(encoding) === 2) return unit16(at, encoding === Encoding.UTF16BE);
  return unit32(at, encoding === Encoding.UTF32BE);
}

export function isSurrogate(unit: u32): bool {
  return unit >> 11 === 0xd800 >> 11;
}

export function isHighSurrogate(unit: u32): bool {
  return unit >> 10 === 0xd800 >> 10;
}

export function isLowSurrogate(unit: u32): bool {
  return unit >> 10 === 0xdc00 >> 10;
}
