// Runs the loops that a mode asks for over UTF-8 (or plain bytes). Every rule looks only backward,
// so the last eight bytes are all that one chunk passes to the next, besides what rules/starts.ts keeps.

import { beginComments } from "../csv/comments";
import { beginCsv, countCsv, endCsv } from "../csv/sample";
import { beginKeptLines, countRecords, endRecords } from "../csv/scan";
import {
  BYTES,
  FIELD_LINES,
  FIELD_WORDS,
  MODE_CHARS,
  MODE_CJK,
  MODE_DIAGNOSE,
  MODE_ENCODING,
  MODE_LINES,
  MODE_LOGICAL_LINES,
  MODE_POSIX,
  MODE_RECORDS,
  MODE_WIDTH,
  MODE_WITH_TABLE,
  MODE_WORDS,
  SIGN_OPEN_LINE,
} from "../protocol";
import { increase, show } from "../result";
import { countChars } from "../rules/chars";
import { countCjkWords, isInOtherWord } from "../rules/cjk";
import { countByte, countLogicalLineEnds } from "../rules/lines";
import { ASCII_ONLY, separatorTables } from "../rules/separators";
import { judgeWestern } from "../rules/western";
import { measureLines } from "../rules/width";
import { countWordsAndLines, isInWord } from "../rules/words";
import { beginClues, endClues, watch } from "../sniff/clues";
import { CR, GROUP, LF, LINE_FEEDS } from "../vector/blocks";

let lastBytes = LINE_FEEDS;

function isUnicode(mode: i32): bool {
  return (mode & MODE_ENCODING) !== BYTES;
}

function splitsCjk(mode: i32): bool {
  return (mode & MODE_CJK) !== 0 && isUnicode(mode);
}

function separatorsFor(mode: i32): usize {
  return isUnicode(mode) ? separatorTables((mode & MODE_POSIX) !== 0) : ASCII_ONLY;
}

export function beginText(mode: i32, delimiter: u32, checks: i32): void {
  lastBytes = LINE_FEEDS;
  beginClues(mode);
  if (!(mode & MODE_WITH_TABLE)) return;
  beginComments(mode);
  if (mode & MODE_RECORDS) beginCsv(delimiter, mode, checks);
  else beginKeptLines(mode);
}

/** Overwrites the eight bytes before the text and a group after it. */
export function countText(start: usize, end: usize, mode: i32): void {
  store<u64>(start - 8, lastBytes);
  lastBytes = load<u64>(end - 8);
  memory.fill(end, 0, GROUP);

  watch(start, end, mode);
  if (mode & MODE_WORDS && !splitsCjk(mode)) {
    const lines = countWordsAndLines(start, end, separatorsFor(mode));
    if (mode & MODE_LINES) increase(FIELD_LINES, lines);
  } else if (mode & MODE_LINES) {
    increase(FIELD_LINES, countByte(start, end, LF));
  }
  if (splitsCjk(mode)) countCjkWords(start, end, separatorsFor(mode));
  if (mode & MODE_LOGICAL_LINES) increase(FIELD_LINES, countLogicalLineEnds(start, end));
  if (mode & MODE_RECORDS) countCsv(start, end);
  else if (mode & MODE_WITH_TABLE) countRecords(start, end);
  if (mode & MODE_CHARS) countChars(start, end, mode);
  if (mode & MODE_WIDTH) measureLines(start, end, isUnicode(mode));
}

function isWordOpen(scratch: usize, mode: i32): bool {
  store<u64>(scratch - 8, lastBytes);
  const tables = separatorsFor(mode);
  return splitsCjk(mode) ? isInOtherWord(scratch, tables) : isInWord(scratch, tables);
}

function judgeLastRun(scratch: usize): void {
  store<u64>(scratch - 8, lastBytes);
  store<u8>(scratch, LF);
  judgeWestern(scratch, scratch + 1);
}

/** Counts the word, line or record that the end of the input closes. Returns the mode for the rest. */
export function endText(scratch: usize, mode: i32, isEndOfInput: bool): i32 {
  const last = <i32>(lastBytes >> 56);
  let rule = 0;
  if (mode & MODE_RECORDS) rule = endCsv(isEndOfInput);
  else if (mode & MODE_WITH_TABLE) endRecords(isEndOfInput);
  if (isEndOfInput) {
    if (mode & MODE_WORDS && isWordOpen(scratch, mode)) increase(FIELD_WORDS, 1);
    if (mode & MODE_LOGICAL_LINES && last !== LF && last !== CR) increase(FIELD_LINES, 1);
    if (mode & MODE_DIAGNOSE && mode & MODE_CHARS && last >= 0x80) judgeLastRun(scratch);
    if (mode & MODE_LINES && last !== LF) show(SIGN_OPEN_LINE);
  }
  return endClues(mode, last, isEndOfInput) | rule;
}
