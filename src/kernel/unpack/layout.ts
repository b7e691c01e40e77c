// The memory that the formats share; each has a layout.ts for its own. The native kernel checks no
// bounds, so each size is the most that its user can reach, for the reason given. `make fuzz` allows
// only NAME_SIZE bytes from each NAME, and would see a stray access in the gap after it.

import { INPUT_SIZE } from "../protocol/limits";

export const GAP = 256;

/** The widest vector. A copy may read and write one past its end. */
export const VECTOR = 64;

/** The most that is read at once. */
export const READ_SIZE = 64 * 1024;
/** A zstd block with its header: the longest thing that must be whole before it is used. */
export const LONGEST_UNIT = 128 * 1024 + 3;
/** A group of bzip2 may start at the end, and takes 127 bytes; bits are read eight bytes at a time. */
export const PACKED_SLACK = 3 * VECTOR;
export const PACKED_SIZE = LONGEST_UNIT + 61 + READ_SIZE + PACKED_SLACK;

/** As far back as a gzip distance can be written: 24577 and thirteen bits. */
export const WINDOW_REACH = 32 * 1024;
/** Inflating starts no step past this, */
export const OUTPUT_ROOM = INPUT_SIZE - 512;
/** and a step writes a literal, 258 bytes and a vector at most. Counting clears 256 more. */
export const WINDOW_SIZE = WINDOW_REACH + INPUT_SIZE + 256;

export const CRC_TABLE_SIZE = 8 * 4 * 256;
/** For each of the three widths. */
export const FACTORS_SIZE = 3 * 32;
export const CRC_FACTORS_SIZE = FACTORS_SIZE;
/** How far back the checksum's sparse polynomial reaches. */
export const CRC_REACH = 16 * 300;
export const CRC_PIECE = 16 * 1024;
export const CRC_SCRATCH_SIZE = CRC_REACH + CRC_PIECE;

/** What counting overwrites, and must put back: up to 16 bytes before a text and 8 in, and a group after. */
export const KEPT_SIZE = 24 + 256;

// The small ones come first, so that a small file touches few pages.
export const KEPT = memory.data(KEPT_SIZE + GAP, 64);
export const CRC_FACTORS = memory.data(CRC_FACTORS_SIZE + GAP, 64);
export const CRC_TABLE = memory.data(CRC_TABLE_SIZE + GAP, 64);
export const CRC_SCRATCH = memory.data(CRC_SCRATCH_SIZE + GAP, 64);
export const PACKED = memory.data(PACKED_SIZE + GAP, 64);
export const WINDOW = memory.data(WINDOW_SIZE + GAP, 64);
/** Content starts here, straight after as much of its member as came before. */
export const UNPACKED = WINDOW + WINDOW_REACH;
