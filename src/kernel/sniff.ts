// Guesses from an input's first bytes what kind of file it is. It feeds the notes, never a count.

import { BLOCK, CR, inRange, LF, SPACE, TAB } from "./blocks";
import { LOOKS_BINARY, UTF8, UTF16LE, UTF32BE } from "./protocol";
import { isHighSurrogate, isLowSurrogate, unitAt, unitSize } from "./units";
import { andNot, lanes, or, read, splat, topBits } from "./vector";

const SAMPLE_SIZE: usize = 4096;
const SAMPLE = memory.data(<i32>SAMPLE_SIZE + BLOCK, 64);
const BELL = 0x07;
const END_OF_FILE = 0x1a;
const ESCAPE = 0x1b;

let sampled: usize = 0;

export function beginSample(): void {
  sampled = 0;
}

export function addToSample(start: usize, length: usize): void {
  const taken = min(length, SAMPLE_SIZE - sampled);
  memory.copy(SAMPLE + sampled, start, taken);
  sampled += taken;
}

function isBinaryControl(unit: u32): bool {
  if (unit >= <u32>SPACE || (unit >= <u32>BELL && unit <= <u32>CR)) return false;
  return unit !== END_OF_FILE && unit !== ESCAPE;
}

function hasControls(): bool {
  memory.fill(SAMPLE + sampled, <u8>SPACE, BLOCK);
  let controls = splat(0);
  for (let at = SAMPLE; at < SAMPLE + sampled; at += lanes()) {
    const bytes = read(at, 0);
    controls = or(controls, andNot(inRange(bytes, 0, SPACE - 1), inRange(bytes, TAB, CR)));
  }
  return topBits(controls) !== 0;
}

/** Text has no NUL, and few other controls. */
function looksBinary(): bool {
  let controls: usize = 0;
  for (let at = SAMPLE; at < SAMPLE + sampled; at++) {
    if (load<u8>(at) === 0) return true;
    if (isBinaryControl(load<u8>(at))) controls++;
  }
  return controls * 16 > sampled;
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

export function looksLike(): i32 {
  if (!hasControls() || !looksBinary()) return UTF8;
  let best = LOOKS_BINARY;
  let bestEvidence: usize = 0;
  for (let encoding = UTF16LE; encoding <= UTF32BE; encoding++) {
    const evidence = evidenceFor(encoding);
    if (evidence > bestEvidence) {
      best = encoding;
      bestEvidence = evidence;
    }
  }
  return best;
}
