import type { Tally } from "../../jobs/tally.ts";
import * as Next from "../../kernel/protocol/next.ts";
import { GzipRanges } from "./gzip.ts";
import { MemberRanges } from "./members.ts";
import { PlainRanges } from "./plain.ts";
import type { Ranges, SplitInput } from "./ranges.ts";

/** The ranges of the kind that a head has asked for. `window` is the one that it left, if it ended at one of gzip's blocks. */
export function rangesAfter(input: SplitInput, head: Tally, window: Buffer): Ranges {
  if (head.next === Next.BLOCKS) return new GzipRanges(input, head, window);
  const threads = input.engine.threadsFor(input.size - input.origin);
  if (head.next === Next.MEMBERS) return new MemberRanges(input, head, threads);
  return new PlainRanges(input, head, threads);
}
