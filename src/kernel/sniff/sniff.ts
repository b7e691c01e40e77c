// Guesses from an input's first bytes what kind of file it is. It feeds the notes and
// --skip-binary, never a count.

import * as Encoding from "../protocol/encoding";
import * as Flag from "../protocol/flag";
import * as Format from "../protocol/format";
import { SEARCHED_FOR_NUL } from "../protocol/limits";
import * as Mode from "../protocol/mode";
import { isHighSurrogate, isLowSurrogate, unitAt, unitSize } from "../recode/units";
import { isAsked } from "../request";
import { BLOCK, CR, inRange, is, LF, SPACE, TAB } from "../vector/blocks";
import { andNot, lanes, or, read, splat, topBits } from "../vector/vector";
import { couldBeRandomBytes, couldBeRandomUtf16, isBinaryControl } from "./chance";
import { binaryFormatOf, formatOf, isPdf, packingOf } from "./formats";
import { markedEncoding, NO_MARK } from "./marks";
import { isDocument } from "./packings";

const SAMPLE_SIZE: usize = 4096;
const SAMPLE = memory.data(SEARCHED_FOR_NUL + BLOCK, 64);

/** How many bytes the sample should hold, and then how many it holds so far. */
let wanted: usize = 0;
let gathered: usize = 0;
/** How many of the gathered bytes the guesses go by. Only the search for a NUL uses the rest. */
let sampled: usize = 0;

export function beginSample(mode: i32): void {
  const isLookedAt =
    (mode & (Mode.SNIFF | Mode.TELL_FORMAT)) !== 0 ||
    isAsked(Flag.FIND_PACKING | Flag.FIND_ARCHIVE);
  const isTested = (mode & Mode.TELL_BINARY) !== 0 || isAsked(Flag.SKIP_BINARY);
  wanted = isTested ? <usize>SEARCHED_FOR_NUL : isLookedAt ? SAMPLE_SIZE : 0;
  gathered = 0;
  sampled = 0;
}

export function isSampleFull(): bool {
  return gathered === wanted;
}

export function addToSample(start: usize, length: usize): void {
  const taken = min(length, wanted - gathered);
  memory.copy(SAMPLE + gathered, start, taken);
  gathered += taken;
  sampled = min(gathered, SAMPLE_SIZE);
  memory.fill(SAMPLE + gathered, <u8>SPACE, BLOCK);
}

export function isPackedSample(): bool {
  return packingOf(SAMPLE, sampled) !== Format.PLAIN;
}

export function isDocumentSample(): bool {
  return isDocument(SAMPLE, sampled);
}

export function isZeroSample(): bool {
  for (let at = SAMPLE; at < SAMPLE + sampled; at++) if (load<u8>(at) !== 0) return false;
  return true;
}

function hasControls(): bool {
  let controls = splat(0);
  for (let at = SAMPLE; at < SAMPLE + sampled; at += lanes()) {
    const bytes = read(at, 0);
    controls = or(controls, andNot(inRange(bytes, 0, SPACE - 1), inRange(bytes, TAB, CR)));
  }
  return topBits(controls) !== 0;
}

/** Whether the sample has at least `least` NULs, or has other controls in more than one byte of sixteen. */
function looksBinary(least: usize): bool {
  let nuls: usize = 0;
  let controls: usize = 0;
  for (let at = SAMPLE; at < SAMPLE + sampled && nuls < least; at++) {
    if (load<u8>(at) === 0) nuls++;
    else if (isBinaryControl(load<u8>(at))) controls++;
  }
  return nuls === least || controls * 16 > sampled;
}

/**
 * How well the sample reads as UTF-16 or UTF-32 text in this encoding. Zero means not at all; otherwise,
 * more ASCII characters score higher.
 */
function evidenceFor(encoding: i32): usize {
  const size = unitSize(encoding);
  let ascii: usize = 0;
  let spacing: usize = 0;
  let needsLowSurrogate = false;
  for (let at = SAMPLE; at + size <= SAMPLE + sampled; at += size) {
    const unit = unitAt(at, encoding);
    if (isBinaryControl(unit) || unit > 0x10ffff || unit === 0xffff) return 0;
    if (isLowSurrogate(unit) !== needsLowSurrogate) return 0;
    needsLowSurrogate = isHighSurrogate(unit);
    if (unit < 0x80) ascii++;
    if (unit === LF || unit === CR || unit === SPACE) spacing++;
  }
  // A list of NUL-ended names also pairs up into valid units, but few of those are ASCII, and none is a
  // space or a line end.
  if (size === 4) return sampled / size;
  return spacing > 0 || (ascii > 1 && ascii * 2 * size > sampled) ? ascii : 0;
}

/**
 * Whether the sample is ASCII with a NUL here and there. Its bytes would pair up into valid UTF-16, but
 * real UTF-16 has more NULs, or controls, or bytes past ASCII.
 */
function isAsciiWithNuls(): bool {
  let nuls: usize = 0;
  let spacing: usize = 0;
  let high: usize = 0;
  for (let at = SAMPLE; at < SAMPLE + sampled; at++) {
    const byte = <u32>load<u8>(at);
    if (byte === 0) nuls++;
    else if (byte >= 0x80) high++;
    else if (isBinaryControl(byte)) return false;
    else if (byte < <u32>SPACE) spacing++;
  }
  // In UTF-16, the high byte of a letter of an Indic script looks like a tab or a line end, so many of
  // those also speak against ASCII.
  return max(nuls, spacing) * 5 <= sampled * 2 && high * 8 <= sampled;
}

/** A Format value; or the Encoding value of UTF-16 or UTF-32. */
export function looksLike(): i32 {
  const format = formatOf(SAMPLE, sampled);
  if (format !== Format.PLAIN) return format;
  return hasControls() ? kindWithControls() : Format.PLAIN;
}

function kindWithControls(): i32 {
  if (!looksBinary(1)) return Format.PLAIN;
  let best = binaryFormatOf(SAMPLE);
  if (best !== Format.BINARY || isAsciiWithNuls()) return best;
  let bestEvidence: usize = 0;
  for (let encoding = Encoding.UTF16LE; encoding <= Encoding.UTF32BE; encoding++) {
    const evidence = evidenceFor(encoding);
    if (evidence > bestEvidence) {
      best = encoding;
      bestEvidence = evidence;
    }
  }
  return best;
}

/** As `looksLike`, for the notes: they need more evidence than -I does before they call a file UTF-16. */
export function notesLookLike(): i32 {
  const kind = looksLike();
  const isUtf16 = unitSize(kind) === 2;
  return isUtf16 && couldBeRandomUtf16(SAMPLE, SAMPLE + sampled, kind) ? Format.BINARY : kind;
}

/** Whether the whole input is short, and may only resemble text by chance. */
export function couldBeTextByChance(): bool {
  return sampled < SAMPLE_SIZE && couldBeRandomBytes(SAMPLE, SAMPLE + sampled);
}

/** As `notesLookLike`, but a table is still text if less than one byte in a hundred is a NUL. */
export function tableLooksLike(): i32 {
  const kind = notesLookLike();
  return kind === Format.BINARY && !looksBinary((sampled + 99) / 100) ? Format.PLAIN : kind;
}

function hasNul(): bool {
  for (let at = SAMPLE; at < SAMPLE + gathered; at += lanes()) {
    if (topBits(is(read(at, 0), 0)) !== 0) return true;
  }
  return false;
}

function hasNulUnit(encoding: i32): bool {
  const size = unitSize(encoding);
  for (let at = SAMPLE; at + size <= SAMPLE + gathered; at += size) {
    if (unitAt(at, encoding) === 0) return true;
  }
  return false;
}

/** The encoding that the sample's mark names, or else `given` if that is UTF-16 or UTF-32, or else the one that it looks like. */
function likelyEncoding(given: i32): i32 {
  const marked = markedEncoding(SAMPLE, SAMPLE + gathered, Mode.ANY_MARK);
  return marked !== NO_MARK ? marked : unitSize(given) > 1 ? given : looksLike();
}

/** Whether it is UTF-16 or UTF-32, by its mark or by its looks. */
export function isWideSample(): bool {
  return unitSize(likelyEncoding(Encoding.BYTES)) > 1;
}

/**
 * The test of -I. An input is binary if it is a PDF; or if it has a NUL, unless it is UTF-16 or UTF-32 text
 * by its mark, by `mode` or by its looks.
 */
export function isBinary(mode: i32): bool {
  if (!hasNul()) return gathered > 0 && isPdf(SAMPLE);
  const encoding = likelyEncoding(mode & Mode.ENCODING);
  return unitSize(encoding) === 1 || hasNulUnit(encoding);
}
