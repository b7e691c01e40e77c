// A compressed stream ends in a summary of all that it held, which no one range has seen. So each range folds
// its part into a digest, and these functions join and check those. src/kernel/unpack/summary.ts is the other
// half.

import * as Field from "../kernel/protocol/field.ts";
import * as Format from "../kernel/protocol/format.ts";

/**
 * What a range has seen of a stream's summary. A stream is a whole bzip2 or xz stream, or one gzip member. bzip2 folds
 * in a checksum for each of its blocks. The digests of gzip and xz are CRCs, so there `blocks` counts bytes.
 */
export type Summary = ReturnType<typeof summaryFrom>;

export function summaryFrom(field: (index: number) => number) {
  return {
    /** The blocks of the stream that is open at the range's end, folded into 32 bits; and how many they are. */
    digest: field(Field.SUMMARY_DIGEST),
    blocks: field(Field.SUMMARY_BLOCKS),
    /** Those two cover the stream from its start, and not just from the range's. */
    isWhole: field(Field.IS_SUMMARY_WHOLE) !== 0,
    /**
     * A range cannot check the summary of a stream that started before it. It reports instead what the earlier ranges
     * must have found: their digest, moved on by `blocksBefore` blocks, must equal `digestBefore`. If no such stream
     * ends in the range, `digestBefore` is negative.
     */
    digestBefore: field(Field.DIGEST_BEFORE),
    blocksBefore: field(Field.BLOCKS_BEFORE),
  };
}

export const NO_SUMMARY = { ...summaryFrom(() => 0), isWhole: true, digestBefore: -1 };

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

/** The digest of two parts is this, of the first and the second's blocks, plus the second's own. */
function movedOn(digest: number, blocks: number, format: number): number {
  if (format !== Format.BZIP2) return shiftedCrc(digest, blocks);
  // Each block rotates it by one bit.
  const turn = blocks % 32;
  return turn === 0 ? digest : ((digest << turn) | (digest >>> (32 - turn))) >>> 0;
}

export function joinedSummary(left: Summary, right: Summary, format: number): Summary {
  if (right.isWhole) return right;
  const digest = (movedOn(left.digest, right.blocks, format) ^ right.digest) >>> 0;
  return { ...left, digest, blocks: left.blocks + right.blocks };
}

/** Whether the blocks on the left are what a stream that ends on the right said that it had. */
export function isSummarySound(left: Summary, right: Summary, format: number): boolean {
  const { digestBefore, blocksBefore } = right;
  return digestBefore < 0 || movedOn(left.digest, blocksBefore, format) === digestBefore;
}
