// A start is all that a range of a gzip file must be told about what comes before it.

import type { Tally } from "../../jobs/tally.ts";
import { GZIP_WINDOW, OVERLAP } from "../../kernel/protocol/limits.ts";

export interface Start {
  /** The offset of its first block in the file, in bits. */
  bit: number;
  /** How much content there has been: in the whole input, and in the member that the block is in. */
  content: number;
  memberSize: number;
  streamSetting: number;
  window: Buffer;
}

/** The true start after all that `total` covers. */
export function startAfter(
  { lastBit, bytes, summary, streamSetting }: Tally,
  window: Buffer,
): Start {
  return { bit: lastBit, content: bytes, memberSize: summary.blocks, streamSetting, window };
}

/** The start after a scout's range, if it started at `before`. It is only a hint. */
export function hintedStart(before: Start, scouted: Tally, window: Buffer): Start {
  const { lastBit, bytes, summary, streamSetting } = scouted;
  const isNewMember = summary.isWhole;
  return {
    bit: lastBit,
    content: before.content + bytes,
    memberSize: summary.blocks + (isNewMember ? 0 : before.memberSize),
    streamSetting: isNewMember ? streamSetting : before.streamSetting,
    window,
  };
}

/** Only the part of the window that a range can use is compared: its own member's, and its context. */
export function isSameStart(left: Start, right: Start): boolean {
  const unused = GZIP_WINDOW - Math.max(Math.min(left.memberSize, GZIP_WINDOW), OVERLAP);
  return (
    left.bit === right.bit &&
    left.content === right.content &&
    left.memberSize === right.memberSize &&
    left.streamSetting === right.streamSetting &&
    (left.window === right.window ||
      left.window.subarray(unused).equals(right.window.subarray(unused)))
  );
}
