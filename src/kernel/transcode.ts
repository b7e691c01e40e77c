// Rewrites other encodings as UTF-8, a slice at a time, so that the counting rules exist once.

import { WINDOWS1252_CODE_POINTS } from "../../dist/generated/tables";
import { BLOCK, GROUP } from "./blocks";
import { UTF16BE, UTF32BE, WINDOWS1252 } from "./protocol";
import { countText } from "./text";
import { isHighSurrogate, isLowSurrogate, isSurrogate, unit16, unit32, unitSize } from "./units";

/** Small enough that a slice and its UTF-8 stay in the first-level cache. */
const SLICE = 8192;
const OUTPUT = memory.data(2 * BLOCK + 3 * SLICE + GROUP, 64) + 2 * BLOCK;

/** Never well-formed, so whatever it replaces is counted as an invalid byte of UTF-8 would be. */
const INVALID = 0xff;

function putInvalid(out: usize): usize {
  store<u8>(out, INVALID);
  return out + 1;
}

/** Without branches, which mixed scripts would defeat. May write past what it returns. */
function putBasic(out: usize, codePoint: u32): usize {
  const last = 0x80 | (codePoint & 0x3f);
  const two = 0xc0 | (codePoint >> 6) | (last << 8);
  const three = 0x80e0 | (codePoint >> 12) | ((codePoint << 2) & 0x3f00) | (last << 16);
  const multibyte = select<u32>(two, three, codePoint < 0x800);
  store<u32>(out, select<u32>(codePoint, multibyte, codePoint < 0x80));
  return out + 1 + <usize>(codePoint >= 0x80) + <usize>(codePoint >= 0x800);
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

function fromUtf16(start: usize, end: usize, bigEndian: bool): usize {
  const nonAscii: u64 = bigEndian ? 0x80ff80ff80ff80ff : 0xff80ff80ff80ff80;
  const shift: u64 = bigEndian ? 8 : 0;
  let out = OUTPUT;
  for (let at = start; at < end; ) {
    const front = load<u64>(at);
    const back = load<u64>(at, 8);
    if (((front | back) & nonAscii) === 0 && at + 16 <= end) {
      store<u32>(out, narrow(front >> shift));
      store<u32>(out, narrow(back >> shift), 4);
      at += 16;
      out += 8;
      continue;
    }
    for (const limit = min(at + 16, end); at < limit; at += 2) {
      const unit = unit16(at, bigEndian);
      if (!isSurrogate(unit)) {
        out = putBasic(out, unit);
        continue;
      }
      const next = at + 2 < end ? unit16(at + 2, bigEndian) : 0;
      if (isHighSurrogate(unit) && isLowSurrogate(next)) {
        out = putSupplementary(out, 0x10000 + ((unit - 0xd800) << 10) + (next - 0xdc00));
        at += 2;
      } else {
        out = putInvalid(out);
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
function wholeCharacters(start: usize, end: usize, encoding: i32): usize {
  const size = unitSize(encoding);
  const whole = end - ((end - start) & (size - 1));
  const isCut =
    size === 2 && whole > start && isHighSurrogate(unit16(whole - 2, encoding === UTF16BE));
  return isCut ? whole - 2 : whole;
}

function toUtf8(start: usize, end: usize, encoding: i32): usize {
  const size = unitSize(encoding);
  if (size === 2) return fromUtf16(start, end, encoding === UTF16BE);
  if (size === 4) return fromUtf32(start, end, encoding === UTF32BE);
  return fromSingleBytes(start, end, encoding === WINDOWS1252);
}

/** Counts the whole characters, and returns where the cut-off rest (under four bytes) starts. */
export function countEncoded(start: usize, end: usize, encoding: i32, mode: i32): usize {
  let at = start;
  while (true) {
    const limit = min(at + SLICE, end);
    const whole = wholeCharacters(at, limit, encoding);
    countText(OUTPUT, toUtf8(at, whole, encoding), mode);
    at = whole;
    if (limit === end) return at;
  }
}

export function countCutOffCharacter(mode: i32): void {
  countText(OUTPUT, putInvalid(OUTPUT), mode);
}
