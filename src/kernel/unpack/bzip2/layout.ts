// The buffers of bzip2. The rules at the top of ../layout.ts apply, and the limits are libbz2's.

import { BZIP2_GAPS } from "../../../../dist/generated/tables";
import { GAP, VECTOR } from "../layout";

/** A block holds up to this many bytes for each level of compression, before its runs are expanded. */
export const LEVEL_BYTES = 100_000;
export const LARGEST_BLOCK = 9 * LEVEL_BYTES;

export const MOST_CODES = 6;
/** Two for runs, 255 places in the list, and the end. */
export const MOST_SYMBOLS = 258;
export const LONGEST_CODE = 20;
/** One selector chooses the code for so many symbols. */
export const GROUP_SYMBOLS = 50;
/** A block may state 32767, but can use no more than this. */
export const SELECTORS_SIZE = 2 + LARGEST_BLOCK / GROUP_SYMBOLS;

// The decoder of each code has four parts, at these offsets: a table of 16-bit entries, indexed by the next
// FAST_BITS bits; for each length, the first code past those of that length; for each length, how far its
// codes are from their ranks; and the symbols in the order of their codes.
export const FAST_BITS = 10;
export const CODE_LIMITS = 2 << FAST_BITS;
export const CODE_OFFSETS = CODE_LIMITS + 4 * (LONGEST_CODE + 2);
export const CODE_SYMBOLS = CODE_OFFSETS + 4 * (LONGEST_CODE + 2);
export const ONE_CODE = CODE_SYMBOLS + 2 * MOST_SYMBOLS + 12;
export const DECODERS_SIZE = MOST_CODES * ONE_CODE;
export const CODE_LENGTHS_SIZE = MOST_SYMBOLS;

/** The bytes in use, most recent first. */
export const RECENCY_SIZE = 256;
/** For each of the first sixteen places in that list, a 16-byte mask of the places up to it. */
export const PLACE_MASKS_SIZE = 16 * 16;
export const BYTE_COUNTS_SIZE = 4 * 256;

/** unsort.ts follows this many pieces of a block at once, each in a lane of three words. */
export const LANES = 32;
export const LANE_STATES_SIZE = 12 * LANES;
/** A piece starts at every this many rows, which must be a power of two. Each piece takes three words. */
export const PIECE_STRIDE = 512;
export const PIECES_SIZE = 12 * (LARGEST_BLOCK / PIECE_STRIDE + 1);

/** Bytes with their bits reversed, for the checksum, written a vector at a time. */
export const MIRRORED_ROOM = 32 * 1024;
export const MIRRORED_SIZE = MIRRORED_ROOM + VECTOR;
export const NIBBLES_SIZE = 32;

/** The distances between the bytes that a randomised block has changed, at 16 bits each. */
export const RANDOM_GAP_COUNT = 512;
export const RANDOM_GAPS_SIZE = 2 * RANDOM_GAP_COUNT;
export const RANDOM_GAPS = BZIP2_GAPS;

export const NIBBLES = memory.data(NIBBLES_SIZE + GAP, 64);
export const RECENCY = memory.data(RECENCY_SIZE + GAP, 64);
export const PLACE_MASKS = memory.data(PLACE_MASKS_SIZE + GAP, 64);
export const CODE_LENGTHS = memory.data(CODE_LENGTHS_SIZE + GAP, 64);
export const BYTE_COUNTS = memory.data(BYTE_COUNTS_SIZE + GAP, 64);
export const LANE_STATES = memory.data(LANE_STATES_SIZE + GAP, 64);
export const DECODERS = memory.data(DECODERS_SIZE + GAP, 64);
export const SELECTORS = memory.data(SELECTORS_SIZE + GAP, 64);
export const PIECES = memory.data(PIECES_SIZE + GAP, 64);
export const MIRRORED = memory.data(MIRRORED_SIZE + GAP, 64);

// These are offsets in the heap. Only what a block needs of each is touched.
/**
 * Holds the last column, and later the text. Its length is checked only after each group, in which every
 * symbol writes 16 bytes.
 */
export const HEAP_BYTES = 0;
export const HEAP_BYTES_EXTENT = LARGEST_BLOCK + 16 * GROUP_SYMBOLS + 2 * VECTOR;
/** For each row, the next row and the first byte. */
export const HEAP_ROWS = HEAP_BYTES + HEAP_BYTES_EXTENT + GAP;
export const HEAP_ROWS_EXTENT = 4 * LARGEST_BLOCK;
/** One lane may have to follow the whole block. The odd length keeps them from sharing sets of the cache. */
export const LANE_LENGTH = 220 * 4096 + 5 * 64;
export const HEAP_LANES = HEAP_ROWS + HEAP_ROWS_EXTENT + GAP;
export const HEAP_LANES_EXTENT = LANES * LANE_LENGTH;
