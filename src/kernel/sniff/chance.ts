// A short binary file, such as one of git's objects, can pass for text by chance. These tests ask for more
// evidence before a note calls it text. They never change a count.

import { unitAt } from "../recode/units";
import { isLineEnd } from "../rules/lines";
import { CR, SPACE } from "../vector/blocks";

const BELL: u32 = 0x07;
const END_OF_FILE: u32 = 0x1a;
const ESCAPE: u32 = 0x1b;

/** Whether it is a control that text has no use for. */
export function isBinaryControl(unit: u32): bool {
  if (unit >= <u32>SPACE || (unit >= BELL && unit <= <u32>CR)) return false;
  return unit !== END_OF_FILE && unit !== ESCAPE;
}

/**
 * Of random bytes, half are past ASCII and one in eleven is a control, and they are not UTF-8. Text in a
 * legacy encoding is not UTF-8 either; but it has no controls, and it has several lines or ends its one.
 */
export function couldBeRandomBytes(start: usize, end: usize): bool {
  let controls: usize = 0;
  let high: usize = 0;
  let lineEnds = 0;
  let isUtf8 = true;
  let bytesOwed = 0;
  for (let at = start; at < end; at++) {
    const byte = <u32>load<u8>(at);
    if (isBinaryControl(byte)) controls++;
    if (isLineEnd(byte)) lineEnds++;
    if (byte >= 0x80) high++;
    const continues = (byte & 0xc0) === 0x80;
    if (continues !== bytesOwed > 0) isUtf8 = false;
    // A lead byte starts with one 1 bit for each byte of its character.
    bytesOwed = continues ? bytesOwed - 1 : max(<i32>clz(~(byte << 24)) - 1, 0);
  }
  if (isUtf8) return false;
  const length = end - start;
  const hasLines = lineEnds > 2 || isLineEnd(load<u8>(end - 1));
  return controls * 100 > length || (high * 4 > length && !hasLines);
}

/** Rare Han, scripts that few texts use, private use and compatibility forms: a third of all units. */
function isRareUnit(unit: u32): bool {
  const page = unit >> 8;
  return (
    (page >= 0x13 && page <= 0x16) ||
    (page >= 0x19 && page <= 0x1c) ||
    (page >= 0x29 && page <= 0x2f) ||
    (page >= 0x33 && page <= 0x4d) ||
    (page >= 0xa0 && page <= 0xab) ||
    (page >= 0xe0 && page <= 0xfa)
  );
}

/** Any two bytes are nearly always valid UTF-16; but real text seldom has the rare units, and random bytes often do. */
export function couldBeRandomUtf16(start: usize, end: usize, encoding: i32): bool {
  let rare: usize = 0;
  let ascii: usize = 0;
  for (let at = start; at + 2 <= end; at += 2) {
    const unit = unitAt(at, encoding);
    if (isRareUnit(unit)) rare++;
    if (unit < 0x80) ascii++;
  }
  const units = (end - start) / 2;
  // Text with many ASCII units is no chance, whatever else it has. An odd length is not UTF-16 at all.
  return ascii * 4 < units && (rare * 16 > units || (end - start) % 2 !== 0);
}
