// Runs the loops that a mode asks for over UTF-8 (or plain bytes). Every rule looks only backward,
// so the last eight bytes are all that one chunk passes to the next.

import { CR, GROUP, LF } from "./blocks";
import { countChars } from "./chars";
import { countByte, countLogicalLineEnds } from "./lines";
import {
  BYTES,
  FIELD_CHARS,
  FIELD_HAS_RETURN,
  FIELD_LINES,
  FIELD_WORDS,
  HEAD_SIZE,
  MODE_CHARS,
  MODE_ENCODING,
  MODE_LINES,
  MODE_LOGICAL_LINES,
  MODE_POSIX,
  MODE_SNIFF,
  MODE_WIDTH,
  MODE_WORDS,
} from "./protocol";
import { get, increase, set } from "./result";
import { ASCII_ONLY, separatorTables } from "./separators";
import { measureLines } from "./width";
import { countWordsAndLines, isInWord } from "./words";

/** As if a line had just ended: no word, line or character is open at the start. */
const START_OF_TEXT: u64 = 0x0a0a0a0a0a0a0a0a;

let lastBytes = START_OF_TEXT;
let bytesToSearchForReturn: usize = 0;

function isUnicode(mode: i32): bool {
  return (mode & MODE_ENCODING) !== BYTES;
}

function separatorsFor(mode: i32): usize {
  return isUnicode(mode) ? separatorTables((mode & MODE_POSIX) !== 0) : ASCII_ONLY;
}

export function beginText(): void {
  lastBytes = START_OF_TEXT;
  // UTF-32 shrinks to a quarter, and a mark is not text.
  bytesToSearchForReturn = HEAD_SIZE / 4 - 1;
}

/** Overwrites the text past the part that is searched, so it must come last. */
function searchForReturn(start: usize, end: usize): void {
  const limit = min(end, start + bytesToSearchForReturn);
  bytesToSearchForReturn -= limit - start;
  memory.fill(limit, 0, GROUP);
  if (countByte(start, limit, CR) > 0) set(FIELD_HAS_RETURN, 1);
}

/** Overwrites the eight bytes before the text and a group after it. */
export function countText(start: usize, end: usize, mode: i32): void {
  store<u64>(start - 8, lastBytes);
  lastBytes = load<u64>(end - 8);
  memory.fill(end, 0, GROUP);

  if (mode & MODE_WORDS) {
    const lines = countWordsAndLines(start, end, separatorsFor(mode));
    if (mode & MODE_LINES) increase(FIELD_LINES, lines);
  } else if (mode & MODE_LINES) {
    increase(FIELD_LINES, countByte(start, end, LF));
  }
  if (mode & MODE_LOGICAL_LINES) increase(FIELD_LINES, countLogicalLineEnds(start, end));
  if (mode & MODE_CHARS) {
    if (isUnicode(mode)) countChars(start, end);
    else increase(FIELD_CHARS, end - start);
  }
  if (mode & MODE_WIDTH) measureLines(start, end, isUnicode(mode));
  if (mode & MODE_SNIFF && mode & MODE_LINES && get(FIELD_LINES) === 0) searchForReturn(start, end);
}

/** Counts the word and the logical line that the end of the input closes. */
export function endText(scratch: usize, mode: i32): void {
  store<u64>(scratch - 8, lastBytes);
  if (mode & MODE_WORDS && isInWord(scratch, separatorsFor(mode))) increase(FIELD_WORDS, 1);
  const last = <i32>(lastBytes >> 56);
  if (mode & MODE_LOGICAL_LINES && last !== LF && last !== CR) increase(FIELD_LINES, 1);
}
