// One face for the formats, each of which has a folder, and a row in each function here. What they
// are made of, whether members, frames or blocks, are all called members.

import { BZIP2, CUT_OFF, GZIP, PACKING_BROKEN_CHAIN, PACKING_FORMAT, XZ, ZSTD } from "../protocol";
import {
  beginBzip2,
  isAtBzip2Block,
  isBetweenBzip2Blocks,
  skipToBzip2Block,
  unbzip2,
} from "./bzip2/bzip2";
import {
  beginGzip,
  gunzip,
  isAtBgzipMember,
  isBetweenMembers,
  skipToBgzipMember,
} from "./gzip/gzip";
import { give } from "./output";
import { available, SEAM_SIZE } from "./packed";
import { HUNGRY } from "./status";
import { beginStream } from "./stream";
import { beginChain } from "./summary";
import {
  beginXz,
  isAtXzBlock,
  isBetweenXzBlocks,
  mayHaveSeveralBlocks,
  skipToXzBlock,
  unxz,
} from "./xz/xz";
import { beginZstd, isAtPzstdFrame, isBetweenFrames, skipToPzstdFrame, unzstd } from "./zstd/zstd";

let format = 0;

export function canUnpack(packing: i32): bool {
  return packing >= GZIP && packing <= BZIP2;
}

/** `packing` is as in a job. One that `isResumed` starts at a seam. */
export function beginUnpacking(packing: i32, isResumed: bool): void {
  format = packing & PACKING_FORMAT;
  beginStream(packing);
  beginChain(isResumed, (packing & PACKING_BROKEN_CHAIN) !== 0);
  if (format === GZIP) beginGzip();
  else if (format === ZSTD) beginZstd();
  else if (format === XZ) beginXz(isResumed);
  else beginBzip2(isResumed);
}

function step(wanted: usize, hasEnded: bool): i32 {
  if (format === GZIP) return gunzip(wanted, hasEnded);
  if (format === ZSTD) return unzstd(hasEnded);
  return format === XZ ? unxz(wanted, hasEnded) : unbzip2(wanted, hasEnded);
}

/**
 * Returns GOING or HUNGRY; an error; or, once the input `hasEnded`, zero. `wanted` lets it stop early.
 * It never goes on from one member to the next.
 */
export function unpackSome(wanted: usize, hasEnded: bool): i32 {
  give(0);
  const status = step(wanted, hasEnded);
  return status === HUNGRY && hasEnded ? CUT_OFF : status;
}

export function isBetween(): bool {
  if (format === GZIP) return isBetweenMembers();
  if (format === ZSTD) return isBetweenFrames();
  return format === XZ ? isBetweenXzBlocks() : isBetweenBzip2Blocks();
}

export function isAtSeam(): bool {
  if (available() < SEAM_SIZE) return false;
  if (format === GZIP) return isAtBgzipMember();
  if (format === ZSTD) return isAtPzstdFrame();
  return format === XZ ? isAtXzBlock() : isAtBzip2Block();
}

/** Skips to the next bytes that look like a seam, or to the last few, which may start one. */
export function skipToSeam(): void {
  if (format === GZIP) skipToBgzipMember();
  else if (format === ZSTD) skipToPzstdFrame();
  else if (format === XZ) skipToXzBlock();
  else skipToBzip2Block();
}

/** At the start of a regular file: whether it has seams. */
export function canSplit(): bool {
  if (format === XZ) return mayHaveSeveralBlocks();
  return format === BZIP2 || isAtSeam();
}

/** Whether a member may be so long that other threads should not wait for the first. */
export function hasLongMembers(): bool {
  return format === XZ;
}
