// The kernel's interface. A host writes a job's fields at `jobAddress`, calls `startJob`, then calls `step`
// until it returns Step.DONE, and finds the counts at `resultAddress`. Between steps, it can have calls of
// its own timed, with `startCalls` and `endCalls`.
//
// Tests and benchmarks can count from memory instead: call `begin`, then write to `inputAddress` and call
// `feed` any number of times, then call `end`.

// The order of these imports is the order of their data in memory. The small tables come first, so that
// they share a page with what the native host keeps below them.
import { BZIP2_GAPS } from "../../dist/generated/tables";
// These come before the large buffers that few jobs use, so that a small job needs one page table fewer.
import "./memory";
import "./sniff/sniff";

export { begin, end, feed, forget, inputAddress } from "./job/input";
export { endCalls, isWatching, startCalls } from "./job/meter";
export { runRoutine, scratchAddress } from "./job/routines";
export { startJob, step } from "./job/run";
export { jobAddress } from "./request";
export { resultAddress } from "./result";

/** The tables from here on are read only under Mode.WIDTH or Mode.UNPACK. */
export function rareTablesAddress(): usize {
  return BZIP2_GAPS;
}
