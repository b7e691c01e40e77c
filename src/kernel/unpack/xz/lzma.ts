// Decodes LZMA's symbols into the dictionary.
//
// The range coder's step is spelt out at each use, since its three numbers must stay in registers and
// a function can return only one. In a tree the step has no branch, and both children are loaded early.
//
// Whatever the bytes: a tree's node stays below twice its leaves; a match is copied only once its
// distance is checked, and no further than `limit`; and a symbol reads at most 48 bytes, after which
// it is dropped if any of those was past the end.

import { heapByte, setHeapByte } from "../../heap";
import * as Status from "../../protocol/status";
import { moveTo, next as nextPacked } from "../packed";
import { IN_PROGRESS, NEEDS_INPUT } from "../progress";
import {
  behind,
  copyPostponed,
  hasWrapped,
  longestDistance,
  moveWriteAt,
  postpone,
  ring,
  ringSize,
  writeAt,
} from "./dictionary";
import {
  IS_LONG,
  IS_MATCH,
  IS_OLDER,
  IS_REPEAT,
  LITERAL_CODER_SIZE,
  LITERAL_TREES,
  LOWEST_BITS,
  MATCH_LENGTHS,
  MATCHES,
  MATCHES_SIZE,
  NEAR_BITS,
  PROBABILITIES,
  REPEAT_LENGTHS,
  SLOTS,
} from "./layout";

const TOP: u32 = 1 << 24;
const EVEN_CHANCES: u64 = 0x0400040004000400;
/** The states from here on follow a match. */
const AFTER_MATCH: u32 = 7;
/** The state after a literal, in four bits for each state before it. */
const AFTER_LITERAL: u64 = 0x546543210000;
const SHORTEST_MATCH: u32 = 2;

// Kept between calls.
let keptRange: u32 = 0;
let keptCode: u32 = 0;
let keptState: u32 = 0;
/** The last four distances, each less one. */
let keptDistance: u32 = 0;
let second: u32 = 0;
let third: u32 = 0;
let fourth: u32 = 0;
/** How many bytes are left of a match that the limit cut short. */
let unfinished: u32 = 0;

let contextBits: u32 = 0;
let literalPositions: u32 = 0;
let positions: u32 = 0;

/** Returns false if LZMA2 does not allow them. */
export function setProperties(byte: u32): bool {
  const literalBits = (byte / 9) % 5;
  contextBits = byte % 9;
  literalPositions = (1 << literalBits) - 1;
  positions = (1 << (byte / 45)) - 1;
  return byte < 225 && contextBits + literalBits <= 4;
}

export function resetState(): void {
  const end =
    PROBABILITIES + LITERAL_TREES + ((LITERAL_CODER_SIZE * (literalPositions + 1)) << contextBits);
  for (let at = PROBABILITIES; at < end; at += 8) store<u64>(at, EVEN_CHANCES);
  keptState = keptDistance = second = third = fourth = 0;
}

/** Takes the five bytes that start a chunk. Returns false if they cannot. */
export function startRange(at: usize): bool {
  keptRange = u32.MAX_VALUE;
  keptCode = bswap(load<u32>(at, 1));
  unfinished = 0;
  return load<u8>(at) === 0;
}

/** Whether the chunk's symbols end exactly here, with `left` bytes of it unread. */
export function isFinished(left: usize): bool {
  if (unfinished !== 0) return false;
  if (keptRange >= TOP) return keptCode === 0 && left === 0;
  return keptCode << 8 === 0 && left === 1 && load<u8>(nextPacked()) === 0;
}

function chanceAt(at: usize): u32 {
  return load<u16>(at);
}

function boundFor(range: u32, chance: u32): u32 {
  return (range >> 11) * chance;
}

/** Moves the chance of a zero a thirty-second of the way toward what came. */
function adapt(at: usize, chance: u32, isOne: bool): void {
  store<u16>(at, chance - (<i32>(chance - select<u32>(0, 2048 - 31, isOne)) >> 5));
}

/** Adapts a node, and returns the chance at the child that was taken. */
function descend(tree: usize, node: u32, chance: u32, isOne: bool): u32 {
  const children = load<u32>(tree + 4 * node);
  adapt(tree + 2 * node, chance, isOne);
  return select<u32>(children >> 16, children & 0xffff, isOne);
}

/** Fills the ring up to `limit`. Returns IN_PROGRESS or Status.DAMAGED; or NEEDS_INPUT if a symbol runs past `end`. */
export function decodeUpTo(limit: u32, end: usize): i32 {
  const start = ring;
  const size = ringSize;
  let range = keptRange;
  let code = keptCode;
  let next = nextPacked();
  let state = keptState;
  let distance = keptDistance;
  let at = writeAt;
  let status = IN_PROGRESS;
  let length = unfinished;
  let waiting = MATCHES;
  while (true) {
    if (length !== 0) {
      const taken = min(length, limit - at);
      waiting = postpone(start, size, waiting, at, distance + 1, taken);
      if (waiting === MATCHES + MATCHES_SIZE) waiting = copyPostponed(start, size, waiting);
      at += taken;
      length -= taken;
    }
    if (at === limit) break;
    const position = at & positions;
    const isMatchAt = PROBABILITIES + IS_MATCH + 2 * (16 * state + position);
    if (range < TOP) {
      range <<= 8;
      code = (code << 8) | load<u8>(next++);
    }
    const matchBound = boundFor(range, chanceAt(isMatchAt));

    if (code < matchBound) {
      range = matchBound;
      adapt(isMatchAt, chanceAt(isMatchAt), false);
      waiting = copyPostponed(start, size, waiting);
      const context =
        (((at & literalPositions) << 8) | heapByte(start + at - 1)) >> (8 - contextBits);
      const tree = PROBABILITIES + LITERAL_TREES + LITERAL_CODER_SIZE * context;
      let node: u32 = 1;
      if (state < AFTER_MATCH) {
        for (let chance = chanceAt(tree + 2); node < 256; ) {
          if (range < TOP) {
            range <<= 8;
            code = (code << 8) | load<u8>(next++);
          }
          const bound = boundFor(range, chance);
          const isOne = code >= bound;
          range = select<u32>(range - bound, bound, isOne);
          code = select<u32>(code - bound, code, isOne);
          chance = descend(tree, node, chance, isOne);
          node = 2 * node + <u32>isOne;
        }
      } else {
        // Straight after a match, the byte that would have continued it is a good guess. Two other trees
        // serve for as long as the literal's bits agree with that byte's.
        let matched = heapByte(start + behind(at, distance + 1, size));
        for (let agreeing: u32 = 256; node < 256; ) {
          matched <<= 1;
          const expected = matched & agreeing;
          const chanceIs = tree + 2 * (agreeing + expected + node);
          if (range < TOP) {
            range <<= 8;
            code = (code << 8) | load<u8>(next++);
          }
          const bound = boundFor(range, chanceAt(chanceIs));
          const isOne = code >= bound;
          range = select<u32>(range - bound, bound, isOne);
          code = select<u32>(code - bound, code, isOne);
          adapt(chanceIs, chanceAt(chanceIs), isOne);
          agreeing = select<u32>(expected, agreeing ^ expected, isOne);
          node = 2 * node + <u32>isOne;
        }
      }
      if (next > end) break;
      setHeapByte(start + at, node);
      at++;
      state = <u32>(AFTER_LITERAL >> (4 * state)) & 15;
      continue;
    }

    range -= matchBound;
    code -= matchBound;
    adapt(isMatchAt, chanceAt(isMatchAt), true);
    // Up to four ones in a row say which distance the match has: none for a new distance, one for the last,
    // two for the second last, and so on.
    let ones: u32 = 0;
    for (let choice = PROBABILITIES + IS_REPEAT + 2 * state; ones < 4; ones++) {
      if (range < TOP) {
        range <<= 8;
        code = (code << 8) | load<u8>(next++);
      }
      const bound = boundFor(range, chanceAt(choice));
      const isOne = code >= bound;
      range = isOne ? range - bound : bound;
      code = isOne ? code - bound : code;
      adapt(choice, chanceAt(choice), isOne);
      if (!isOne) break;
      choice = PROBABILITIES + IS_OLDER + 2 * (3 * state + ones);
    }
    if (ones === 1) {
      const choice = PROBABILITIES + IS_LONG + 2 * (16 * state + position);
      if (range < TOP) {
        range <<= 8;
        code = (code << 8) | load<u8>(next++);
      }
      const bound = boundFor(range, chanceAt(choice));
      const isOne = code >= bound;
      range = isOne ? range - bound : bound;
      code = isOne ? code - bound : code;
      adapt(choice, chanceAt(choice), isOne);
      if (!isOne) length = 1;
    } else {
      const older = ones === 2 ? second : ones === 3 ? third : fourth;
      if (ones !== 2 && ones !== 3) fourth = third;
      if (ones !== 2) third = second;
      second = distance;
      distance = older;
    }

    if (length === 1) {
      state = state < AFTER_MATCH ? 9 : 11;
    } else {
      state = (state < AFTER_MATCH ? 7 : 10) + <u32>(ones !== 0);
      const lengths = PROBABILITIES + (ones === 0 ? MATCH_LENGTHS : REPEAT_LENGTHS);
      let band: u32 = 0;
      for (; band < 2; band++) {
        const choice = lengths + 2 * band;
        if (range < TOP) {
          range <<= 8;
          code = (code << 8) | load<u8>(next++);
        }
        const bound = boundFor(range, chanceAt(choice));
        const isOne = code >= bound;
        range = isOne ? range - bound : bound;
        code = isOne ? code - bound : code;
        adapt(choice, chanceAt(choice), isOne);
        if (!isOne) break;
      }
      const tree = lengths + 16 + 256 * band + (band < 2 ? 16 * position : 0);
      const leaves: u32 = band < 2 ? 8 : 256;
      let node: u32 = 1;
      for (let chance = chanceAt(tree + 2); node < leaves; ) {
        if (range < TOP) {
          range <<= 8;
          code = (code << 8) | load<u8>(next++);
        }
        const bound = boundFor(range, chance);
        const isOne = code >= bound;
        range = select<u32>(range - bound, bound, isOne);
        code = select<u32>(code - bound, code, isOne);
        chance = descend(tree, node, chance, isOne);
        node = 2 * node + <u32>isOne;
      }
      length = SHORTEST_MATCH + 8 * band + node - leaves;
    }

    if (ones === 0) {
      const slots = PROBABILITIES + SLOTS + 128 * min<u32>(length - SHORTEST_MATCH, 3);
      let node: u32 = 1;
      for (let chance = chanceAt(slots + 2); node < 64; ) {
        if (range < TOP) {
          range <<= 8;
          code = (code << 8) | load<u8>(next++);
        }
        const bound = boundFor(range, chance);
        const isOne = code >= bound;
        range = select<u32>(range - bound, bound, isOne);
        code = select<u32>(code - bound, code, isOne);
        chance = descend(slots, node, chance, isOne);
        node = 2 * node + <u32>isOne;
      }
      distance = node - 64;
      if (distance >= 4) {
        let bits = (distance >> 1) - 1;
        const slot = distance;
        distance = 2 | (slot & 1);
        let tree = PROBABILITIES + NEAR_BITS + 2 * ((distance << bits) - slot);
        if (slot >= 14) {
          // All but the lowest four have even chances.
          for (; bits > 4; bits--) {
            if (range < TOP) {
              range <<= 8;
              code = (code << 8) | load<u8>(next++);
            }
            range >>= 1;
            const isZero = <u32>(<i32>(code - range) >> 31);
            code -= range & ~isZero;
            distance = 2 * distance + 1 + isZero;
          }
          tree = PROBABILITIES + LOWEST_BITS;
        }
        // These come lowest first.
        distance <<= bits;
        node = 1;
        let bit: u32 = 0;
        for (let chance = chanceAt(tree + 2); bit < bits; ) {
          if (range < TOP) {
            range <<= 8;
            code = (code << 8) | load<u8>(next++);
          }
          const bound = boundFor(range, chance);
          const isOne = code >= bound;
          range = select<u32>(range - bound, bound, isOne);
          code = select<u32>(code - bound, code, isOne);
          chance = descend(tree, node, chance, isOne);
          node = 2 * node + <u32>isOne;
          distance |= (<u32>isOne) << bit++;
        }
      }
    }
    if (next > end) break;
    if (distance >= (hasWrapped ? longestDistance : min(at, longestDistance))) {
      status = Status.DAMAGED;
      break;
    }
  }
  copyPostponed(start, size, waiting);
  keptRange = range;
  keptCode = code;
  keptState = state;
  keptDistance = distance;
  unfinished = length;
  moveWriteAt(at);
  moveTo(8 * min(next, end));
  return next > end ? NEEDS_INPUT : status;
}
