// One interface to the compressed formats. Each format has a folder, and a branch in each function here.
// The pieces that they are made of, whether members, frames or blocks, are all called members.

import { UNPACKED_FORMATS } from "../../../dist/generated/tables";
import * as Flag from "../protocol/flag";
import * as Format from "../protocol/format";
import * as Status from "../protocol/status";
import { isAsked } from "../request";
import { GZIP_MAGIC, SKIPPABLE_MAGIC } from "../sniff/packings";
import {
  beginBzip2,
  isAtBzip2Block,
  isBetweenBzip2Blocks,
  skipToBzip2Block,
  unbzip2,
} from "./bzip2/bzip2";
import { beginGzip, gunzip, isAtBgzipMember, isBetweenGzipMembers } from "./gzip/gzip";
import { setUnpacked } from "./output";
import { available, BOUNDARY_SIZE, skip, skipToward } from "./packed";
import { NEEDS_INPUT } from "./progress";
import { beginStream } from "./stream";
import { beginSummary } from "./summary";
import { beginXz, isAtXzBlock, isBetweenXzBlocks, mayHaveSeveralBlocks, unxz } from "./xz/xz";
import { beginZstd, isAtPzstdFrame, isBetweenFrames, unzstd } from "./zstd/zstd";

let format = 0;

export function canUnpack(found: i32): bool {
  return ((UNPACKED_FORMATS >> found) & 1) !== 0;
}

/** A job that `isResumed` starts at a boundary, and not at the start of the file. */
export function beginUnpacking(newFormat: i32, isResumed: bool): void {
  format = newFormat;
  beginStream();
  beginSummary(isResumed, isAsked(Flag.WRONG_SUMMARY));
  if (format === Format.GZIP) beginGzip();
  else if (format === Format.ZSTD) beginZstd();
  else if (format === Format.XZ) beginXz(isResumed);
  else if (format === Format.BZIP2) beginBzip2(isResumed);
  else unreachable();
}

function step(wanted: usize, hasEnded: bool): i32 {
  if (format === Format.GZIP) return gunzip(wanted, hasEnded);
  if (format === Format.ZSTD) return unzstd(hasEnded);
  if (format === Format.XZ) return unxz(wanted, hasEnded);
  return format === Format.BZIP2 ? unbzip2(wanted, hasEnded) : unreachable();
}

/**
 * Unpacks a little, and leaves it where output.ts says. Returns IN_PROGRESS, NEEDS_INPUT or an error; or zero, once
 * the input `hasEnded` and all of it is used. It may stop soon after `wanted` bytes, and it never goes on
 * from one member to the next.
 */
export function unpackSome(wanted: usize, hasEnded: bool): i32 {
  setUnpacked(0);
  const status = step(wanted, hasEnded);
  return status === NEEDS_INPUT && hasEnded ? Status.CUT_OFF : status;
}

export function isBetweenMembers(): bool {
  if (format === Format.GZIP) return isBetweenGzipMembers();
  if (format === Format.ZSTD) return isBetweenFrames();
  if (format === Format.XZ) return isBetweenXzBlocks();
  return format === Format.BZIP2 ? isBetweenBzip2Blocks() : unreachable();
}

export function isAtBoundary(): bool {
  if (available() < BOUNDARY_SIZE) return false;
  if (format === Format.GZIP) return isAtBgzipMember();
  if (format === Format.ZSTD) return isAtPzstdFrame();
  if (format === Format.XZ) return isAtXzBlock();
  return format === Format.BZIP2 ? isAtBzip2Block() : unreachable();
}

/** Skips to the next bytes that look like a boundary, or to the last few, which may start one. */
export function skipToBoundary(): void {
  while (available() >= BOUNDARY_SIZE && !isAtBoundary()) {
    if (format === Format.GZIP) skipToward(GZIP_MAGIC & 0xff);
    else if (format === Format.ZSTD) skipToward(SKIPPABLE_MAGIC & 0xff);
    // Everything in xz starts at a multiple of four bytes, as the search does.
    else if (format === Format.XZ) skip(4);
    else if (format === Format.BZIP2) skipToBzip2Block();
    else unreachable();
  }
}

/**
 * Whether a regular file has boundaries that ranges could start at. Call it with the file's first bytes in
 * the buffer.
 */
export function canSplit(): bool {
  if (format === Format.XZ) return mayHaveSeveralBlocks();
  return format === Format.BZIP2 || isAtBoundary();
}

/** Whether a member may be so long that other threads should not wait for the first. */
export function hasLongMembers(): bool {
  return format === Format.XZ;
}
