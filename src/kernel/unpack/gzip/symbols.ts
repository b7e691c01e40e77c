// Decodes the symbols of a deflate block: in a fast loop while the input has room for its longest
// step, and in a careful one at the input's edge. Each is compiled for both sizes of cell.
//
// Neither can leave its buffers, whatever the bytes. A table's index is masked, and its entries are
// all huffman.ts's. A step starts only below `limit`, which leaves room for the longest. And a match
// is copied only from at or after `floor`, which is in the window.

import * as Status from "../../protocol/status";
import { lanes, read, splat, write } from "../../vector/vector";
import { bitsAt, cursor, isPastEnd, moveTo, packedEnd } from "../packed";
import { BLOCK_ENDED, IN_PROGRESS, NEEDS_INPUT } from "../progress";
import {
  BITS_TAKEN,
  END_OF_BLOCK,
  entryIn,
  extraOf,
  firstEntry,
  HAS_LITERAL,
  isSubtable,
  LONG_MATCH,
  NO_MATCH,
  secondEntry,
} from "./huffman";
import { DISTANCE_BITS, DISTANCES, LENGTHS, LITERAL_BITS, LITERALS } from "./layout";

const SHORTEST_MATCH: usize = 3;

/** Where the output has got to. */
export let written: usize = 0;

/** How many bytes one copy moves. Most matches are done in one. */
function stride<Cell>(): usize {
  return max(lanes(), 32 * <i32>sizeof<Cell>());
}

function copyStride<Cell>(to: usize, from: usize): void {
  write(to, 0, read(from, 0));
  if (stride<Cell>() > <usize>lanes()) write(to, lanes(), read(from, lanes()));
  if (stride<Cell>() <= <usize>(2 * lanes())) return;
  write(to, 32, read(from, 32));
  write(to, 48, read(from, 48));
}

/** A match that is longer than a stride, or that repeats its own start. Like the next, it takes bytes. */
function copyRest<Cell>(start: usize, end: usize, distance: usize): void {
  let to = start;
  if (sizeof<Cell>() === 1 && distance === 1) {
    for (const run = splat(load<u8>(start - 1)); to < end; to += lanes()) write(to, 0, run);
    return;
  }
  // Each copy doubles the stretch that repeats, until that is a whole stride.
  let back = distance;
  for (; back < stride<Cell>() && to < end; back *= 2) {
    copyStride<Cell>(to, start - distance);
    to += back;
  }
  for (; to < end; to += stride<Cell>()) copyStride<Cell>(to, to - back);
}

/** May write up to a stride past the match. */
function copyMatch<Cell>(to: usize, length: usize, distance: usize): void {
  if (length <= min(distance, stride<Cell>())) copyStride<Cell>(to, to - distance);
  else copyRest<Cell>(to, to + length, distance);
}

/** Writes both of an entry's literals, whether or not it has them. */
function storeLiterals<Cell>(out: usize, entry: u32): void {
  if (sizeof<Cell>() === 1) store<u16>(out, <u16>(entry >> 16));
  else store<u32>(out, ((entry >> 16) & 0xff) | ((entry >> 8) & 0xff0000));
}

/**
 * The fast loop. `bits` is a buffer of input bits, and the low six bits of `held` say how many are in it.
 * It is topped up to at least 56 before each step. A step takes 49 at most, so the next table entry can be
 * looked up without waiting for the next top-up.
 *
 * Shifting by a whole entry, and subtracting one, work because only its low six bits count there.
 */
function decodeFast<Cell>(start: usize, limit: usize, floor: usize): i32 {
  let out = start;
  let status = IN_PROGRESS;
  // A top-up must find nothing but input.
  const lastFrom = packedEnd - 8;
  let from = (cursor >> 3) + 7;
  let bits = bitsAt(cursor);
  let held = 56 - <u32>(cursor & 7);
  let entry = firstEntry(LITERALS, LITERAL_BITS, bits);
  while (from <= lastFrom && out < limit) {
    bits |= load<u64>(from) << held;
    from += 7 - ((held >> 3) & 7);
    held |= 56;
    storeLiterals<Cell>(out, entry);
    if (entry & NO_MATCH) {
      if (entry & HAS_LITERAL) {
        out += sizeof<Cell>() * ((entry >> 8) & 0xff);
        bits >>= entry;
        held -= entry;
        entry = firstEntry(LITERALS, LITERAL_BITS, bits);
        continue;
      }
      // The careful loop takes the end of a block, and what is invalid.
      if (!isSubtable(entry)) break;
      entry = secondEntry(LITERALS, LITERAL_BITS, bits, entry);
      continue;
    }
    out += sizeof<Cell>() * ((entry >> 6) & 1);
    const length = sizeof<Cell>() * (SHORTEST_MATCH + (entry >> 24) + extraOf(entry, bits));
    bits >>= entry;
    held -= entry;
    let back = firstEntry(DISTANCES, DISTANCE_BITS, bits);
    if (back & NO_MATCH) {
      if (isSubtable(back)) back = secondEntry(DISTANCES, DISTANCE_BITS, bits, back);
      if (back & NO_MATCH) {
        status = Status.DAMAGED;
        break;
      }
    }
    const distance = sizeof<Cell>() * (<usize>(back >> 16) + extraOf(back, bits));
    bits >>= back;
    held -= back;
    entry = firstEntry(LITERALS, LITERAL_BITS, bits);
    if (distance > out - floor) {
      status = Status.DAMAGED;
      break;
    }
    inline.always(copyMatch<Cell>(out, length, distance));
    out += length;
  }
  moveTo(8 * from - (held & BITS_TAKEN));
  written = out;
  return status;
}

/** Reads the distance at `bit`, which is not past the end, and copies a match that is so much longer than the shortest. */
function finishMatch<Cell>(bit: usize, longer: usize, floor: usize): i32 {
  const bits = bitsAt(bit);
  const back = entryIn(DISTANCES, DISTANCE_BITS, bits);
  const after = bit + (back & BITS_TAKEN);
  if (isPastEnd(after)) return NEEDS_INPUT;
  const distance = sizeof<Cell>() * (<usize>(back >> 16) + extraOf(back, bits));
  if (back & NO_MATCH || distance > written - floor) return Status.DAMAGED;
  const length = sizeof<Cell>() * (SHORTEST_MATCH + longer);
  copyMatch<Cell>(written, length, distance);
  written += length;
  moveTo(after);
  return IN_PROGRESS;
}

function isLongMatch(entry: u32): bool {
  return (entry & (LONG_MATCH | NO_MATCH | HAS_LITERAL)) === (LONG_MATCH | NO_MATCH);
}

/** No scout is run on Deflate64, so the cells are bytes, and `limit` has left room for the longest. */
function decodeLongMatch<Cell>(bit: usize, floor: usize): i32 {
  if (isPastEnd(bit + 16)) return NEEDS_INPUT;
  return finishMatch<Cell>(bit + 16, <usize>(bitsAt(bit) & 0xffff), floor);
}

/** Takes one symbol, and only if all of its bits are there. */
function decodeCarefully<Cell>(floor: usize): i32 {
  const bits = bitsAt(cursor);
  const entry = entryIn(LITERALS, LITERAL_BITS, bits);
  const literal = <u8>(entry >> 16);
  // Of a pair, only the first.
  const taken = entry & HAS_LITERAL ? <u32>load<u8>(LENGTHS + literal) : entry & BITS_TAKEN;
  if (isPastEnd(cursor + taken)) return NEEDS_INPUT;
  if (isLongMatch(entry)) return decodeLongMatch<Cell>(cursor + taken, floor);
  if (entry & (HAS_LITERAL | NO_MATCH)) {
    moveTo(cursor + taken);
    if (!(entry & HAS_LITERAL)) return entry & END_OF_BLOCK ? BLOCK_ENDED : Status.DAMAGED;
    store<Cell>(written, literal);
    written += sizeof<Cell>();
    return IN_PROGRESS;
  }
  return finishMatch<Cell>(cursor + taken, <usize>(entry >> 24) + extraOf(entry, bits), floor);
}

/** Writes from `start` to `written`. Returns IN_PROGRESS if it should be called again, unless that has reached `limit`. */
function decodeSymbols<Cell>(start: usize, limit: usize, floor: usize): i32 {
  let status = decodeFast<Cell>(start, limit, floor);
  while (status === IN_PROGRESS && written < limit) {
    status = decodeCarefully<Cell>(floor);
    // After a long match, the fast loop can go on.
    if ((cursor >> 3) + 16 <= packedEnd) break;
  }
  return status;
}

export function decodeToBytes(start: usize, limit: usize, floor: usize): i32 {
  return decodeSymbols<u8>(start, limit, floor);
}

export function decodeToCells(start: usize, limit: usize, floor: usize): i32 {
  return decodeSymbols<u16>(start, limit, floor);
}
