// Judges whether bytes that are not UTF-8 read as Western text in Windows-1252. There, bytes past
// ASCII come one or two at a time within words; in other scripts they come in runs. Only the
// first runs are judged, each at the byte after it, so no verdict depends on where a read or a range ends.

import * as Field from "../protocol/field";
import { MOST_VERDICTS } from "../protocol/limits";
import { get, set } from "../result";
import { bitsBefore } from "../vector/blocks";
import { lanes, or, read, topBits } from "../vector/vector";
import { fourByteEnds, threeByteEnds, twoByteEnds } from "./utf8";

const NO_BREAK_SPACE = 0xa0;
const LONGEST_RUN = 3;

/**
 * Whether Western text often has this byte. That is all from 0xA0 up; and below that, € „ … Œ ‘ ’ “ ” • – —
 * ™ œ, Š š, Ž ž.
 */
function isUsual(byte: u32): bool {
  const usual: u32 = 0b01010110_11111110_01010100_00110001;
  return byte >= 0xa0 || ((usual >> (byte - 0x80)) & 1) !== 0;
}

function isLetter(byte: u32): bool {
  return (byte | 0x20) - 0x61 < 26;
}

/** Judges the run of bytes past ASCII that ends just before `after`. */
function isWestern(after: usize): bool {
  let isInWord = isLetter(load<u8>(after));
  let length = 0;
  for (; load<u8>(after - length - 1) >= 0x80; length++) {
    const byte = load<u8>(after - length - 1);
    if (length === LONGEST_RUN || !isUsual(byte)) return false;
    if (byte === NO_BREAK_SPACE) isInWord = true;
  }
  return length === 1 || isInWord || isLetter(load<u8>(after - length - 1));
}

/** Where a vector has bytes past ASCII that end no character. */
function unfinished(at: usize): u64 {
  return (
    topBits(read(at, 0)) &
    ~topBits(or(twoByteEnds(at, 0), or(threeByteEnds(at, 0), fourByteEnds(at, 0))))
  );
}

/** How many of the last three bytes before `at` may yet be part of a character. */
export function unsettledBefore(at: usize): i64 {
  return clz(~(unfinished(at - 3) << 61));
}

export function judgeWestern(start: usize, end: usize): void {
  let verdicts = max<i64>(get(Field.VERDICTS), 1);
  for (let at = start; at < end && verdicts >> MOST_VERDICTS === 0; at += lanes()) {
    let afterRuns = unfinished(at - 1) & ~topBits(read(at, 0)) & bitsBefore(at, end);
    for (; afterRuns !== 0 && verdicts >> MOST_VERDICTS === 0; afterRuns &= afterRuns - 1) {
      verdicts = 2 * verdicts + <i64>isWestern(at + <usize>ctz(afterRuns));
    }
  }
  set(Field.VERDICTS, verdicts);
}
