// One face for the formats, each of which has a folder and a row in each switch here. What they are
// made of, whether members, frames or blocks, are all called members.

import { CUT_OFF, GZIP } from "../protocol";
import { is } from "../vector/blocks";
import { lanes, read, topBits } from "../vector/vector";
import { beginGzip, gunzip, isBetweenMembers, isBgzipHeader } from "./gzip/gzip";
import { give } from "./output";
import { available, next, skip } from "./packed";
import { HUNGRY } from "./status";
import { beginZstd, isBetweenFrames, isPzstdHeader, unzstd } from "./zstd/zstd";

/** A seam is the start of a member as bgzip or pzstd write it, and is known by this many bytes. */
export const SEAM_SIZE: usize = 16;

export let format = 0;

export function beginUnpacking(newFormat: i32): void {
  format = newFormat;
  if (format === GZIP) beginGzip();
  else beginZstd();
}

export function isBetween(): bool {
  return format === GZIP ? isBetweenMembers() : isBetweenFrames();
}

/**
 * Returns GOING or HUNGRY; an error; or, once the input `hasEnded`, zero. `wanted` lets it stop early.
 * It never goes on from one member to the next.
 */
export function unpackSome(wanted: usize, hasEnded: bool): i32 {
  give(0);
  const status = format === GZIP ? gunzip(wanted) : unzstd(hasEnded);
  if (status !== HUNGRY || !hasEnded) return status;
  return isBetween() && available() === 0 ? 0 : CUT_OFF;
}

function isSeam(at: usize): bool {
  return format === GZIP ? isBgzipHeader(at) : isPzstdHeader(at);
}

export function isAtSeam(): bool {
  return available() >= SEAM_SIZE && isSeam(next());
}

/** Skips to the next bytes that look like a seam, or to the last few, which may start one. */
export function skipToSeam(): void {
  const firstByte = format === GZIP ? 0x1f : 0x50;
  while (available() >= SEAM_SIZE && !isSeam(next())) {
    const found = topBits(is(read(next(), 1), firstByte));
    skip(min(found === 0 ? <usize>lanes() : 1 + <usize>ctz(found), available() - SEAM_SIZE + 1));
  }
}
