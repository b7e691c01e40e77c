import * as Timing from "../kernel/protocol/timing.ts";
import type { Timings } from "./host.ts";

/** `take` gives the sum of one TIMING_ value, and sets it back to zero. */
export function timingsFrom(take: (index: number) => number): Timings {
  return {
    smallHits: take(Timing.SMALL_HITS),
    smallStalls: take(Timing.SMALL_STALLS),
    smallWait: take(Timing.SMALL_WAIT),
    largeWait: take(Timing.LARGE_WAIT),
    largeWork: take(Timing.LARGE_WORK),
  };
}
