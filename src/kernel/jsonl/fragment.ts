// The exact path of JSON Lines. It sums up a fragment, which is any part of one line, in a way that lets two
// fragments be joined without their text.
//
// A record is whole if its first byte opens a bracket that closes at its last byte, and no sooner. Write under each
// byte that is not blank how deep in brackets the line is just before it, but leave out the first:
//
//   {"a":[1]}      {}{}      {"a":
//    11111221       101       1111
//
// The record is whole if the least of those numbers is 1, and the line ends at depth 0.

import { BACKSLASH, escapesAmong, QUOTE } from "../csv/masks";
import * as JsonField from "../protocol/json-field";
import { maskOf, whiteSpaceIn } from "../vector/blocks";
import { parities } from "../vector/vector";
import { bracketsIn, CLOSER, depthIn, OPENER } from "./masks";

/** Its fields are in the order of protocol/json-field.ts. Depths are counted from that at its start. */
export class Fragment {
  state: i64 = 0;
  /** It is 1 once there has been a byte that is not blank. */
  isFilled: i64 = 0;
  depth: i64 = 0;
  /** The least of the numbers above. It is BOTTOMLESS if there are none, and far below zero after a NUL. */
  shallowest: i64 = 0;
}

export function clearFragment(fragment: Fragment, state: i32): void {
  fragment.state = state;
  fragment.isFilled = 0;
  fragment.depth = 0;
  fragment.shallowest = JsonField.BOTTOMLESS;
}

/** For a fragment that starts its line: whether more text could still make the line whole. */
export function mayBeWhole(line: Fragment): bool {
  return line.isFilled === 0 || line.shallowest === 1;
}

/** For a fragment that is all of its line. */
export function isBroken(line: Fragment): bool {
  return !mayBeWhole(line) || line.depth !== 0;
}

/** Adds the first bytes of a block, which `part` marks. They hold no line end, and there is at least one. */
export function extendFragment(fragment: Fragment, at: usize, part: u64): void {
  const afterEscape = <u64>((fragment.state & JsonField.ESCAPING) !== 0);
  const escapes = escapesAmong(maskOf(at, BACKSLASH) & ~afterEscape);
  const escaped = (escapes << 1) | afterEscape;
  const inside = parities(maskOf(at, QUOTE) & ~escaped) ^ -(fragment.state & JsonField.IN_STRING);
  const openers = bracketsIn(at, OPENER) & ~(inside | escaped);
  const closers = bracketsIn(at, CLOSER) & ~(inside | escaped);
  const filled = ~whiteSpaceIn(at) & part;
  const numbered = fragment.isFilled !== 0 ? filled : filled & (filled - 1);
  // The depth falls only at a closer, so the least number is the first, or the first after one of those.
  const afterClosers = (~filled + ((closers & part) << 1)) & filled;
  for (let rest = (numbered & -numbered) | afterClosers; rest !== 0; rest &= rest - 1) {
    const depth = fragment.depth + depthIn(~rest & (rest - 1), openers, closers);
    fragment.shallowest = min(fragment.shallowest, depth);
  }
  if (maskOf(at, 0) & part) fragment.shallowest = -JsonField.BOTTOMLESS;
  const last = part ^ (part >> 1);
  fragment.state =
    (inside & last ? JsonField.IN_STRING : 0) | (escapes & last ? JsonField.ESCAPING : 0);
  fragment.isFilled |= <i64>(filled !== 0);
  fragment.depth += depthIn(part, openers, closers);
}
