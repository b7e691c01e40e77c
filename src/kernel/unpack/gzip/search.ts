// Finds the start of a deflate block in the middle of a stream, by trying each bit as the start of a header.
//
// Only a block with codes of its own can be recognised. What is found may still be a chance likeness, or a
// block of another gzip file that is stored in this one, so it is never more than a hint.
//
// The search loads eight bytes at a time, from the cursor's byte on, and only while LOOKAHEAD bytes of input
// are left. The rest of a header is read by block-header.ts, which checks for the end of the input itself.

import { available, bitsAt, cursor, moveTo, next } from "../packed";
import { IN_PROGRESS, NEEDS_INPUT } from "../progress";
import { readDynamicCodes } from "./block-header";

/** The fixed part of a header: whether it is last, its kind, and the sizes of its three codes. */
export const FIXED_HEADER_BITS: usize = 17;

/** That many bytes are tried at once, which leaves the rest of a word for the last one's header. */
const STEP: usize = 5;
const LOOKAHEAD: usize = 16;

const FIRST_OF_EACH_BYTE: u64 = 0x0101010101010101;
const FIRST_OF_EACH_THREE: u64 = 0x1249249249249249;

/**
 * A mask of the places in `bits`, which start at a whole byte, where a block may be found. That is one with
 * codes of its own, of sizes that are allowed. Two more tests spare most of the time, and lose few blocks: it
 * gives twelve code lengths or more, and if it is a member's last it starts at a whole byte, as a first does.
 */
function findable(bits: u64): u64 {
  const hasOwnCodes = ~(bits >> 1) & (bits >> 2);
  const fourOnes = bits & (bits >> 1) & (bits >> 2) & (bits >> 3);
  const hasTooMany = (fourOnes >> 4) | (fourOnes >> 9);
  return hasOwnCodes & ~hasTooMany & (bits >> 16) & (~bits | FIRST_OF_EACH_BYTE);
}

/** For a true block, whose FIXED_HEADER_BITS are at the cursor: whether a search would find it. */
export function isAtFindableBlock(): bool {
  return ((findable(load<u64>(next())) >> (cursor & 7)) & 1) !== 0;
}

/** Whether the lengths of the code for code lengths, at three bits each, use up every code (Kraft's sum). */
function isCompleteCode(header: usize): bool {
  const count = 4 + ((bitsAt(header) >> 13) & 15);
  const lengths = bitsAt(header + FIXED_HEADER_BITS) & (((<u64>1) << (3 * count)) - 1);
  const ones = lengths & FIRST_OF_EACH_THREE;
  const twos = (lengths >> 1) & FIRST_OF_EACH_THREE;
  const fours = (lengths >> 2) & FIRST_OF_EACH_THREE;
  const one = ones & ~twos;
  const two = twos & ~ones;
  const three = ones & twos;
  const short = 4 * popcnt(one & ~fours) + 2 * popcnt(two & ~fours) + popcnt(three & ~fours);
  const long = 4 * popcnt(one & fours) + 2 * popcnt(two & fours) + popcnt(three & fours);
  return 16 * short + 8 * popcnt(fours & ~ones & ~twos) + long === 128;
}

/** Moves the cursor to the next block and returns true, or returns false if it needs more input. */
export function skipToBlock(): bool {
  while (available() >= LOOKAHEAD) {
    const first = next() * 8;
    const inStep = (((<u64>1) << (8 * STEP)) - 1) & ((<u64>-1) << (cursor & 7));
    for (let rest = findable(load<u64>(next())) & inStep; rest !== 0; rest &= rest - 1) {
      const header = first + <usize>ctz(rest);
      if (!isCompleteCode(header)) continue;
      const status = readDynamicCodes(header + 3);
      moveTo(header);
      if (status === IN_PROGRESS || status === NEEDS_INPUT) return status === IN_PROGRESS;
    }
    moveTo(first + 8 * STEP);
  }
  return false;
}
