// Patterns over paths, as in .gitignore: `*`, `?`, `[a-z]`, `[!a-z]`, `[[:digit:]]`, backslash, and `**`.

import * as Encoding from "../kernel/protocol/encoding.ts";
import { decodeAt, INVALID } from "./decode.ts";
import { item } from "./item.ts";

/**
 * git matches bytes, and a malformed pattern matches nothing. A shell matches characters, and takes
 * what is malformed literally.
 */
export type Dialect = "git" | "shell";

/** One part of a path, as its bytes or its code points. */
export type Name = number[];

/** Bytes past ASCII that are in no character become surrogates. */
const STRAY_BYTE = 0xdc00;

// A pattern for one name is a list of steps. A step is a byte or code point to match; or STAR or ANY; or
// FIRST_SET minus the index of a character set.
const STAR = -1;
const ANY = -2;
const FIRST_SET = -3;

const NEVER_CLOSED = -1;

interface CharacterSet {
  isNegated: boolean;
  /** The first and last unit of each range in turn. */
  ranges: number[];
}

interface Part {
  /** It is `**`, which stands for any number of names. */
  isSpan: boolean;
  steps: number[];
}

export interface Glob {
  /** One for each name in the pattern; none if the glob can match nothing. */
  parts: Part[];
  sets: CharacterSet[];
  /** It is matched against a whole path, not only the last name. */
  isAnchored: boolean;
  isForDirectories: boolean;
}

/** Pairs of first and last characters. */
function classRanges(name: string, dialect: Dialect): string {
  if (name === "alpha") return "azAZ";
  if (name === "alnum") return "azAZ09";
  if (name === "digit") return "09";
  if (name === "xdigit") return "afAF09";
  if (name === "lower") return "az";
  if (name === "upper") return "AZ";
  if (name === "space") return dialect === "git" ? "\t\n\r\r  " : "\t\r  ";
  if (name === "blank") return "\t\t  ";
  if (name === "punct") return "!/:@[`{~";
  if (name === "cntrl") return "\x00\x1f\x7f\x7f";
  if (name === "graph") return "!~";
  return name === "print" ? " ~" : "";
}

/** Appends the unit at `at`, and returns the next index. */
function takeUnit(bytes: string, at: number, dialect: Dialect, into: number[]): number {
  const byte = bytes.charCodeAt(at);
  if (byte < 0x80 || dialect === "git") {
    into.push(byte);
    return at + 1;
  }
  const { codePoint, length } = decodeAt(bytes, at, Encoding.UTF8);
  into.push(codePoint === INVALID ? STRAY_BYTE + byte : codePoint);
  return at + length;
}

export function nameOf(bytes: string, dialect: Dialect): Name {
  const name: Name = [];
  for (let at = 0; at < bytes.length; ) at = takeUnit(bytes, at, dialect, name);
  return name;
}

function takeLiteral(pattern: string, at: number, dialect: Dialect, into: number[]): number {
  const isEscape = pattern.charAt(at) === "\\" && at + 1 < pattern.length;
  return takeUnit(pattern, isEscape ? at + 1 : at, dialect, into);
}

/** Appends the set that opens at `open`, and returns the index after it or NEVER_CLOSED. */
function takeSet(pattern: string, open: number, dialect: Dialect, sets: CharacterSet[]): number {
  const isNegated = pattern.charAt(open + 1) === "!" || pattern.charAt(open + 1) === "^";
  const ranges: number[] = [];
  let at = open + (isNegated ? 2 : 1);
  while (at < pattern.length) {
    if (pattern.charAt(at) === "]" && ranges.length > 0) {
      sets.push({ isNegated, ranges });
      return at + 1;
    }
    const close = pattern.slice(at, at + 2) === "[:" ? pattern.indexOf("]", at + 2) : -1;
    if (close > at + 2 && pattern.charAt(close - 1) === ":") {
      const members = classRanges(pattern.slice(at + 2, close - 1), dialect);
      if (members === "" && dialect === "git") return NEVER_CLOSED;
      for (let index = 0; index < members.length; index++) ranges.push(members.charCodeAt(index));
      if (members !== "") {
        at = close + 1;
        continue;
      }
    }
    const next = takeLiteral(pattern, at, dialect, ranges);
    const isRange =
      pattern.charAt(next) === "-" && next + 1 < pattern.length && pattern.charAt(next + 1) !== "]";
    // To git, a range that runs backward still holds its first character.
    if (isRange && dialect === "git") {
      takeLiteral(pattern, at, dialect, ranges);
      takeLiteral(pattern, at, dialect, ranges);
    }
    at = takeLiteral(pattern, isRange ? next + 1 : at, dialect, ranges);
  }
  return NEVER_CLOSED;
}

/** The index after the set that opens at `open`; negative if it never closes. */
export function afterSet(pattern: string, open: number): number {
  return takeSet(pattern, open, "shell", []);
}

/**
 * Adds the part that `steps` make. A `**` that must match at least one name becomes two parts: any one
 * name, and then a span.
 */
function endPart(parts: Part[], steps: number[], mayBeEmpty: boolean): void {
  const isSpan = steps.length > 1 && steps.every((step) => step === STAR);
  if (!isSpan || !mayBeEmpty) parts.push({ isSpan: false, steps });
  if (isSpan) parts.push({ isSpan, steps: [] });
}

function partsOf(pattern: string, dialect: Dialect, sets: CharacterSet[]): Part[] {
  const parts: Part[] = [];
  let steps: number[] = [];
  for (let at = 0; at < pattern.length; ) {
    const character = pattern.charAt(at);
    const setEnd = character === "[" ? takeSet(pattern, at, dialect, sets) : NEVER_CLOSED;
    const isMalformed =
      character === "[" ? setEnd < 0 : character === "\\" && at + 1 === pattern.length;
    if (isMalformed && dialect === "git") return [];
    if (setEnd >= 0) {
      steps.push(FIRST_SET - (sets.length - 1));
      at = setEnd;
    } else if (character === "/" || (character === "\\" && pattern.charAt(at + 1) === "/")) {
      endPart(parts, steps, character === "/");
      steps = [];
      at += character === "/" ? 1 : 2;
    } else if (character === "*" || character === "?") {
      steps.push(character === "*" ? STAR : ANY);
      at++;
    } else {
      at = takeLiteral(pattern, at, dialect, steps);
    }
  }
  endPart(parts, steps, false);
  return parts;
}

export function compileGlob(pattern: string, dialect: Dialect): Glob {
  const isForDirectories = pattern.endsWith("/");
  const body = isForDirectories ? pattern.slice(0, -1) : pattern;
  const sets: CharacterSet[] = [];
  const parts = partsOf(body.startsWith("/") ? body.slice(1) : body, dialect, sets);
  return { parts, sets, isAnchored: body.includes("/"), isForDirectories };
}

/** The stretches of units that any path it matches must hold. */
export function literalRuns(glob: Glob): Name[] {
  const runs: Name[] = [];
  for (const { steps } of glob.parts) {
    let start = 0;
    for (let end = 0; end <= steps.length; end++) {
      if (end < steps.length && item(steps, end) >= 0) continue;
      if (end > start) runs.push(steps.slice(start, end));
      start = end + 1;
    }
  }
  return runs;
}

export function endsInLiteral(glob: Glob): boolean {
  const last = glob.parts[Math.max(glob.parts.length - 1, 0)];
  return last !== undefined && !last.isSpan && last.steps.every((step) => step >= 0);
}

function isInSet(set: CharacterSet, unit: number): boolean {
  for (let index = 0; index < set.ranges.length; index += 2) {
    if (unit >= item(set.ranges, index) && unit <= item(set.ranges, index + 1))
      return !set.isNegated;
  }
  return set.isNegated;
}

/** Only the latest star is ever retried, so the work is at most steps × units. */
function matchesName(steps: number[], sets: CharacterSet[], name: Name): boolean {
  let next = 0;
  let afterStar = -1;
  let starEnd = 0;
  for (let position = 0; position < name.length; ) {
    const unit = item(name, position);
    const step = next < steps.length ? item(steps, next) : unit + 1;
    if (step === STAR) {
      next++;
      afterStar = next;
      starEnd = position;
    } else if (
      step === unit ||
      step === ANY ||
      (step <= FIRST_SET && isInSet(item(sets, FIRST_SET - step), unit))
    ) {
      next++;
      position++;
    } else if (afterStar >= 0) {
      starEnd++;
      next = afterStar;
      position = starEnd;
    } else {
      return false;
    }
  }
  while (next < steps.length && item(steps, next) === STAR) next++;
  return next === steps.length;
}

/**
 * Matches the names of `path` from `from` on. A span is retried over names just as a star is over
 * characters in `matchesName`.
 */
export function matchesGlob(glob: Glob, path: Name[], from: number, isDirectory: boolean): boolean {
  const { parts } = glob;
  if (parts.length === 0 || (glob.isForDirectories && !isDirectory)) return false;
  let next = 0;
  let afterSpan = -1;
  let spanEnd = 0;
  for (let position = glob.isAnchored ? from : path.length - 1; position < path.length; ) {
    const hasPart = next < parts.length;
    if (hasPart && item(parts, next).isSpan) {
      next++;
      afterSpan = next;
      spanEnd = position;
    } else if (hasPart && matchesName(item(parts, next).steps, glob.sets, item(path, position))) {
      next++;
      position++;
    } else if (afterSpan >= 0) {
      spanEnd++;
      next = afterSpan;
      position = spanEnd;
    } else {
      return false;
    }
  }
  while (next < parts.length && item(parts, next).isSpan) next++;
  return next === parts.length;
}
