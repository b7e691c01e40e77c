import {
  TIMING_LARGE_WAIT,
  TIMING_LARGE_WORK,
  TIMING_SMALL_HITS,
  TIMING_SMALL_STALLS,
  TIMING_SMALL_WAIT,
} from "../kernel/protocol.ts";
import type { Timings } from "./host.ts";

/** `take` gives the sum of one TIMING_ value, and sets it back to zero. */
export function timingsFrom(take: (index: number) => number): Timings {
  return {
    smallHits: take(TIMING_SMALL_HITS),
    smallStalls: take(TIMING_SMALL_STALLS),
    smallWait: take(TIMING_SMALL_WAIT),
    largeWait: take(TIMING_LARGE_WAIT),
    largeWork: take(TIMING_LARGE_WORK),
  };
}
