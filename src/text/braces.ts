// Spells out the alternatives of a glob such as `*.{js,ts}`.

import { afterSet } from "./glob.ts";
import { item } from "./item.ts";

export const MOST_ALTERNATIVES = 4096;
/** A limit on the text that is made, over all the steps of spelling them out. */
const MOST_BYTES = 4 * 1024 * 1024;

/**
 * Finds the first pair of braces that holds a comma. Returns the indexes of its opening brace, its own
 * commas and its closing brace; or an empty list.
 */
function firstGroup(pattern: string): number[] {
  const open: number[][] = [];
  let first: number[] = [];
  for (let at = 0; at < pattern.length; at++) {
    const character = pattern.charAt(at);
    if (character === "\\") at++;
    else if (character === "[") at = Math.max(at, afterSet(pattern, at) - 1);
    else if (character === "{") open.push([at]);
    else if (open.length > 0 && (character === "," || character === "}")) {
      const marks = item(open, open.length - 1);
      marks.push(at);
      if (character === ",") continue;
      open.pop();
      if (marks.length > 2 && (first.length === 0 || item(marks, 0) < item(first, 0)))
        first = marks;
    }
  }
  return first;
}

/** Whether it has a comma outside braces and brackets, as a list of globs would. */
export function hasBareComma(pattern: string): boolean {
  const marks = firstGroup(`{${pattern}}`);
  return marks.length > 0 && item(marks, 0) === 0;
}

/** The pattern itself, since a name may hold those very braces, then each alternative. None if they are too many. */
export function alternativesOf(pattern: string): string[] {
  const done = [pattern];
  const waiting = pattern.includes("{") ? [pattern] : [];
  let bytes = 0;
  while (waiting.length > 0) {
    const next = waiting.pop() ?? "";
    const marks = firstGroup(next);
    if (marks.length === 0 && next !== pattern) done.push(next);
    for (let index = 1; index < marks.length; index++) {
      const choice = next.slice(item(marks, index - 1) + 1, item(marks, index));
      waiting.push(
        next.slice(0, item(marks, 0)) + choice + next.slice(item(marks, marks.length - 1) + 1),
      );
      bytes += next.length - (item(marks, marks.length - 1) - item(marks, 0)) + choice.length;
      if (done.length - 1 + waiting.length > MOST_ALTERNATIVES || bytes > MOST_BYTES) return [];
    }
  }
  return done;
}
