// The kernel's interface. A host writes a job's fields at `jobAddress`, calls `startJob`, then `step` until
// it returns false, and finds the counts at `resultAddress`. To count from memory instead, call `begin`, then write to
// `inputAddress` and call `feed` any number of times, then call `end`.

// First, so that the small tables share a page with what the native host keeps below them.
import { WIDTH_PAGE_INDEX } from "../../dist/generated/tables";
// Next, ahead of the large buffers that few jobs use: a small job then needs one page table fewer.
import "./memory";
import "./sniff/sniff";

export { begin, end, feed, forget, inputAddress } from "./job/input";
export { startJob, step } from "./job/job";
export { jobAddress } from "./request";
export { resultAddress } from "./result";

/** The data from here on is read only under Mode.WIDTH. */
export function widthTablesAddress(): usize {
  return WIDTH_PAGE_INDEX;
}
