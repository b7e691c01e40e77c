// Runs the counting loops that a mode asks for, over UTF-8 or plain bytes. Every rule looks only backward,
// so the last eight bytes are all that one chunk passes to the next; only src/kernel/csv/ keeps more.

import { beginComments } from "../csv/comments";
import { beginCsv, countCsv, endCsv, isCsvChosen, modeAsChosen } from "../csv/sample";
import { beginKeptLines, countRecords, endRecords, forgetState } from "../csv/scan";
import { beginJsonCheck, checkJsonLines, endJsonCheck } from "../jsonl/check";
import * as Encoding from "../protocol/encoding";
import * as Field from "../protocol/field";
import * as Mode from "../protocol/mode";
import * as Sign from "../protocol/sign";
import { addSign, increase } from "../result";
import { countChars } from "../rules/chars";
import { countCjkWords, isInOtherWord } from "../rules/cjk";
import { countByte, countLinesAndFindNul, countLogicalLineEnds } from "../rules/lines";
import { ASCII_ONLY, separatorTables } from "../rules/separators";
import { judgeWestern } from "../rules/western";
import { measureLines } from "../rules/width";
import { countWordsAndLines, isInWord } from "../rules/words";
import { beginClues, endClues, watch } from "../sniff/clues";
import { beginOpening, mayBeJsonLines, signsOfOpening, watchOpening } from "../sniff/opening";
import { CR, GROUP, LF, LINE_FEEDS } from "../vector/blocks";

let lastBytes = LINE_FEEDS;

function isUnicode(mode: i32): bool {
  return (mode & Mode.ENCODING) !== Encoding.BYTES;
}

function splitsCjk(mode: i32): bool {
  return (mode & Mode.CJK) !== 0 && isUnicode(mode);
}

function separatorsFor(mode: i32): usize {
  return isUnicode(mode) ? separatorTables((mode & Mode.POSIX) !== 0) : ASCII_ONLY;
}

export function beginText(mode: i32): void {
  lastBytes = LINE_FEEDS;
  beginClues(mode);
  if (mode & Mode.WATCH_OPENING) beginOpening();
  if (!(mode & Mode.WITH_TABLE)) return;
  if (mode & Mode.CHECK_JSON) beginJsonCheck(false);
  beginComments(mode);
  if (mode & Mode.RECORDS) beginCsv(mode);
  else beginKeptLines(mode);
}

/** For a range that has fed its context, and so does not know what state it starts in. */
export function forgetText(mode: i32): void {
  if (mode & Mode.WITH_TABLE) forgetState();
  if (mode & Mode.CHECK_JSON) beginJsonCheck(true);
}

/** Where an input may be either, the check starts at once, and stops if it turns out to be CSV. */
function checksJson(mode: i32): bool {
  if (!(mode & Mode.CHECK_JSON)) return false;
  return !(mode & Mode.RECORDS) || (mayBeJsonLines() && !isCsvChosen());
}

/**
 * Counts one chunk. It writes the last chunk's final eight bytes before the text, and a group of zeros
 * after it.
 */
export function countText(start: usize, end: usize, mode: i32): void {
  store<u64>(start - 8, lastBytes);
  lastBytes = load<u64>(end - 8);
  memory.fill(end, 0, GROUP);

  watch(start, end, mode);
  if (mode & Mode.WATCH_OPENING) watchOpening(start, end);
  // Two other loops count the LFs on their way, and so spare a pass of their own.
  let feeds: i64 = -1;
  if (mode & Mode.FIND_NUL) feeds = countLinesAndFindNul(start, end);
  if (mode & Mode.WORDS && !splitsCjk(mode))
    feeds = countWordsAndLines(start, end, separatorsFor(mode));
  if (mode & Mode.LINES) increase(Field.LINES, feeds >= 0 ? feeds : countByte(start, end, LF));
  if (splitsCjk(mode)) countCjkWords(start, end, separatorsFor(mode));
  if (mode & Mode.LOGICAL_LINES) increase(Field.LINES, countLogicalLineEnds(start, end));
  if (mode & Mode.RECORDS) countCsv(start, end);
  else if (mode & Mode.WITH_TABLE) countRecords(start, end);
  if (checksJson(mode)) checkJsonLines(start, end);
  if (mode & Mode.CHARS) countChars(start, end, mode);
  if (mode & Mode.WIDTH) measureLines(start, end, isUnicode(mode));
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
export function endText(scratch: usize, asked: i32, isEndOfInput: bool): i32 {
  const last = <i32>(lastBytes >> 56);
  if (asked & Mode.RECORDS) endCsv(isEndOfInput);
  else if (asked & Mode.WITH_TABLE) endRecords(isEndOfInput);
  const mode = asked & Mode.OR_JSON_LINES ? modeAsChosen() : asked;
  if (mode & Mode.CHECK_JSON) endJsonCheck();
  if (mode & Mode.WATCH_OPENING) addSign(signsOfOpening());
  if (isEndOfInput) {
    if (mode & Mode.WORDS && isWordOpen(scratch, mode)) increase(Field.WORDS, 1);
    if (mode & Mode.LOGICAL_LINES && last !== LF && last !== CR) increase(Field.LINES, 1);
    if (mode & Mode.DIAGNOSE && mode & Mode.CHARS && last >= 0x80) judgeLastRun(scratch);
    if (last !== LF && (mode & Mode.LINES || (mode & Mode.RECORDS && last !== CR)))
      addSign(Sign.OPEN_LINE);
  }
  return endClues(mode, last, isEndOfInput);
}
