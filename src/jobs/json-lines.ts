// Reads what a result says about JSON Lines, and merges that for adjacent ranges. The line that two ranges share
// is judged here, and so is an input's last.

import * as Field from "../kernel/protocol/field.ts";
import * as JsonField from "../kernel/protocol/json-field.ts";
import { item } from "../text/item.ts";

type Fields = (index: number) => number;

/** A part of one line, as fragment.ts describes it. */
type Fragment = ReturnType<typeof fragmentAt>;

function fragmentAt(field: Fields, at: number) {
  return {
    state: field(at + JsonField.STATE),
    isFilled: field(at + JsonField.IS_FILLED) !== 0,
    depth: field(at + JsonField.DEPTH),
    shallowest: field(at + JsonField.SHALLOWEST),
  };
}

export type JsonLines = ReturnType<typeof jsonLinesFrom>;

export function jsonLinesFrom(field: Fields) {
  const firsts: Fragment[] = [];
  for (let state = 0; state < JsonField.STATES; state++)
    firsts.push(
      fragmentAt(field, Field.JSON_LINES + JsonField.FIRST + state * JsonField.FRAGMENT_SIZE),
    );
  return {
    /** Those of blank lines too. */
    lineEnds: field(Field.JSON_LINES + JsonField.LINE_ENDS),
    /** How many of the lines that start and end in the range are not whole, and the number of the first; or zero. */
    broken: field(Field.JSON_LINES + JsonField.BROKEN),
    firstBroken: field(Field.JSON_LINES + JsonField.FIRST_BROKEN),
    /** What the range has of the line that was open at its start, for each state that it might start in. */
    firsts,
    hasFirstEnded: field(Field.JSON_LINES + JsonField.FIRST_HAS_ENDED) !== 0,
    last: fragmentAt(field, Field.JSON_LINES + JsonField.LAST),
  };
}

/** For a fragment that is all of its line. */
function isBroken({ isFilled, depth, shallowest }: Fragment): boolean {
  return isFilled && (shallowest !== 1 || depth !== 0);
}

function joined(left: Fragment, right: Fragment): Fragment {
  if (!left.isFilled) return right;
  // The first byte on the right is no longer the line's first, so its depth counts too.
  const onTheRight = right.isFilled ? left.depth + Math.min(right.shallowest, 0) : left.shallowest;
  return {
    state: right.state,
    isFilled: true,
    depth: left.depth + right.depth,
    shallowest: Math.min(left.shallowest, onTheRight),
  };
}

/** `left` is from the start of an input, and `right` is of the range after it. */
export function extendedJson(left: JsonLines, right: JsonLines): JsonLines {
  const shared = joined(left.last, item(right.firsts, left.last.state));
  if (!right.hasFirstEnded) return { ...left, last: shared };
  const firstOnTheRight = isBroken(shared) ? 1 : right.firstBroken;
  const isFirst = left.broken === 0 && firstOnTheRight > 0;
  return {
    ...left,
    lineEnds: left.lineEnds + right.lineEnds,
    broken: left.broken + (isBroken(shared) ? 1 : 0) + right.broken,
    firstBroken: isFirst ? left.lineEnds + firstOnTheRight : left.firstBroken,
    last: right.last,
  };
}

/** For a whole input: how many lines are broken, the number of the first or zero, and whether one lacks its end. */
export function brokenLines({ lineEnds, broken, firstBroken, last }: JsonLines) {
  const isLastCutOff = isBroken(last);
  return {
    count: isLastCutOff ? broken + 1 : broken,
    first: isLastCutOff && broken === 0 ? lineEnds + 1 : firstBroken,
    isLastCutOff,
  };
}
