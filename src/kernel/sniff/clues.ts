// Looks at the start of the text for signs that a count is not the one meant. It feeds the notes,
// never a count.

import * as Encoding from "../protocol/encoding";
import * as Field from "../protocol/field";
import * as Format from "../protocol/format";
import { HEAD_TEXT_SIZE } from "../protocol/limits";
import * as Mode from "../protocol/mode";
import * as Sign from "../protocol/sign";
import { unitSize } from "../recode/units";
import { addSign, get, increase, set } from "../result";
import { countChars } from "../rules/chars";
import { countByte, countLoneReturns } from "../rules/lines";
import { threeByteEnds } from "../rules/utf8";
import { CR, GROUP, inRange, is, LF } from "../vector/blocks";
import { and, lanes, or, read, topBits } from "../vector/vector";
import { couldBeTextByChance, looksLike } from "./sniff";

let bytesToWatch: usize = 0;
let bytesWatched: i64 = 0;
let hanBytes: i64 = 0;
let countsReturns = false;

export function beginClues(mode: i32): void {
  bytesToWatch = mode & Mode.SNIFF ? <usize>HEAD_TEXT_SIZE : 0;
  bytesWatched = 0;
  hanBytes = 0;
  countsReturns = (mode & Mode.LONE_RETURNS) !== 0;
}

/**
 * Counts the characters in U+4000–9FFF, which is most of Han, and in U+3000–30FF, which is kana and
 * punctuation.
 */
function countHan(start: usize, end: usize): i64 {
  let found: u64 = 0;
  for (let at = start; at < end; at += lanes()) {
    const lead = read(at, -2);
    const kana = and(is(lead, 0xe3), inRange(read(at, -1), 0x80, 0x83));
    found += popcnt(topBits(and(threeByteEnds(at, 0), or(kana, inRange(lead, 0xe4, 0xe9)))));
  }
  return found;
}

/** ISO 2022 shifts into a set of two-byte characters with ESC $ and one of ( ) @ A B. */
function hasShift(start: usize, end: usize): bool {
  for (let at = start; at < end; at += lanes()) {
    const names = or(inRange(read(at, 0), 0x28, 0x29), inRange(read(at, 0), 0x40, 0x42));
    if (topBits(and(and(is(read(at, -2), 0x1b), is(read(at, -1), 0x24)), names)) !== 0) return true;
  }
  return false;
}

/** Lone CRs are counted to the end only if they are most of the line ends at the start. */
function keepCountingReturns(start: usize, end: usize, mode: i32): bool {
  const returns = get(Field.LONE_RETURNS);
  if (returns === 0 || returns <= get(Field.LINES) + countByte(start, end, LF)) return false;
  return (mode & Mode.ENCODING) !== Encoding.UTF8 || looksLike() === Format.PLAIN;
}

/** Call it before the text's lines are counted. */
export function watch(start: usize, end: usize, mode: i32): void {
  // The loops step by whole groups.
  const limit = min(end, start + ((bytesToWatch + GROUP - 1) & ~(GROUP - 1)));
  if (limit > start) {
    bytesToWatch -= min(bytesToWatch, limit - start);
    bytesWatched += limit - start;
    if (mode & Mode.WATCH_HAN) hanBytes += 3 * countHan(start, limit);
    if (mode & Mode.DIAGNOSE && hasShift(start, limit)) addSign(Sign.SHIFTS);
    if (mode & Mode.CJK && !(mode & Mode.CHARS)) countChars(start, limit, mode);
    if (countsReturns) increase(Field.LONE_RETURNS, countLoneReturns(start, limit));
    if (countsReturns && bytesToWatch === 0)
      countsReturns = keepCountingReturns(start, limit, mode);
  }
  if (countsReturns) increase(Field.LONE_RETURNS, countLoneReturns(limit, end));
}

/** Returns the mode for the rest of the input. */
export function endClues(mode: i32, lastByte: i32, isEndOfInput: bool): i32 {
  if (2 * hanBytes > bytesWatched) addSign(Sign.MOSTLY_HAN);
  if (!countsReturns) set(Field.LONE_RETURNS, 0);
  else if (isEndOfInput && lastByte === CR) increase(Field.LONE_RETURNS, 1);
  const isNarrow = unitSize(mode & Mode.ENCODING) === 1;
  if (get(Field.LONE_RETURNS) > 0 && mode & Mode.SNIFF && isNarrow && couldBeTextByChance()) {
    set(Field.LONE_RETURNS, 0);
  }
  return countsReturns ? mode : mode & ~Mode.LONE_RETURNS;
}
