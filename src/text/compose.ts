// macOS often lists "é" as "e" and an accent. git joins such pairs before it matches a name, and so
// do people when they type one.

import { COMPOSITIONS } from "../../dist/generated/compositions.ts";
import * as Encoding from "../kernel/protocol/encoding.ts";
import { decodeAt, encodeUtf8, INVALID } from "./decode.ts";

const FIRST_MARK = 0x300;

// Hangul, as in section 3.12 of the Unicode standard.
const FIRST_SYLLABLE = 0xac00;
const LEADS = 19;
const VOWELS = 21;
const TAILS = 28;

/** Three code points of two bytes: a pair, and what it makes. */
const ENTRY_SIZE = 6;

/** Sorted, and decoded only when a name needs it. */
let decoded: Buffer | undefined;

function lookUp(pair: number): number {
  const table = decoded ?? Buffer.from(COMPOSITIONS, "hex");
  decoded = table;
  let low = 0;
  for (let high = table.length / ENTRY_SIZE; low < high; ) {
    const middle = Math.floor((low + high) / 2);
    const found = table.readUInt32BE(ENTRY_SIZE * middle);
    if (found === pair) return table.readUInt16BE(ENTRY_SIZE * middle + 4);
    if (found < pair) low = middle + 1;
    else high = middle;
  }
  return INVALID;
}

/** INVALID if the two do not join. */
function joined(first: number, second: number): number {
  if (first === INVALID || second < FIRST_MARK || second > 0xffff) return INVALID;
  const lead = first - 0x1100;
  const vowel = second - 0x1161;
  if (lead >= 0 && lead < LEADS && vowel >= 0 && vowel < VOWELS) {
    return FIRST_SYLLABLE + (lead * VOWELS + vowel) * TAILS;
  }
  const syllable = first - FIRST_SYLLABLE;
  const tail = second - 0x11a7;
  if (syllable >= 0 && syllable < LEADS * VOWELS * TAILS && tail > 0 && tail < TAILS) {
    return syllable % TAILS === 0 ? first + tail : INVALID;
  }
  return lookUp(first * 0x10000 + second);
}

export function composed(bytes: string): string {
  let done = "";
  let last = "";
  let lastPoint = INVALID;
  for (let at = 0; at < bytes.length; ) {
    const { codePoint, length } = decodeAt(bytes, at, Encoding.UTF8);
    const whole = joined(lastPoint, codePoint);
    if (whole === INVALID) done += last;
    last = whole === INVALID ? bytes.slice(at, at + length) : encodeUtf8(whole);
    lastPoint = whole === INVALID ? codePoint : whole;
    at += length;
  }
  return done + last;
}
