// Rewrites other encodings as UTF-8, a slice at a time, so that the counting rules exist once.

import { WINDOWS1252_CODE_POINTS } from "../../../dist/generated/tables";
import * as Encoding from "../protocol/encoding";
import { BLOCK, GROUP } from "../vector/blocks";
import { isHighSurrogate, isLowSurrogate, isSurrogate, unit16, unit32, unitSize } from "./units";

/** Small enough that a slice and its UTF-8 stay in the first-level cache. */
export const SLICE = 8192;
export const OUTPUT = memory.data(2 * BLOCK + 3 * SLICE + GROUP, 64) + 2 * BLOCK;

/** Never well-formed, so whatever it replaces is counted as an invalid byte of UTF-8 would be. */
const INVALID = 0xff;

export function putInvalid(out: usize): usize {
  store<u8>(out, INVALID);
  return out + 1;
}

/** For each code point below U+10000: its bytes, and in the top byte how many they are. */
const BASIC_PLANE = memory.data(4 * 0x10000, 64);
let isPlaneFilled = false;

function encodeBasic(codePoint: u32): u32 {
  const last = 0x80 | (codePoint & 0x3f);
  if (codePoint < 0x80) return (1 << 24) | codePoint;
  if (codePoint < 0x800) return (2 << 24) | 0xc0 | (codePoint >> 6) | (last << 8);
  return (3 << 24) | 0x80e0 | (codePoint >> 12) | ((codePoint << 2) & 0x3f00) | (last << 16);
}

function fillBasicPlane(): void {
  for (let codePoint: u32 = 0; codePoint < 0x10000; codePoint++) {
    store<u32>(BASIC_PLANE + 4 * codePoint, encodeBasic(codePoint));
  }
  isPlaneFilled = true;
}

/**
 * Writes a code point below U+10000 as UTF-8, and returns where that ends; it may write a little further.
 * It uses a table, because branches would be mispredicted in text that mixes scripts.
 */
function putBasic(out: usize, codePoint: u32): usize {
  const entry = load<u32>(BASIC_PLANE + 4 * codePoint);
  store<u32>(out, entry);
  return out + (entry >> 24);
}

function putSupplementary(out: usize, codePoint: u32): usize {
  const front = (codePoint >> 18) | ((codePoint >> 4) & 0x3f00);
  const back = ((codePoint << 10) & 0x3f0000) | ((codePoint & 0x3f) << 24);
  store<u32>(out, 0x808080f0 | front | back);
  return out + 4;
}

/** The low bytes of four 16-bit units whose high bytes are zero. */
function narrow(units: u64): u32 {
  const pairs = (units | (units >> 8)) & 0x0000ffff0000ffff;
  return <u32>(pairs | (pairs >> 16));
}

/** Four UTF-16 units, the first lowest. */
function fourUnits(at: usize, bigEndian: bool): u64 {
  const units = load<u64>(at);
  const lowBytes: u64 = 0x00ff00ff00ff00ff;
  return bigEndian ? ((units & lowBytes) << 8) | ((units >> 8) & lowBytes) : units;
}

function hasSurrogate(units: u64): bool {
  const zeroIfSurrogate = ((units ^ 0xd800d800d800d800) >> 11) & 0x001f001f001f001f;
  return ((zeroIfSurrogate - 0x0001000100010001) & 0x8000800080008000) !== 0;
}

function putFourBasic(out: usize, units: u64): usize {
  const afterTwo = putBasic(putBasic(out, <u16>units), <u16>(units >> 16));
  return putBasic(putBasic(afterTwo, <u16>(units >> 32)), <u32>(units >> 48));
}

function fromUtf16(start: usize, end: usize, bigEndian: bool): usize {
  let out = OUTPUT;
  for (let at = start; at < end; ) {
    const front = fourUnits(at, bigEndian);
    const back = fourUnits(at + 8, bigEndian);
    const isWhole = at + 16 <= end;
    if (isWhole && ((front | back) & 0xff80ff80ff80ff80) === 0) {
      store<u32>(out, narrow(front));
      store<u32>(out, narrow(back), 4);
      at += 16;
      out += 8;
    } else if (isWhole && !hasSurrogate(front) && !hasSurrogate(back)) {
      out = putFourBasic(putFourBasic(out, front), back);
      at += 16;
    } else {
      const unit = unit16(at, bigEndian);
      const next = at + 2 < end ? unit16(at + 2, bigEndian) : 0;
      if (isHighSurrogate(unit) && isLowSurrogate(next)) {
        out = putSupplementary(out, 0x10000 + ((unit - 0xd800) << 10) + (next - 0xdc00));
        at += 4;
      } else {
        out = isSurrogate(unit) ? putInvalid(out) : putBasic(out, unit);
        at += 2;
      }
    }
  }
  return out;
}

function fromUtf32(start: usize, end: usize, bigEndian: bool): usize {
  let out = OUTPUT;
  for (let at = start; at < end; at += 4) {
    const unit = unit32(at, bigEndian);
    if (isSurrogate(unit) || unit > 0x10ffff) out = putInvalid(out);
    else out = unit < 0x10000 ? putBasic(out, unit) : putSupplementary(out, unit);
  }
  return out;
}

function fromSingleBytes(start: usize, end: usize, windows: bool): usize {
  let out = OUTPUT;
  for (let at = start; at < end; ) {
    const bytes = load<u64>(at);
    const firstHigh = <usize>(ctz(bytes & 0x8080808080808080) >> 3);
    const ascii = min(firstHigh, end - at);
    store<u64>(out, bytes);
    at += ascii;
    out += ascii;
    if (ascii === 8 || at === end) continue;
    const byte = <u32>load<u8>(at++);
    const remapped = windows && byte < 0xa0;
    out = putBasic(out, remapped ? load<u16>(WINDOWS1252_CODE_POINTS + (byte - 0x80) * 2) : byte);
  }
  return out;
}

/** The end of the last whole character: not inside a unit, nor after a high surrogate. */
export function wholeCharacters(start: usize, end: usize, encoding: i32): usize {
  const size = unitSize(encoding);
  const whole = end - ((end - start) & (size - 1));
  const isCut =
    size === 2 &&
    whole > start &&
    isHighSurrogate(unit16(whole - 2, encoding === Encoding.UTF16BE));
  return isCut ? whole - 2 : whole;
}

/** Writes to OUTPUT, and returns where that ends. */
export function toUtf8(start: usize, end: usize, encoding: i32): usize {
  if (!isPlaneFilled) fillBasicPlane();
  const size = unitSize(encoding);
  if (size === 2) return fromUtf16(start, end, encoding === Encoding.UTF16BE);
  if (size === 4) return fromUtf32(start, end, encoding === Encoding.UTF32BE);
  return fromSingleBytes(start, end, encoding === Encoding.WINDOWS1252);
}
