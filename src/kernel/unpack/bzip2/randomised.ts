// Old versions of bzip2 sorted repetitive text slowly, so they flipped one bit in a few of its bytes first.
// Hadoop and Bouncy Castle still write such blocks.

import { heapByte, setHeapByte } from "../../heap";
import { RANDOM_GAP_COUNT, RANDOM_GAPS } from "./layout";

/** Flips those bits back, in a block whose sorting has been undone and whose runs have not been expanded. */
export function unrandomise(text: u64, length: u32): void {
  let gapEnd: u32 = 0;
  for (let index: u32 = 0; ; index++) {
    gapEnd += load<u16>(RANDOM_GAPS + 2 * (index % RANDOM_GAP_COUNT));
    // It is the last byte but one of each gap that was changed.
    const at = gapEnd - 2;
    if (at >= length) return;
    setHeapByte(text + at, heapByte(text + at) ^ 1);
  }
}
