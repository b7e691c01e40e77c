// The fast path of JSON Lines: it goes through blocks in which every record is whole, and stops at any other.
//
// It finds the closing brackets that bring the depth back to zero. What follows each of those, blanks aside, must
// be a line end, and every line that is not blank must end so. Each such line must also start with a bracket.
//
//   text        {"a":[1]}_n_n[]n    _ is a space, and n a line end
//   firsts      1...........11..    in each line, the first byte that is not a blank
//   outermost   ........1.....1.
//   followers   ..........1....1    these must be the line ends that are not among the firsts

import { BACKSLASH, escapesAmong, QUOTE } from "../csv/masks";
import * as JsonField from "../protocol/json-field";
import { BLOCK, CR, LF, maskOf, whiteSpaceIn } from "../vector/blocks";
import { parities } from "../vector/vector";
import { Fragment } from "./fragment";
import { bracketsIn, CLOSER, depthIn, OPENER } from "./masks";

/** How many lines ended in the blocks that were last passed. A CRLF is counted at its CR. */
export let lineEndsPassed: u64 = 0;

/** The lowest of the `candidates`, if the depth is zero after it; `depth` is that at the block's start. */
function ifOutermost(candidates: u64, depth: i64, openers: u64, closers: u64): u64 {
  const through = candidates ^ (candidates - 1);
  return select<u64>(candidates & through, 0, depth + depthIn(through, openers, closers) === 0);
}

/** Takes the whole blocks before `end`, and returns where it stopped. `line` is the open one, which may be whole. */
export function passWholeRecords(line: Fragment, start: usize, end: usize): usize {
  let depth = line.depth;
  // These say what came before the block. The first is all ones or all zeros, and the others are one or zero.
  let wasInside = <u64>-(line.state & JsonField.IN_STRING);
  let afterEscape = <u64>((line.state & JsonField.ESCAPING) !== 0);
  let isBlank = <u64>(line.isFilled === 0);
  let isClosed = <u64>(line.isFilled !== 0 && depth === 0);
  let lineEnds: u64 = 0;
  let at = start;
  for (; at + BLOCK <= end; at += BLOCK) {
    const feeds = maskOf(at, LF);
    const returns = maskOf(at, CR);
    const ends = feeds | returns;
    const backslashes = maskOf(at, BACKSLASH) & ~afterEscape;
    const escapes = escapesAmong(backslashes);
    const escaped = (escapes << 1) | afterEscape;
    const inside = parities(maskOf(at, QUOTE) & ~escaped) ^ wasInside;
    const openers = bracketsIn(at, OPENER) & ~(inside | escaped);
    const closers = bracketsIn(at, CLOSER) & ~(inside | escaped);
    const nuls = maskOf(at, 0);

    // In the middle of a long record, only the depth and the state of its strings can change.
    if ((ends | closers | nuls | isBlank | isClosed) !== 0) {
      // Few blocks have more than two closers, and taking that many without a branch spares a wrong guess.
      let rest = closers & (closers - 1);
      let outermost =
        ifOutermost(closers, depth, openers, closers) | ifOutermost(rest, depth, openers, closers);
      for (rest &= rest - 1; rest !== 0; rest &= rest - 1)
        outermost |= ifOutermost(rest, depth, openers, closers);

      // Adding a bit to the mask of blanks carries it along to the next other byte, or out of the block.
      const blanks = whiteSpaceIn(at) & ~ends;
      const toFirsts = blanks + ((ends << 1) | isBlank);
      const toFollowers = blanks + ((outermost << 1) | isClosed);
      const firsts = toFirsts & ~blanks;
      const misplaced = (toFollowers & ~blanks) ^ (ends & ~firsts);
      if ((misplaced | (firsts & ~(ends | openers)) | nuls) !== 0) break;

      lineEnds += popcnt(returns | (feeds & ~maskOf(at - 1, CR)));
      isBlank = (ends | (blanks & ~toFirsts)) >> 63;
      isClosed = (outermost | (blanks & ~toFollowers)) >> 63;
    }
    depth += depthIn(<u64>-1, openers, closers);
    wasInside = <u64>(<i64>inside >> 63);
    afterEscape = escapes >> 63;
  }
  lineEndsPassed = lineEnds;
  line.state = (wasInside & JsonField.IN_STRING) | (afterEscape * JsonField.ESCAPING);
  line.isFilled = 1 - isBlank;
  line.depth = depth;
  line.shallowest = isBlank !== 0 ? JsonField.BOTTOMLESS : 1;
  return at;
}
