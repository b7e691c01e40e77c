// Recognises a file format from a sample of its start. The sample is followed by spaces, so a test may read
// a little past its end.

import * as Format from "../protocol/format";
import { LONGEST_START, TAR_BLOCK } from "../protocol/limits";
import { is, SPACE } from "../vector/blocks";
import { lanes, read, sum, topBits } from "../vector/vector";
import { compressedFormatOf, isSkippableFrame } from "./packings";

const TAR_CHECKSUM: usize = 148;

function eightAt(at: usize): u64 {
  return bswap(load<u64>(at));
}

function hasLz4AfterSkippable(start: usize, length: usize): bool {
  let at: u64 = 0;
  while (at + 8 <= length && isSkippableFrame(start + <usize>at)) {
    at += 8 + <u64>load<u32>(start + <usize>at, 4);
  }
  return at < length && compressedFormatOf(start + <usize>at, length - <usize>at) === Format.LZ4;
}

function isLfsPointer(start: usize, length: usize): bool {
  // "version https://git-lfs.github.com/spec/v1", eight bytes at a time.
  return (
    length < <usize>LONGEST_START &&
    eightAt(start) === 0x76657273696f6e20 &&
    eightAt(start + 8) === 0x68747470733a2f2f &&
    eightAt(start + 16) === 0x6769742d6c66732e &&
    eightAt(start + 24) === 0x6769746875622e63 &&
    eightAt(start + 32) === 0x6f6d2f737065632f &&
    eightAt(start + 34) === 0x2f737065632f7631
  );
}

export function isPdf(start: usize): bool {
  // "%PDF-"
  return eightAt(start) >> 24 === 0x255044462d;
}

/**
 * The oldest kind of tar has no "ustar" signature, so a header is recognised by a NUL and by its checksum. That is
 * written in octal, and counts its own eight bytes as spaces. Old Sun tars summed the bytes as signed.
 */
function isTar(start: usize, length: usize): bool {
  if (length < <usize>TAR_BLOCK) return false;
  const field = start + TAR_CHECKSUM;
  let at = field;
  let stated = 0;
  while (at < field + 8 && load<u8>(at) === SPACE) at++;
  for (; at < field + 8 && load<u8>(at) >> 3 === 6; at++) stated = 8 * stated + (load<u8>(at) & 7);
  if (stated === 0 || (at < field + 8 && (load<u8>(at) & ~SPACE) !== 0)) return false;
  let total = 0;
  let negatives = 0;
  let nuls: u64 = 0;
  for (at = field; at < field + 8; at++) total += SPACE - <i32>load<u8>(at);
  for (at = start; at < start + TAR_BLOCK; at += lanes()) {
    total += <i32>sum(read(at, 0));
    negatives += <i32>popcnt(topBits(read(at, 0)));
    nuls |= topBits(is(read(at, 0), 0));
  }
  return nuls !== 0 && (stated === total || stated === total - 256 * negatives);
}

/** As `compressedFormatOf`; but a tar starts with its first entry's name, which can look like any signature. */
export function packingOf(start: usize, length: usize): i32 {
  return isTar(start, length) ? Format.PLAIN : compressedFormatOf(start, length);
}

/** Recognises the formats whose signature no text could start with. Returns Format.PLAIN for anything else. */
export function formatOf(start: usize, length: usize): i32 {
  if (isTar(start, length)) return Format.TAR;
  const format = compressedFormatOf(start, length);
  if (format !== Format.PLAIN)
    return format === Format.ZSTD && hasLz4AfterSkippable(start, length) ? Format.LZ4 : format;
  if (length < 4) return Format.PLAIN;
  const first = eightAt(start);
  // "{\rtf1", "BAM" and a version, and "PAR1" with the first field of a page's header.
  if (isPdf(start)) return Format.PDF;
  if (first >> 16 === 0x7b5c72746631) return Format.RTF;
  if (first >> 32 === 0x42414d01) return Format.BAM;
  if (first >> 24 === 0x5041523115) return Format.PARQUET;
  if (isLfsPointer(start, length)) return Format.LFS_POINTER;
  return first === 0xd0cf11e0a1b11ae1 ? Format.OLD_OFFICE : Format.PLAIN;
}

/**
 * Recognises the formats whose signature could also start a text, so call it only for a binary sample.
 * Returns Format.BINARY for anything else.
 */
export function binaryFormatOf(start: usize): i32 {
  const first = eightAt(start);
  // "SQLite format 3", "PAR1", "ARROW1", and the "FEA1" of Feather.
  if (first === 0x53514c6974652066 && eightAt(start + 8) === 0x6f726d6174203300)
    return Format.SQLITE;
  if (first >> 32 === 0x50415231) return Format.PARQUET;
  if (first >> 8 === 0x4152524f573100 || first >> 32 === 0x46454131) return Format.ARROW;
  // An Arrow stream: a marker, a length in whole words, and the offset of the schema's table.
  const isStream =
    (first & 0xffffffff070000ff) === 0xffffffff00000000 && load<u32>(start, 8) === 16;
  return isStream ? Format.ARROW : Format.BINARY;
}
