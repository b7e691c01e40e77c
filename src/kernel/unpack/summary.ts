// A bzip2 or xz stream ends in a summary of all its blocks: their checksums, or their sizes. To check it,
// the blocks are folded into one digest as they go by.
//
// A range that starts in the middle of a stream has not seen the earlier blocks, so it cannot check the
// summary. It works out what their digest must have been instead, and src/count/ranges/ compares that
// with what the earlier ranges found. A range that starts inside a gzip member does the same for its CRC.

import * as Field from "../protocol/field";
import { XZ_DIGEST_FACTOR, XZ_DIGEST_INVERSE } from "../protocol/limits";
import { set } from "../result";

const ANYTHING = -1;

// Of the blocks of the stream in hand.
let digest: u32 = 0;
let blocks: i64 = 0;
/** Those two cover the stream from its start. */
let isWhole = false;
/** The host has found that the first summary is wrong, and is running this range again to stop there. */
let isKnownWrong = false;
// What the two must have been at the start of the range.
let digestBefore: i64 = ANYTHING;
let blocksBefore: i64 = ANYTHING;

// As they were where the next range starts. The job goes on a little past that.
let keptDigest: u32 = 0;
let keptBlocks: i64 = 0;
let wasWhole = false;

export function beginSummary(isResumed: bool, isWrong: bool): void {
  digest = 0;
  blocks = 0;
  isWhole = !isResumed;
  isKnownWrong = isWrong;
  digestBefore = blocksBefore = ANYTHING;
}

/**
 * xz's index lists the sizes, so the digest is our own choice. It must depend on their order, and a
 * rotation would not: it repeats after 32 blocks.
 */
export function withXzBlock(before: u32, block: u32): u32 {
  return before * XZ_DIGEST_FACTOR + block;
}

export function addXzBlock(block: u32): void {
  digest = withXzBlock(digest, block);
  blocks++;
}

/** bzip2's digest is the one that its format defines. */
export function addBzip2Block(checksum: u32): void {
  digest = rotl<u32>(digest, 1) ^ checksum;
  blocks++;
}

/** Undoes this range's blocks, to give the digest that would have led to the `stated` one. */
function digestLeadingTo(stated: u32, isXz: bool): u32 {
  if (!isXz) return rotr<u32>(stated ^ digest, <u32>blocks);
  let before = stated - digest;
  for (let block: i64 = 0; block < blocks; block++) before *= XZ_DIGEST_INVERSE;
  return before;
}

/** At a stream's end. Returns false if it is known not to match. `statedBlocks` is negative for bzip2, which states none. */
export function checkSummary(stated: u32, statedBlocks: i64): bool {
  const isCounted = statedBlocks >= 0;
  let matches = stated === digest && (!isCounted || statedBlocks === blocks);
  if (!isWhole) {
    matches = !isKnownWrong && (!isCounted || statedBlocks >= blocks);
    if (matches) digestBefore = digestLeadingTo(stated, isCounted);
    if (matches && isCounted) blocksBefore = statedBlocks - blocks;
  }
  digest = 0;
  blocks = 0;
  isWhole = true;
  return matches;
}

export function startGzipMember(): void {
  isWhole = true;
}

/** `length` is how much of the member this range has seen, and `crc` is of that. */
export function setGzipDigest(crc: u32, length: i64): void {
  digest = crc;
  blocks = length;
}

/** At a member's end. Returns false if it is known not to match. */
export function checkGzipDigest(stated: u32): bool {
  if (isWhole) return stated === digest;
  digestBefore = stated ^ digest;
  blocksBefore = blocks;
  return !isKnownWrong;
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
