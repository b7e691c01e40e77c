// Knows a compressed format by its first bytes.

import * as Format from "../protocol/format";

// These signatures are written as a little-endian load gives them, with the first byte lowest.
export const GZIP_MAGIC = 0x8b1f;
export const ZSTD_MAGIC: u32 = 0xfd2fb528;
/** Its lowest four bits may be any. */
export const SKIPPABLE_MAGIC: u32 = 0x184d2a50;
export const XZ_MAGIC: u64 = 0x005a587a37fd;
export const BZIP2_MAGIC: u32 = 0x685a42;
// These two are the 48-bit marks of a block and of a stream's end. bzip2 writes its highest bit first.
export const BZIP2_BLOCK: u64 = 0x314159265359;
export const BZIP2_END: u64 = 0x177245385090;

/** With this many bytes, or all that there are, the answer is final. */
const LONGEST_SIGNATURE: usize = 14;

function isBzip2(start: usize, first: u32): bool {
  // Text can start "BZh9" too, so the mark of the first block, or of the end, must follow.
  const next = bswap(load<u64>(start + 2)) & 0xffffffffffff;
  const hasLevel = (first & 0xff) >= 0x31 && (first & 0xff) <= 0x39;
  return (
    load<u32>(start) << 8 === BZIP2_MAGIC << 8 &&
    hasLevel &&
    (next === BZIP2_BLOCK || next === BZIP2_END)
  );
}

/**
 * The old .lzma format has no signature. Its header is a byte of settings, the dictionary's size and the
 * content's size, and its data starts with a zero. This tests that each is plausible.
 */
function isLzma(start: usize): bool {
  const usualSettings = 0x5d;
  const settings = load<u8>(start);
  const dictionary = load<u32>(start + 1);
  const size = load<i64>(start + 5);
  const isRound = dictionary >= 4096 && dictionary >> ctz(dictionary) <= 3;
  const isSized = size === -1 ? settings < 225 : settings === usualSettings && size >> 38 === 0;
  return isRound && isSized && load<u8>(start + 13) === 0;
}

/** zstd and lz4 both allow these frames, and pzstd starts with one. */
export function isSkippableFrame(start: usize): bool {
  return load<u32>(start) >> 4 === SKIPPABLE_MAGIC >> 4;
}

/** By the name of a zip's first entry, as Office, OpenDocument and EPUB files have them. */
export function isDocument(start: usize, length: usize): bool {
  if (length < 38) return false;
  const name = bswap(load<u64>(start, 30));
  // "[Content", "mimetype", "docProps" and "_rels/.r"; "word/" and "xl/w".
  if (name === 0x5b436f6e74656e74 || name === 0x6d696d6574797065) return true;
  if (name === 0x646f6350726f7073 || name === 0x5f72656c732f2e72) return true;
  return name >> 24 === 0x776f72642f || name >> 32 === 0x786c2f77;
}

/** Returns a Format value, which is Format.PLAIN if these bytes start no compressed format. */
export function compressedFormatOf(start: usize, length: usize): i32 {
  const first = bswap(load<u32>(start));
  const nextTwo = bswap(load<u32>(start + 4)) >> 16;
  if (length >= 2 && load<u16>(start) === GZIP_MAGIC) return Format.GZIP;
  // The third byte holds the longest code's length, 9 to 16.
  if (length >= 3 && first >> 16 === 0x1f9d && ((first >> 8) & 0x7f) - 9 < 8)
    return Format.COMPRESS;
  if (length < 4) return Format.PLAIN;
  if (load<u32>(start) === ZSTD_MAGIC || isSkippableFrame(start)) return Format.ZSTD;
  if (first === 0x04224d18 || first === 0x02214c18) return Format.LZ4;
  if (first === 0x504b0304 || first === 0x504b0506 || first === 0x504b0708) return Format.ZIP;
  if (length >= 5 && load<u64>(start) << 24 === XZ_MAGIC << 24) return Format.XZ;
  if (length >= 6 && first === 0x377abcaf && nextTwo === 0x271c) return Format.SEVEN_ZIP;
  // "Rar!", Ctrl-Z and a bell.
  if (length >= 6 && first === 0x52617221 && nextTwo === 0x1a07) return Format.RAR;
  // "LZIP", a version of 0 or 1, and the dictionary's size as a power of two from 12 to 29.
  if (length >= 6 && first === 0x4c5a4950 && nextTwo >> 9 === 0 && (nextTwo & 31) - 12 < 18)
    return Format.LZIP;
  if (length >= 10 && isBzip2(start, first)) return Format.BZIP2;
  return length >= LONGEST_SIGNATURE && isLzma(start) ? Format.LZMA : Format.PLAIN;
}
