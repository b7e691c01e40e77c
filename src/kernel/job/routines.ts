// The routines of protocol/routine.ts. What each is given, and what it gives, is in a scratch area that no job uses.

import { GZIP_WINDOW, PLACEHOLDER } from "../protocol/limits";
import * as Routine from "../protocol/routine";
import { formatOf } from "../sniff/formats";
import { isDocument } from "../sniff/packings";
import { extendCrc } from "../unpack/crc";
import { BLOCK, SPACE } from "../vector/blocks";

const SCRATCH = memory.data(Routine.ROOM, 64);

export function scratchAddress(): usize {
  return SCRATCH;
}

/**
 * The program's own compiled code would take ten times as long, and hold up every thread. Whatever a cell holds, it
 * leads to a place in the window.
 */
function fillPlaceholders(): void {
  for (let place: usize = 0; place < <usize>GZIP_WINDOW; place++) {
    const cell = <u32>load<u16>(SCRATCH + 2 * place);
    const earlier = <u32>load<u8>(SCRATCH + 2 * GZIP_WINDOW + (cell & (GZIP_WINDOW - 1)));
    store<u8>(SCRATCH + place, select<u32>(earlier, cell, cell >= <u32>PLACEHOLDER));
  }
}

export function runRoutine(routine: i32, length: usize): i32 {
  if (routine === Routine.FILL_PLACEHOLDERS) fillPlaceholders();
  if (routine === Routine.HASH) store<u64>(SCRATCH, extendCrc<u64>(0, SCRATCH, length));
  if (routine === Routine.TELL_DOCUMENT) return isDocument(SCRATCH, length) ? 1 : 0;
  if (routine !== Routine.TELL_FORMAT) return 0;
  memory.fill(SCRATCH + length, <u8>SPACE, BLOCK);
  return formatOf(SCRATCH, length);
}
