// Shell patterns over base names: `*`, `?`, `[a-z]`, `[!a-z]`, `[[:digit:]]` and backslash.

import { UTF8 } from "../kernel/protocol.ts";
import { decodeAt, INVALID } from "./decode.ts";

/** A star, or one character that is within (or, if negated, outside) some ranges. */
interface Step {
  isStar: boolean;
  isNegated: boolean;
  /** First and last code point of each range in turn. */
  ranges: number[];
}

export interface Glob {
  steps: Step[];
}

/** Pairs of first and last characters. */
function classRanges(name: string): string {
  if (name === "alpha") return "azAZ";
  if (name === "alnum") return "azAZ09";
  if (name === "digit") return "09";
  if (name === "xdigit") return "afAF09";
  if (name === "lower") return "az";
  if (name === "upper") return "AZ";
  if (name === "space") return "\t\r  ";
  if (name === "blank") return "\t\t  ";
  if (name === "punct") return "!/:@[`{~";
  if (name === "cntrl") return "\x00\x1f\x7f\x7f";
  if (name === "graph") return "!~";
  return name === "print" ? " ~" : "";
}

/** Appends the character at `at` and returns the next index. Invalid bytes become surrogates. */
function takeCharacter(bytes: string, at: number, into: number[]): number {
  const { codePoint, length } = decodeAt(bytes, at, UTF8);
  into.push(codePoint === INVALID ? 0xdc00 + bytes.charCodeAt(at) : codePoint);
  return at + length;
}

function takeLiteral(pattern: string, at: number, into: number[]): number {
  const isEscape = pattern.charAt(at) === "\\" && at + 1 < pattern.length;
  return takeCharacter(pattern, isEscape ? at + 1 : at, into);
}

/** Appends the set that opens at `open` and returns the index after it; -1 if it never closes. */
function takeSet(pattern: string, open: number, steps: Step[]): number {
  const isNegated = pattern.charAt(open + 1) === "!" || pattern.charAt(open + 1) === "^";
  const ranges: number[] = [];
  let at = open + (isNegated ? 2 : 1);
  while (at < pattern.length) {
    if (pattern.charAt(at) === "]" && ranges.length > 0) {
      steps.push({ isStar: false, isNegated, ranges });
      return at + 1;
    }
    const classEnd = pattern.slice(at, at + 2) === "[:" ? pattern.indexOf(":]", at + 2) : -1;
    const members = classEnd < 0 ? "" : classRanges(pattern.slice(at + 2, classEnd));
    if (members !== "") {
      for (let index = 0; index < members.length; index++) ranges.push(members.charCodeAt(index));
      at = classEnd + 2;
      continue;
    }
    const next = takeLiteral(pattern, at, ranges);
    const isRange =
      pattern.charAt(next) === "-" && next + 1 < pattern.length && pattern.charAt(next + 1) !== "]";
    at = takeLiteral(pattern, isRange ? next + 1 : at, ranges);
  }
  return -1;
}

export function compileGlob(pattern: string): Glob {
  const steps: Step[] = [];
  for (let at = 0; at < pattern.length; ) {
    const character = pattern.charAt(at);
    const afterSet = character === "[" ? takeSet(pattern, at, steps) : -1;
    const ranges: number[] = [];
    if (afterSet >= 0) {
      at = afterSet;
    } else if (character === "*" || character === "?") {
      steps.push({ isStar: character === "*", isNegated: true, ranges });
      at++;
    } else {
      takeLiteral(pattern, at, ranges);
      at = takeLiteral(pattern, at, ranges);
      steps.push({ isStar: false, isNegated: false, ranges });
    }
  }
  return { steps };
}

function accepts(step: Step, codePoint: number): boolean {
  for (let index = 0; index < step.ranges.length; index += 2) {
    const first = step.ranges[index] ?? 0;
    const last = step.ranges[index + 1] ?? 0;
    if (codePoint >= first && codePoint <= last) return !step.isNegated;
  }
  return step.isNegated;
}

/** Only the latest star is ever retried, so the work is at most pattern length × name length. */
export function matchesGlob(glob: Glob, name: string): boolean {
  const characters: number[] = [];
  for (let at = 0; at < name.length; ) at = takeCharacter(name, at, characters);

  let stepIndex = 0;
  let position = 0;
  let stepAfterStar = -1;
  let starEnd = 0;
  while (position < characters.length) {
    const step = glob.steps[stepIndex];
    if (step?.isStar) {
      stepIndex++;
      stepAfterStar = stepIndex;
      starEnd = position;
    } else if (step !== undefined && accepts(step, characters[position] ?? 0)) {
      stepIndex++;
      position++;
    } else if (stepAfterStar >= 0) {
      starEnd++;
      stepIndex = stepAfterStar;
      position = starEnd;
    } else {
      return false;
    }
  }
  return glob.steps.slice(stepIndex).every((step) => step.isStar);
}
