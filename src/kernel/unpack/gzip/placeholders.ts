// Turns a scout's window of cells into bytes, once the window before the scout's start is known. The program
// calls this between steps, since its own compiled code would take ten times as long and hold up every thread.

import { GZIP_WINDOW, PLACEHOLDER } from "../../protocol/limits";

/** The earlier window, and then the cells. No job uses it. */
const WINDOWS = memory.data(3 * GZIP_WINDOW, 64);
const CELLS = WINDOWS + GZIP_WINDOW;

export function windowsAddress(): usize {
  return WINDOWS;
}

/** Leaves the bytes at the start of the cells. Whatever a cell holds, it leads to a place in the earlier window. */
export function fillPlaceholders(): void {
  for (let place: usize = 0; place < <usize>GZIP_WINDOW; place++) {
    const cell = <u32>load<u16>(CELLS + 2 * place);
    const earlier = <u32>load<u8>(WINDOWS + (cell & (GZIP_WINDOW - 1)));
    store<u8>(CELLS + place, select<u32>(earlier, cell, cell >= <u32>PLACEHOLDER));
  }
}
