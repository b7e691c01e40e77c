// Takes one input a chunk at a time, finds its byte-order mark, and passes it on as UTF-8 text.

import { isCsvSettled } from "../csv/sample";
import { readHeap } from "../heap";
import { INPUT } from "../memory";
import * as Encoding from "../protocol/encoding";
import * as Field from "../protocol/field";
import * as Format from "../protocol/format";
import * as Mode from "../protocol/mode";
import * as Sign from "../protocol/sign";
import { OUTPUT, putInvalid, SLICE, toUtf8, wholeCharacters } from "../recode/transcode";
import { unitSize } from "../recode/units";
import { addSign, clearResult, dropSign, increase, set } from "../result";
import { LONGEST_MARK, markedEncoding, markLength, NO_MARK } from "../sniff/marks";
import { startWatchingForAscii, stopWatchingForAscii, watchForAscii } from "../sniff/mixed";
import {
  addToSample,
  beginSample,
  isBinary,
  isDocumentSample,
  isSampleFull,
  isWideSample,
  isZeroSample,
  notesLookLike,
  tableLooksLike,
} from "../sniff/sniff";
import { KEPT } from "../unpack/layout";
import { GROUP } from "../vector/blocks";
import { lanes, write } from "../vector/vector";
import { takeContent } from "./content";
import { beginText, countText, endText, forgetText } from "./text";

const HEAP_SLICE: usize = 8 * 1024;

let mode = 0;

// Up to three bytes that mean nothing until more arrive: part of a code unit, or what may be the start of a
// byte-order mark.
let held: u32 = 0;
let heldLength: usize = 0;

/** Puts the held bytes back just before `at`, and returns where they start. */
function restoreHeld(at: usize): usize {
  store<u32>(at - 4, held);
  return at - heldLength;
}

function hold(start: usize, end: usize): void {
  held = load<u32>(end - 4);
  heldLength = end - start;
}

function skipMark(start: usize, end: usize): usize {
  const encoding = markedEncoding(start, end, mode);
  mode &= ~Mode.ANY_MARK;
  if (encoding === NO_MARK) return start;
  mode = (mode & ~Mode.ENCODING) | encoding;
  if (mode & Mode.SNIFF && unitSize(encoding) === 2) startWatchingForAscii(markLength(encoding));
  return start + markLength(encoding);
}

/** Counts the whole characters, and returns where the cut-off rest (under four bytes) starts. */
function countEncoded(start: usize, end: usize, encoding: i32, mode: i32): usize {
  let at = start;
  while (true) {
    const limit = min(at + SLICE, end);
    const whole = wholeCharacters(at, limit, encoding);
    countText(OUTPUT, toUtf8(at, whole, encoding), mode);
    at = whole;
    if (limit === end) return at;
  }
}

function countCutOffCharacter(mode: i32): void {
  countText(OUTPUT, putInvalid(OUTPUT), mode);
}

function consume(start: usize, end: usize): void {
  const text = mode & Mode.ANY_MARK ? skipMark(start, end) : start;
  const encoding = mode & Mode.ENCODING;
  if (encoding === Encoding.UTF8 || encoding === Encoding.BYTES) {
    heldLength = 0;
    countText(text, end, mode);
  } else {
    const rest = countEncoded(text, end, encoding, mode);
    watchForAscii(text, rest);
    hold(rest, end);
  }
}

export function inputAddress(): usize {
  return INPUT;
}

export function begin(newMode: i32): void {
  mode = newMode;
  heldLength = 0;
  beginText(mode);
  beginSample(mode);
  stopWatchingForAscii();
  clearResult();
}

function feedAt(at: usize, length: usize): void {
  increase(Field.BYTES, length);
  if (!takeContent(at, length)) return;
  if (!isSampleFull()) addToSample(at, length);
  const start = restoreHeld(at);
  if (mode & Mode.ANY_MARK && heldLength + length < LONGEST_MARK) hold(start, at + length);
  else consume(start, at + length);
}

export function feed(length: usize): void {
  feedAt(INPUT, length);
}

/**
 * As `feed`, for text that is in an unpacker's window. Counting writes around the text, and the unpacker
 * still needs those bytes, so they are saved and put back.
 */
export function feedFrom(at: usize, length: usize): void {
  memory.copy(KEPT, at - 16, 24);
  memory.copy(KEPT + 24, at + length, GROUP);
  feedAt(at, length);
  memory.copy(at + length, KEPT + 24, GROUP);
  memory.copy(at - 16, KEPT, 24);
}

/**
 * The same for text in the heap, which the counting loops cannot address. It is brought over a slice at a time.
 * A slice stays in the processor's nearest cache until it has been counted, and so costs hardly more than
 * reading the text in place. A whole block would push the window out of the next cache.
 */
export function feedFromHeap(at: u64, length: usize): void {
  for (let start: usize = 0; start < length; start += HEAP_SLICE) {
    const size = min(length - start, HEAP_SLICE);
    for (let done: usize = 0; done < size; done += lanes())
      write(INPUT + done, 0, readHeap(at + start + done));
    feed(size);
  }
}

/**
 * Drops the counts so far, but remembers the last bytes. A range calls this after it has fed the context
 * from before its start.
 */
export function forget(): void {
  clearResult();
  forgetText(mode);
}

/** Whether the start of the input has settled how to read the rest. */
export function isSettled(): bool {
  return !(mode & Mode.RECORDS) || isCsvSettled();
}

export function end(isEndOfInput: bool): void {
  if (isEndOfInput) {
    if (mode & Mode.ANY_MARK) consume(restoreHeld(INPUT), INPUT);
    if (heldLength > 0) {
      watchForAscii(restoreHeld(INPUT), INPUT);
      countCutOffCharacter(mode);
    }
  }
  let rest = endText(INPUT, mode, isEndOfInput) & ~Mode.AT_START;
  // UTF-16 and UTF-32 are full of NULs if they are read as bytes, and those are no sign of damage.
  if (
    mode & Mode.FIND_NUL &&
    mode & Mode.SNIFF &&
    unitSize(mode & Mode.ENCODING) === 1 &&
    isWideSample()
  ) {
    dropSign(Sign.NUL);
    rest &= ~Mode.FIND_NUL;
  }
  set(Field.MODE, rest);
  if (!(mode & (Mode.SNIFF | Mode.TELL_FORMAT))) return;
  const format = mode & (Mode.RECORDS | Mode.CHECK_JSON) ? tableLooksLike() : notesLookLike();
  set(Field.LOOKS_LIKE, format);
  if (mode & Mode.TELL_BINARY && isBinary(mode)) addSign(Sign.BINARY);
  if (format === Format.ZIP && isDocumentSample()) addSign(Sign.DOCUMENT);
  if (format === Format.BINARY && mode & Mode.UNPACK && isZeroSample()) addSign(Sign.ZEROS);
}
