// Sees how the text opens, white space aside: as JSON, as a web page or XML, or otherwise. That tells JSON Lines
// from CSV, and feeds the notes. docs/reference.md has the rules, under "JSON Lines".
//
// It goes a byte at a time, so that nothing depends on where a read ends. For most text one byte is enough.

import { HEAD_TEXT_SIZE } from "../protocol/limits";
import * as Sign from "../protocol/sign";
import { isLineEnd } from "../rules/lines";
import { CR, SPACE, TAB } from "../vector/blocks";

const QUOTE = 0x22;
const BACKSLASH = 0x5c;
const LESS_THAN = 0x3c;
const SQUARE_OPENER = 0x5b;
const SQUARE_CLOSER = 0x5d;
const CURLY_OPENER = 0x7b;
const CURLY_CLOSER = 0x7d;
const UTF8_MARK: u32 = 0xbfbbef;

// What may follow a "<", in lower case and with its first byte lowest: "!doctype", "html" and "?xml".
const DOCTYPE: u64 = 0x65707974636f6421;
const HTML: u32 = 0x6c6d7468;
const XML: u32 = 0x6c6d783f;

// What has become of the first bracket, on its own line.
const IS_OPEN = 0;
/** It has closed, and only spaces have followed. */
const IS_JUST_CLOSED = 1;
/** It has closed, and only blanks have followed. */
const IS_CLOSED = 2;
const IS_WHOLE = 3;
const IS_BROKEN = 4;

let bytesSeen: u32 = 0;
let isDone = true;
// The first two bytes that are not white space; -1 until there are so many.
let first = -1;
let second = -1;
let tag: u64 = 0;
let tagLength: u64 = 0;
let bracket = IS_OPEN;
let depth = 0;
let isInString = false;
let isEscaped = false;
let hasNul = false;
let isFirstField = false;

export function beginOpening(): void {
  bytesSeen = 0;
  first = second = -1;
  tag = tagLength = 0;
  bracket = IS_OPEN;
  depth = 1;
  isDone = isInString = isEscaped = hasNul = isFirstField = false;
}

function isWhite(byte: i32): bool {
  return byte === SPACE || (byte >= TAB && byte <= CR);
}

function isOpener(byte: i32): bool {
  return byte === CURLY_OPENER || byte === SQUARE_OPENER;
}

/** A comma, a semicolon, a tab or a bar. */
function isDelimiter(byte: i32): bool {
  return byte === 0x2c || byte === 0x3b || byte === TAB || byte === 0x7c;
}

function followOpenBracket(byte: i32): void {
  if (byte === 0) hasNul = true;
  if (isLineEnd(byte)) bracket = IS_BROKEN;
  else if (isEscaped || byte === BACKSLASH) isEscaped = !isEscaped;
  else if (isInString || byte === QUOTE) isInString = isInString !== (byte === QUOTE);
  else if (isOpener(byte)) depth++;
  else if (byte === CURLY_CLOSER || byte === SQUARE_CLOSER) depth--;
  if (depth === 0) bracket = IS_JUST_CLOSED;
}

function followClosedBracket(byte: i32): void {
  if (byte === SPACE) return;
  if (bracket === IS_JUST_CLOSED) isFirstField = isDelimiter(byte);
  bracket = isLineEnd(byte) ? IS_WHOLE : isWhite(byte) ? IS_CLOSED : IS_BROKEN;
}

function look(byte: i32): void {
  if (first < 0) {
    // A byte-order mark is text to `wc`, but it is no part of the first record.
    const isMark = bytesSeen < 3 && byte === <i32>(UTF8_MARK >> (8 * bytesSeen)) % 256;
    if (!isWhite(byte) && !isMark) first = byte;
    isDone = first >= 0 && first !== LESS_THAN && !isOpener(first);
  } else if (first === LESS_THAN) {
    const isCapital = byte >= 0x41 && byte <= 0x5a;
    tag |= (<u64>(isCapital ? byte + 0x20 : byte)) << (8 * tagLength);
    isDone = ++tagLength === 8;
  } else {
    if (second < 0 && !isWhite(byte)) second = byte;
    if (bracket === IS_OPEN) followOpenBracket(byte);
    else if (bracket < IS_WHOLE) followClosedBracket(byte);
    isDone = second >= 0 && bracket >= IS_WHOLE;
  }
}

export function watchOpening(start: usize, end: usize): void {
  for (let at = start; at < end && !isDone && bytesSeen < <u32>HEAD_TEXT_SIZE; at++) {
    look(load<u8>(at));
    bytesSeen++;
  }
}

function startsAsJson(): bool {
  if (!isOpener(first) || isFirstField) return false;
  if (second === QUOTE) return true;
  return first === CURLY_OPENER
    ? second === CURLY_CLOSER
    : second === SQUARE_CLOSER || isOpener(second);
}

/** False once it is known that `isJsonLines` will be. */
export function mayBeJsonLines(): bool {
  return first < 0 || isOpener(first);
}

/** For a run that counts both CSV and JSON Lines. `isAll` means that the input has ended within the bytes watched. */
export function isJsonLines(isAll: bool): bool {
  const hasEnded = bracket === IS_WHOLE || (isAll && bracket !== IS_OPEN && bracket !== IS_BROKEN);
  return startsAsJson() || (hasEnded && !hasNul);
}

export function signsOfOpening(): i32 {
  if (tag === DOCTYPE || <u32>tag === HTML || <u32>tag === XML) return Sign.STARTS_AS_MARKUP;
  return (
    (startsAsJson() ? Sign.STARTS_AS_JSON : 0) |
    (first === SQUARE_OPENER ? Sign.STARTS_AS_ARRAY : 0)
  );
}
