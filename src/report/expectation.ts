// --expect: holds the run's one column to a range.

import type { Options } from "../options/options.ts";
import { type Counts, printCounts } from "./counts.ts";

/** What to say of counts that are outside the range; "" if they are within it, or there is none. */
export function whyUnexpected(options: Options, counts: Counts): string {
  const { expected } = options;
  if (expected === undefined) return "";
  const count = Number(printCounts(options, counts, "", (_key, value) => `${value}`));
  if (count >= expected.least && count <= expected.most) return "";
  return `counted ${count}, but expected ${expected.asTyped}`;
}
