// Guesses from an input's first bytes what kind of file it is. It feeds the notes and
// --skip-binary, never a count.

import * as Encoding from "../protocol/encoding";
import * as Format from "../protocol/format";
import * as Mode from "../protocol/mode";
import { isHighSurrogate, isLowSurrogate, unitAt, unitSize } from "../recode/units";
import { BLOCK, CR, inRange, is, LF, SPACE, TAB } from "../vector/blocks";
import { andNot, lanes, or, read, splat, topBits } from "../vector/vector";
import { binaryFormatOf, formatOf, isPdf } from "./formats";
import { markedEncoding, NO_MARK } from "./marks";

const SAMPLE_SIZE: usize = 4096;
/** As git and diff do. */
export const SEARCHED_FOR_NUL: usize = 8000;
const SAMPLE = memory.data(<i32>SEARCHED_FOR_NUL + BLOCK, 64);
const BELL = 0x07;
const END_OF_FILE = 0x1a;
const ESCAPE = 0x1b;

let wanted: usize = 0;
let gathered: usize = 0;
/** Of those, how many the guesses go by. */
let sampled: usize = 0;

export function beginSample(mode: i32): void {
  wanted = mode & Mode.SKIP_BINARY ? SEARCHED_FOR_NUL : mode & Mode.SNIFF ? SAMPLE_SIZE : 0;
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

function isBinaryControl(unit: u32): bool {
  if (unit >= <u32>SPACE || (unit >= <u32>BELL && unit <= <u32>CR)) return false;
  return unit !== END_OF_FILE && unit !== ESCAPE;
}

function hasControls(): bool {
  let controls = splat(0);
  for (let at = SAMPLE; at < SAMPLE + sampled; at += lanes()) {
    const bytes = read(at, 0);
    controls = or(controls, andNot(inRange(bytes, 0, SPACE - 1), inRange(bytes, TAB, CR)));
  }
  return topBits(controls) !== 0;
}

/** Text has fewer NULs than `least`, and few other controls. */
function looksBinary(least: usize): bool {
  let nuls: usize = 0;
  let controls: usize = 0;
  for (let at = SAMPLE; at < SAMPLE + sampled && nuls < least; at++) {
    if (load<u8>(at) === 0) nuls++;
    else if (isBinaryControl(load<u8>(at))) controls++;
  }
  return nuls === least || controls * 16 > sampled;
}

/** Zero unless the sample is plausible text in this encoding; otherwise, its ASCII characters. */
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
  // Names that end in NUL also pair up into valid units, but with few ASCII ones and no spacing.
  if (size === 4) return sampled / size;
  return spacing > 0 || (ascii > 1 && ascii * 2 * size > sampled) ? ascii : 0;
}

/** Its bytes would pair up into valid units; but real ones hold more NULs, or controls, or bytes past ASCII. */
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
  // Half of the bytes of an Indic script are tabs or line ends.
  return max(nuls, spacing) * 5 <= sampled * 2 && high * 8 <= sampled;
}

export function looksLike(): i32 {
  const format = formatOf(SAMPLE, sampled);
  if (format !== Encoding.UTF8) return format;
  if (!hasControls() || !looksBinary(1)) return Encoding.UTF8;
  let best = binaryFormatOf(SAMPLE, sampled);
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

/** A table may have a NUL here and there. */
export function tableLooksLike(): i32 {
  const kind = looksLike();
  return kind === Format.BINARY && !looksBinary((sampled + 99) / 100) ? Encoding.UTF8 : kind;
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

/** A PDF; or has a NUL, and is not UTF-16 or UTF-32 text: by its mark, by `mode`, or by its looks. */
export function isBinary(mode: i32): bool {
  if (!hasNul()) return gathered > 0 && isPdf(SAMPLE);
  let encoding = markedEncoding(SAMPLE, SAMPLE + gathered, Mode.ANY_MARK);
  if (encoding === NO_MARK)
    encoding = unitSize(mode & Mode.ENCODING) > 1 ? mode & Mode.ENCODING : looksLike();
  return unitSize(encoding) === 1 || hasNulUnit(encoding);
}
