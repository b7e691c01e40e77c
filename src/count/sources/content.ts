// The content of a compressed input, as one job after another hands it over.

import { CHUNK_SIZE } from "../../inputs/archive/byte-reader.ts";
import { ALL } from "../../inputs/archive/byte-source.ts";
import type { Tally } from "../../jobs/tally.ts";
import * as Format from "../../kernel/protocol/format.ts";
import { Pieces } from "./pieces.ts";
import type { SlicedJob } from "./sliced-job.ts";

const MEGABYTE = 1024 * 1024;
/** A range's length is a multiple of this. */
const RANGE_STEP = 64 * 1024;
const LONGEST_RANGE = 8 * MEGABYTE;
const FIRST_RANGE = 2 * MEGABYTE;

/** How much content a range may hold until it is the oldest. An xz block is often 24 MiB, and the others are far less. */
export function mostUnreadOf(format: number): number {
  return (format === Format.XZ ? 32 : 8) * MEGABYTE;
}

/** The next slice may run on another core. bzip2 keeps megabytes in the cache, so its range should be one slice. */
export function outputSizeOf(format: number): number {
  return format === Format.BZIP2 ? 4 * CHUNK_SIZE : CHUNK_SIZE;
}

/** The length, in stored bytes, at which a range will hold a share of that, to judge by all that is merged so far. */
export function lengthToHold({ unpackedFormat, stored, bytes }: Tally, share: number): number {
  const length =
    stored === 0
      ? FIRST_RANGE
      : (share * mostUnreadOf(unpackedFormat) * stored) / Math.max(bytes, 1);
  return Math.min(Math.ceil(length / RANGE_STEP) * RANGE_STEP, LONGEST_RANGE);
}

export class Content {
  readonly pieces = new Pieces();
  // What its reader asks for at the moment: as for a byte source, and whether it is waiting in `take`.
  wanted = 0;
  isFirst = false;
  isNeeded = false;

  /**
   * Takes what is wanted from a job whose content starts at the offset `base`. A job that has been started again
   * repeats what was taken before, and that is dropped. Returns whether it has got any further.
   */
  takeFrom({ content }: SlicedJob, base: number): boolean {
    const { pieces } = this;
    const before = content.taken;
    while (content.size > 0 && pieces.size < this.wanted) {
      const repeated = pieces.taken + pieces.size - base - content.taken;
      if (repeated > 0) content.take(repeated);
      else pieces.add(content.take(ALL));
    }
    return content.taken > before;
  }

  /** Whether the job that has the next bytes must run now. */
  isWaitingFor({ content }: SlicedJob): boolean {
    return this.isNeeded && this.pieces.size + content.size === 0;
  }
}
