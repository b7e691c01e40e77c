// Recognises a file format from a sample of its start. The sample is followed by spaces, so a test may read
// a little past its end.

import * as Format from "../protocol/format";
import { compressedFormatOf, isSkippableFrame } from "./packings";

const TAR_HEADER_SIZE: usize = 512;
const TAR_CHECKSUM: usize = 148;
const LFS_POINTER_LIMIT: usize = 1024;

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
    length < LFS_POINTER_LIMIT &&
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

/** Recognises the formats whose signature no text could start with. Returns Format.PLAIN for anything else. */
export function formatOf(start: usize, length: usize): i32 {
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
 * The oldest kind of tar has no "ustar" signature, so a header is recognised by its checksum, which is
 * written in octal.
 */
function isTar(start: usize): bool {
  let stated = 0;
  let sum = 0;
  for (let at: usize = 0; at < TAR_HEADER_SIZE; at++) {
    const byte = <i32>load<u8>(start + at);
    const isChecksum = at - TAR_CHECKSUM < 8;
    if (isChecksum && byte >> 3 === 6) stated = 8 * stated + (byte & 7);
    sum += isChecksum ? 0x20 : byte;
  }
  return stated === sum;
}

/**
 * Recognises the formats whose signature could also start a text, so call it only for a binary sample.
 * Returns Format.BINARY for anything else.
 */
export function binaryFormatOf(start: usize, length: usize): i32 {
  const first = eightAt(start);
  if (length >= TAR_HEADER_SIZE && isTar(start)) return Format.TAR;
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
