// The kernel's interface. A host calls `startJob`, then `step` until it returns false, and finds the
// counts at `resultAddress`. To count from memory instead, call `begin`, then write to
// `inputAddress` and call `feed` any number of times, then call `end`.

export { begin, end, feed, forget, inputAddress } from "./input";
export { startJob, step } from "./job";
export { resultAddress } from "./result";
