// What the program has its own thread's kernel do between steps. The bytes are in a scratch area that no job uses.

import { GZIP_WINDOW, PLACEHOLDER } from "../protocol/limits";
import { formatOf } from "../sniff/formats";
import { BLOCK, SPACE } from "../vector/blocks";

const SCRATCH = memory.data(3 * GZIP_WINDOW, 64);
const CELLS = SCRATCH + GZIP_WINDOW;

export function scratchAddress(): usize {
  return SCRATCH;
}

/** The Format of an input that starts with so many bytes, which are LONGEST_START at most. */
export function formatInScratch(length: usize): i32 {
  memory.fill(SCRATCH + length, <u8>SPACE, BLOCK);
  return formatOf(SCRATCH, length);
}

/**
 * Given the window before a scout's start and then the scout's cells, it turns those into bytes where they stand.
 * The program's own compiled code would take ten times as long, and hold up every thread. Whatever a cell holds, it
 * leads to a place in the window.
 */
export function fillPlaceholders(): void {
  for (let place: usize = 0; place < <usize>GZIP_WINDOW; place++) {
    const cell = <u32>load<u16>(CELLS + 2 * place);
    const earlier = <u32>load<u8>(SCRATCH + (cell & (GZIP_WINDOW - 1)));
    store<u8>(CELLS + place, select<u32>(earlier, cell, cell >= <u32>PLACEHOLDER));
  }
}
