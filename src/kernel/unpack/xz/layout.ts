// The buffers of xz. The rules at the top of ../layout.ts apply.

import { GAP, VECTOR } from "../layout";

// Where each set of probabilities starts, in bytes. Each is 16 bits. A tree's node n has the children
// 2n and 2n + 1, and those of its last level are loaded too, though never used.
const STATES = 12;
const POSITIONS = 16;
export const IS_MATCH = 0;
export const IS_REPEAT = IS_MATCH + 2 * STATES * POSITIONS;
/**
 * Three for each state, which say whether a repeated distance is older than the last, than the second last,
 * and than the third last.
 */
export const IS_OLDER = IS_REPEAT + 2 * STATES;
export const IS_LONG = IS_OLDER + 2 * 3 * STATES;
/** Two choices and their padding, then two trees of three bits for each position, then one of eight. */
const LENGTH_CODER_SIZE = 16 + 2 * 16 * POSITIONS + 2 * 256;
export const MATCH_LENGTHS = IS_LONG + 2 * STATES * POSITIONS;
export const REPEAT_LENGTHS = MATCH_LENGTHS + LENGTH_CODER_SIZE;
/** A tree of six bits for each of four lengths. */
export const SLOTS = REPEAT_LENGTHS + LENGTH_CODER_SIZE;
/** The low bits of the distances below 128. */
export const NEAR_BITS = SLOTS + 2 * 4 * 64;
export const LOWEST_BITS = NEAR_BITS + 2 * 128;
export const LITERAL_TREES = LOWEST_BITS + 2 * 16;
/** Three trees of eight bits. LZMA2 allows four bits of context, so there are sixteen such. */
export const LITERAL_CODER_SIZE = 2 * 0x300;
export const PROBABILITIES_SIZE = LITERAL_TREES + 16 * LITERAL_CODER_SIZE;

/** The eight words of the state, the 64 constants, the 64 of the schedule, and the bytes of one block. */
export const SHA_SIZE = 4 * (8 + 64 + 64) + 64;
/** A stream's footer, and an index of one block; or the two sizes of a block. */
export const TAIL_SIZE = 64;

/** Room for the matches that wait to be copied, at three words each. They are all copied when it is full. */
export const MATCHES_SIZE = 12 * 32;

export const MATCHES = memory.data(MATCHES_SIZE + GAP, 64);
export const TAIL = memory.data(TAIL_SIZE + GAP, 64);
export const SHA = memory.data(SHA_SIZE + GAP, 64);
export const PROBABILITIES = memory.data(PROBABILITIES_SIZE + GAP, 64);

// The dictionary is a ring in the heap.
/** Room before the ring for a copy of its last byte, so that "the previous byte" needs no test for wrapping. */
export const BEFORE_RING = VECTOR;
/** A copy writes up to a vector too much. So the ring is that much longer than any distance, and as much follows it. */
export const RING_SLACK = VECTOR;
