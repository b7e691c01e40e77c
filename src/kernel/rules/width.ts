// Display width. A block becomes two masks, of the characters at least one column wide and of those
// two wide, so the width of any stretch of it is two population counts.

import { WIDTH_PAGE_INDEX, WIDTH_PAGES } from "../../../dist/generated/tables";
import * as Field from "../protocol/field";
import { get, set } from "../result";
import {
  BLOCK,
  CR,
  FF,
  inRange,
  is,
  isAscii,
  LF,
  largestInBlock,
  SPACE,
  TAB,
} from "../vector/blocks";
import { and, lanes, or, read, topBits } from "../vector/vector";
import { codePointEndingAt, fourByteEnds, threeByteEnds, twoByteEnds } from "./utf8";

/** Looks up a character's width, which the tables hold in two bits, in pages of 256 code points. */
function widthOf(codePoint: u32): u64 {
  const page = <usize>load<u8>(WIDTH_PAGE_INDEX + (codePoint >> 8));
  const packed = <u32>load<u8>(WIDTH_PAGES + page * 64 + ((codePoint & 0xff) >> 2));
  return (packed >> ((codePoint & 3) * 2)) & 3;
}

/** Accented Latin letters (U+00C0–02FF) and basic Cyrillic (U+0400–047F): all one column. */
function hasNarrowLead(at: usize, offset: i32): v128 {
  const lead = read(at, offset - 1);
  return or(inRange(lead, 0xc3, 0xcb), inRange(lead, 0xd0, 0xd1));
}

/** Han characters (U+4000–9FFF): all two columns. */
function hasWideLead(at: usize, offset: i32): v128 {
  return inRange(read(at, offset - 2), 0xe4, 0xe9);
}

function columnsIn(stretch: u64, visible: u64, wide: u64): i64 {
  return popcnt(stretch & visible) + popcnt(stretch & wide);
}

/** The bits below the lowest one that is set; all of them if none is. */
function before(mask: u64): u64 {
  return ~mask & (mask - 1);
}

export function measureLines(start: usize, end: usize, unicode: bool): void {
  let widest = get(Field.WIDEST);
  let column = get(Field.COLUMN);
  let inFirstLine = get(Field.FIRST_LINE) < 0;
  for (let at = start; at < end; at += BLOCK) {
    let visible: u64 = 0;
    let wide: u64 = 0;
    let breaks: u64 = 0;
    let tabs: u64 = 0;
    for (let lane = 0; lane < BLOCK; lane += lanes()) {
      const bytes = read(at, lane);
      visible |= topBits(inRange(bytes, SPACE, 0x7e)) << lane;
      breaks |= topBits(or(is(bytes, LF), inRange(bytes, FF, CR))) << lane;
      tabs |= topBits(is(bytes, TAB)) << lane;
    }

    if (unicode && !isAscii(largestInBlock(at, 0))) {
      let multibyte: u64 = 0;
      for (let lane = 0; lane < BLOCK; lane += lanes()) {
        const two = twoByteEnds(at, lane);
        const three = threeByteEnds(at, lane);
        multibyte |= topBits(or(or(two, three), fourByteEnds(at, lane))) << lane;
        visible |= topBits(and(two, hasNarrowLead(at, lane))) << lane;
        wide |= topBits(and(three, hasWideLead(at, lane))) << lane;
      }
      visible |= wide;
      for (let unknown = multibyte & ~visible; unknown !== 0; unknown &= unknown - 1) {
        const position = ctz(unknown);
        const width = widthOf(codePointEndingAt(at + <usize>position));
        visible |= ((width + 1) >> 1) << position;
        wide |= (width >> 1) << position;
      }
    }

    // No line inside this block can be the widest, so only its first and last break matter.
    if (tabs === 0 && !inFirstLine && columnsIn(-1, visible, wide) <= widest) {
      const reached = column + columnsIn(before(breaks), visible, wide);
      const lastLine = columnsIn(~(<u64>-1 >> clz(breaks)), visible, wide);
      widest = max(widest, reached);
      column = select<i64>(reached, lastLine, breaks === 0);
      continue;
    }

    for (let stops = breaks | tabs; stops !== 0; stops &= stops - 1) {
      const passed = before(stops);
      column += columnsIn(passed, visible, wide);
      visible &= ~passed;
      wide &= ~passed;
      if ((tabs & (passed + 1)) !== 0) {
        if (inFirstLine && get(Field.FIRST_TAB) < 0) set(Field.FIRST_TAB, column);
        column = (column | 7) + 1;
        continue;
      }
      if (inFirstLine) set(Field.FIRST_LINE, column);
      else widest = max(widest, column);
      inFirstLine = false;
      column = 0;
    }
    column += columnsIn(-1, visible, wide);
  }
  set(Field.WIDEST, widest);
  set(Field.COLUMN, column);
}
