// A stream ends in a summary of all that it held: gzip's is the CRC of its content, bzip2's covers the checksums of its
// blocks, and xz's their sizes. To check it, those are folded into a digest as they go by.
//
// A range that starts in the middle of a stream has not seen the earlier part, so it cannot check the summary. It
// reports what that part must account for instead, and src/jobs/digests.ts compares that with what the earlier ranges found.

import * as Field from "../protocol/field";
import { set } from "../result";

const ANYTHING = -1;

// Of the blocks of the stream in hand.
export let digest: u32 = 0;
let blocks: i64 = 0;
/** Those two cover the stream from its start. */
let isWhole = false;
/** The host has found that the first summary is wrong, and is running this range again to stop there. */
let isKnownWrong = false;
// As in a Summary.
let digestBefore: i64 = ANYTHING;
let blocksBefore: i64 = ANYTHING;

// As they were where the next range starts. The job goes on a little past that.
let keptDigest: u32 = 0;
let keptBlocks: i64 = 0;
let wasWhole = false;

export function beginSummary(isResumed: bool, isWrong: bool): void {
  startSummary();
  isWhole = !isResumed;
  isKnownWrong = isWrong;
  digestBefore = blocksBefore = ANYTHING;
}

export function startSummary(): void {
  digest = 0;
  blocks = 0;
  isWhole = true;
}

export function extendDigest(extended: u32, moreBlocks: i64): void {
  digest = extended;
  blocks += moreBlocks;
}

/** At a stream's end. Returns false if it is known not to match. */
export function checkSummary(stated: u32): bool {
  const matches = isWhole ? stated === digest : !isKnownWrong;
  if (!isWhole) {
    digestBefore = stated ^ digest;
    blocksBefore = blocks;
  }
  startSummary();
  return matches;
}

export function keepSummary(): void {
  keptDigest = digest;
  keptBlocks = blocks;
  wasWhole = isWhole;
}

export function reportSummary(): void {
  set(Field.SUMMARY_DIGEST, keptDigest);
  set(Field.SUMMARY_BLOCKS, keptBlocks);
  set(Field.IS_SUMMARY_WHOLE, wasWhole ? 1 : 0);
  set(Field.DIGEST_BEFORE, digestBefore);
  set(Field.BLOCKS_BEFORE, blocksBefore);
}
