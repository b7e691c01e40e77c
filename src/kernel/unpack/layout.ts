// The buffers that the formats share; each format has a layout.ts for its own.
//
// The native kernel checks no bounds. So each size here is the most that its user can reach, and its
// comment says why. `make fuzz` checks that: for each buffer NAME it allows only NAME_SIZE bytes, and it
// would see a stray access in the gap that follows.

import { DEFLATE64_WINDOW, GZIP_WINDOW, INPUT_SIZE } from "../protocol/limits";

export const GAP = 256;

/** The widest vector. A copy may read and write one past its end. */
export const VECTOR = 64;

/** A zstd block with its header: the longest thing that must be whole before it is used. */
export const LONGEST_UNIT = 128 * 1024 + 3;
/**
 * Decoders read past the end of the input, and check afterwards. bzip2 goes furthest: a group of its
 * symbols takes up to 127 bytes, and bits are loaded eight bytes at a time.
 */
export const PACKED_SLACK = 3 * VECTOR;
export const PACKED_SIZE = LONGEST_UNIT + 61 + INPUT_SIZE + PACKED_SLACK;

export const WINDOW_REACH = DEFLATE64_WINDOW;
/** Inflating starts no step once it has written this much. */
export const OUTPUT_ROOM = INPUT_SIZE - 512;
/** The same for Deflate64, whose longest match is less than this much longer. */
export const DEFLATE64_ROOM = OUTPUT_ROOM - DEFLATE64_WINDOW;
/**
 * The last step can then write a literal, a match of 258 bytes and one vector too much. Counting clears 256
 * more bytes after that.
 */
export const WINDOW_SIZE = WINDOW_REACH + INPUT_SIZE + 256;

/**
 * A scout has the same buffer for its cells, which take two bytes each: first a window of them, and then
 * this many more. Its last step can then write two literals, a match of 258 cells and one vector too much.
 */
export const CELL_ROOM = (WINDOW_SIZE - 2 * GZIP_WINDOW - 2 * (2 + 258) - VECTOR) / 2;

export const CRC_TABLE_SIZE = 8 * 4 * 256;
export const CRC64_TABLE_SIZE = 8 * 8 * 256;
/** The constants for carry-less multiplication take 32 bytes for each CRC, at each of the three vector widths. */
export const CRC_FACTORS_SIZE = 2 * 3 * 32;
/** How far back the checksum's sparse polynomial reaches. */
export const CRC_REACH = 16 * 300;
export const CRC_PIECE = 16 * 1024;
export const CRC_SCRATCH_SIZE = CRC_REACH + CRC_PIECE;

/** Room to save what counting overwrites: 16 bytes before a text, its first 8, and a group after it. */
export const KEPT_SIZE = 24 + 256;

// The small ones come first, so that a small file touches few pages.
export const KEPT = memory.data(KEPT_SIZE + GAP, 64);
export const CRC_FACTORS = memory.data(CRC_FACTORS_SIZE + GAP, 64);
export const CRC_TABLE = memory.data(CRC_TABLE_SIZE + GAP, 64);
export const CRC_SCRATCH = memory.data(CRC_SCRATCH_SIZE + GAP, 64);
export const CRC64_TABLE = memory.data(CRC64_TABLE_SIZE + GAP, 64);
export const PACKED = memory.data(PACKED_SIZE + GAP, 64);
export const WINDOW = memory.data(WINDOW_SIZE + GAP, 64);
/**
 * New content is written here. What came before it in the same member stands just before, for matches to
 * copy from.
 */
export const UNPACKED = WINDOW + WINDOW_REACH;
