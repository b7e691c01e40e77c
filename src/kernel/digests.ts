// A compressed stream ends in a summary of all that it held, which no one range has seen. So each range folds
// its part into a digest, and these functions join and check those. src/kernel/unpack/summary.ts is the other
// half. This file runs in the hosts, and is not compiled into the kernel.

import * as Field from "./protocol/field.ts";
import * as Format from "./protocol/format.ts";
import { XZ_DIGEST_FACTOR } from "./protocol/limits.ts";

/** For gzip, a stream is a member, its digest is its CRC, and each byte of its content counts as a block. */
export interface Summary {
  /** The blocks of the stream that is open at the range's end, folded into 32 bits; and how many they are. */
  digest: number;
  blocks: number;
  /** Those two cover the stream from its start, and not just from the range's. */
  isWhole: boolean;
  /**
   * If a stream ends in the range, its stated summary implies the digest and the number of the blocks that came
   * before the range. These are those two, or negative if anything will do. A CRC cannot be undone so cheaply. So for
   * gzip, the digest before the range must give `digestBefore` once `blocksBefore` bytes of zeros are added to it.
   */
  digestBefore: number;
  blocksBefore: number;
}

export const NO_SUMMARY: Summary = {
  digest: 0,
  blocks: 0,
  isWhole: true,
  digestBefore: -1,
  blocksBefore: -1,
};

export function summaryFrom(field: (index: number) => number): Summary {
  return {
    digest: field(Field.SUMMARY_DIGEST),
    blocks: field(Field.SUMMARY_BLOCKS),
    isWhole: field(Field.IS_SUMMARY_WHOLE) !== 0,
    digestBefore: field(Field.DIGEST_BEFORE),
    blocksBefore: field(Field.BLOCKS_BEFORE),
  };
}

/** CRC-32's polynomial, with its highest power in the lowest bit. Every remainder here is written that way. */
const POLYNOMIAL = 0xedb88320;
const X_TO_THE_EIGHTH = 0x00800000;

function crcProduct(left: number, right: number): number {
  let product = 0;
  let multiple = right;
  for (let rest = left | 0; rest !== 0; rest <<= 1) {
    if (rest < 0) product ^= multiple;
    multiple = (multiple >>> 1) ^ ((multiple & 1) === 0 ? 0 : POLYNOMIAL);
  }
  return product >>> 0;
}

/** It goes a bit at a time, and so is only for a few bytes. */
export function crcOf(bytes: Buffer): number {
  let crc = -1;
  for (let at = 0; at < bytes.length; at++)
    crc = crcProduct(X_TO_THE_EIGHTH, crc ^ (bytes[at] ?? 0));
  return ~crc >>> 0;
}

/** What one byte of zeros multiplies a CRC by, then two bytes, four, and so on, as far as has been needed. */
const factors: number[] = [];

function factorFor(doublings: number): number {
  while (factors.length <= doublings) {
    const last = factors.length === 0 ? 0 : (factors[factors.length - 1] ?? 0);
    factors.push(factors.length === 0 ? X_TO_THE_EIGHTH : crcProduct(last, last));
  }
  return factors[doublings] ?? 0;
}

/** The CRC of two texts is this, of the first and the second's length, plus the second's own. */
export function shiftedCrc(crc: number, bytes: number): number {
  let shifted = crc;
  let doublings = 0;
  for (let rest = bytes; rest > 0; rest = Math.floor(rest / 2)) {
    if (rest % 2 === 1) shifted = crcProduct(shifted, factorFor(doublings));
    doublings++;
  }
  return shifted;
}

function joinedDigest(left: number, right: Summary, format: number): number {
  if (format === Format.GZIP) return (shiftedCrc(left, right.blocks) ^ right.digest) >>> 0;
  if (format === Format.XZ) {
    // Each block on the right multiplies the left digest once. The factor is small enough for that to stay exact.
    let scaled = left;
    for (let block = 0; block < right.blocks; block++)
      scaled = (scaled * XZ_DIGEST_FACTOR) % 2 ** 32;
    return (scaled + right.digest) % 2 ** 32;
  }
  // In bzip2, each rotates it by one bit.
  const turn = right.blocks % 32;
  const turned = turn === 0 ? left : (left << turn) | (left >>> (32 - turn));
  return (turned ^ right.digest) >>> 0;
}

export function joinedSummary(left: Summary, right: Summary, format: number): Summary {
  if (right.isWhole) return right;
  const digest = joinedDigest(left.digest, right, format);
  return { ...left, digest, blocks: left.blocks + right.blocks };
}

/** Whether the blocks on the left are what a stream that ends on the right said that it had. */
export function isSummarySound(left: Summary, right: Summary, format: number): boolean {
  const { digestBefore, blocksBefore } = right;
  if (digestBefore < 0) return true;
  if (format === Format.GZIP) return shiftedCrc(left.digest, blocksBefore) === digestBefore;
  return digestBefore === left.digest && (blocksBefore < 0 || blocksBefore === left.blocks);
}
