// Byte-order marks.

import * as Encoding from "../protocol/encoding";
import * as Mode from "../protocol/mode";
import { unitSize } from "../recode/units";

export const NO_MARK = -1;
export const LONGEST_MARK: usize = 4;

export function markLength(encoding: i32): usize {
  return encoding === Encoding.UTF8 ? 3 : unitSize(encoding);
}

function startsWith(start: usize, end: usize, mode: i32, encoding: i32, mark: u32): bool {
  const length = markLength(encoding);
  if (!(mode & (Mode.MARK << encoding)) || end - start < length) return false;
  return bswap(load<u32>(start)) >> (32 - 8 * <u32>length) === mark;
}

/** The encoding whose mark, among those the mode allows, opens the input; or NO_MARK. */
export function markedEncoding(start: usize, end: usize, mode: i32): i32 {
  if (startsWith(start, end, mode, Encoding.UTF8, 0xefbbbf)) return Encoding.UTF8;
  // Before UTF-16LE, whose mark it begins with.
  if (startsWith(start, end, mode, Encoding.UTF32LE, 0xfffe0000)) return Encoding.UTF32LE;
  if (startsWith(start, end, mode, Encoding.UTF32BE, 0x0000feff)) return Encoding.UTF32BE;
  if (startsWith(start, end, mode, Encoding.UTF16LE, 0xfffe)) return Encoding.UTF16LE;
  if (startsWith(start, end, mode, Encoding.UTF16BE, 0xfeff)) return Encoding.UTF16BE;
  return NO_MARK;
}
