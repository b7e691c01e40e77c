// The buffers for gzip's codes. The rules at the top of ../layout.ts apply.

import { GAP, VECTOR } from "../layout";

export const LONGEST_CODE = 15;
export const LITERAL_BITS = 11;
export const DISTANCE_BITS = 9;
export const LITERAL_SYMBOLS = 288;
export const DISTANCE_SYMBOLS = 32;
// A first level, and at most one table of the second for each symbol.
export const LITERALS_SIZE =
  4 * ((1 << LITERAL_BITS) + (LITERAL_SYMBOLS << (LONGEST_CODE - LITERAL_BITS)));
export const DISTANCES_SIZE =
  4 * ((1 << DISTANCE_BITS) + (DISTANCE_SYMBOLS << (LONGEST_CODE - DISTANCE_BITS)));
/** A copy of the entries that can follow the shortest literal, which has one bit. */
export const FOLLOWERS_SIZE = 4 << (LITERAL_BITS - 1);
/** They are read a vector at a time. */
export const LENGTHS_SIZE = LITERAL_SYMBOLS + DISTANCE_SYMBOLS + VECTOR;
export const SORTED_SIZE = 2 * LITERAL_SYMBOLS;
export const CODES_SIZE = 2 * 256;
export const COUNTS_SIZE = 4 * (LONGEST_CODE + 1);

export const COUNTS = memory.data(COUNTS_SIZE + GAP, 64);
export const LENGTHS = memory.data(LENGTHS_SIZE + GAP, 64);
export const SORTED = memory.data(SORTED_SIZE + GAP, 64);
export const CODES = memory.data(CODES_SIZE + GAP, 64);
export const FOLLOWERS = memory.data(FOLLOWERS_SIZE + GAP, 64);
export const DISTANCES = memory.data(DISTANCES_SIZE + GAP, 64);
export const LITERALS = memory.data(LITERALS_SIZE + GAP, 64);
