// Decodes byte strings one character at a time, for names, globs and --inspect. Counting never
// comes here: that is the kernel's work.

import * as Encoding from "../kernel/protocol/encoding.ts";
import * as Mode from "../kernel/protocol/mode.ts";
import { unitSize } from "./encodings.ts";
import { WINDOWS1252_CODE_POINTS } from "./windows1252.ts";

export const INVALID = -1;
export const LONGEST_CHARACTER = 4;
export const BYTE_ORDER_MARK = 0xfeff;

export interface Decoded {
  /** Or INVALID; under Encoding.BYTES, that is every byte past ASCII. */
  codePoint: number;
  length: number;
}

function isScalar(codePoint: number): boolean {
  return codePoint <= 0x10ffff && (codePoint < 0xd800 || codePoint > 0xdfff);
}

function decodeUtf8(bytes: string, at: number): Decoded {
  const lead = bytes.charCodeAt(at);
  if (lead < 0x80) return { codePoint: lead, length: 1 };
  const invalid = { codePoint: INVALID, length: 1 };
  const length = lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : 2;
  if (lead < 0xc2 || lead > 0xf4 || at + length > bytes.length) return invalid;
  let codePoint = lead & (0x7f >> length);
  for (let index = 1; index < length; index++) {
    const byte = bytes.charCodeAt(at + index);
    if ((byte & 0xc0) !== 0x80) return invalid;
    codePoint = (codePoint << 6) | (byte & 0x3f);
  }
  return isScalar(codePoint) && utf8Length(codePoint) === length ? { codePoint, length } : invalid;
}

function unitAt(bytes: string, at: number, size: number, bigEndian: boolean): number {
  let unit = 0;
  for (let index = 0; index < size; index++) {
    unit = unit * 256 + bytes.charCodeAt(at + (bigEndian ? index : size - 1 - index));
  }
  return unit;
}

function decodeUnits(bytes: string, at: number, size: number, bigEndian: boolean): Decoded {
  if (at + size > bytes.length) return { codePoint: INVALID, length: bytes.length - at };
  const unit = unitAt(bytes, at, size, bigEndian);
  if (size === 2 && unit >> 10 === 0xd800 >> 10 && at + 4 <= bytes.length) {
    const low = unitAt(bytes, at + 2, 2, bigEndian) - 0xdc00;
    if (low >= 0 && low < 0x400) {
      return { codePoint: 0x10000 + ((unit - 0xd800) << 10) + low, length: 4 };
    }
  }
  return { codePoint: isScalar(unit) ? unit : INVALID, length: size };
}

/** The end of `bytes` is taken for the end of the input. */
export function decodeAt(bytes: string, at: number, encoding: number): Decoded {
  if (encoding === Encoding.UTF8) return decodeUtf8(bytes, at);
  const size = unitSize(encoding);
  if (size > 1) {
    return decodeUnits(
      bytes,
      at,
      size,
      encoding === Encoding.UTF16BE || encoding === Encoding.UTF32BE,
    );
  }
  const byte = bytes.charCodeAt(at);
  if (encoding === Encoding.BYTES && byte >= 0x80) return { codePoint: INVALID, length: 1 };
  const isRemapped = encoding === Encoding.WINDOWS1252 && byte >= 0x80 && byte < 0xa0;
  return {
    codePoint: isRemapped ? (WINDOWS1252_CODE_POINTS[byte - 0x80] ?? byte) : byte,
    length: 1,
  };
}

/** The encoding, among those `mode` allows, whose byte-order mark opens `bytes`. */
export function markedEncoding(bytes: string, mode: number): number | undefined {
  if (bytes === "") return undefined;
  // UTF-32LE before UTF-16LE, whose mark it begins with.
  return [
    Encoding.UTF8,
    Encoding.UTF32LE,
    Encoding.UTF32BE,
    Encoding.UTF16LE,
    Encoding.UTF16BE,
  ].find(
    (encoding) =>
      (mode & (Mode.MARK << encoding)) !== 0 &&
      decodeAt(bytes, 0, encoding).codePoint === BYTE_ORDER_MARK,
  );
}

function utf8Length(codePoint: number): number {
  if (codePoint < 0x800) return codePoint < 0x80 ? 1 : 2;
  return codePoint < 0x10000 ? 3 : 4;
}

export function encodeUtf8(codePoint: number): string {
  const length = utf8Length(codePoint);
  if (length === 1) return String.fromCharCode(codePoint);
  let bytes = String.fromCharCode(((0xff00 >> length) & 0xff) | (codePoint >> (6 * (length - 1))));
  for (let shift = 6 * (length - 2); shift >= 0; shift -= 6) {
    bytes += String.fromCharCode(0x80 | ((codePoint >> shift) & 0x3f));
  }
  return bytes;
}
