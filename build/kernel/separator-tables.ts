import { isAsciiSeparator } from "../../src/text/separators.ts";

const TWO_BYTE_FAMILY = 0x80;
const SIX_BIT_TABLES = 128;

/**
 * Six tables of sixteen bytes: for each of a separator's last three bytes, one indexed by the high
 * nibble and one by the low. Separators that differ only in their last nibble form a family with a
 * bit of its own, so a bit survives all six look-ups only on an exact match. From byte 128 come three
 * tables of 64 bytes, which say the same by the low six bits.
 */
export function separatorTables(codePoints: number[]): Uint8Array {
  const tables = new Uint8Array(SIX_BIT_TABLES + 3 * 64);
  const allow = (index: number, bit: number): void => {
    tables[index] = (tables[index] ?? 0) | bit;
  };
  const threeByteFamilies = [...new Set(codePoints.filter((c) => c >= 0x800).map((c) => c >> 4))];
  const twoByteFamilies = new Set(codePoints.filter((c) => c < 0x800).map((c) => c >> 4));
  if (threeByteFamilies.length > 7 || twoByteFamilies.size > 1) {
    throw new Error("the separators no longer fit in eight families");
  }

  for (const codePoint of codePoints) {
    const bytes = Buffer.from(String.fromCodePoint(codePoint));
    const isTwoByte = bytes.length === 2;
    const bit = isTwoByte ? TWO_BYTE_FAMILY : 1 << threeByteFamilies.indexOf(codePoint >> 4);
    // Any byte may come before a two-byte separator.
    if (isTwoByte) for (let index = 0; index < 32; index++) allow(index, bit);
    if (isTwoByte) for (let index = 0; index < 64; index++) allow(SIX_BIT_TABLES + index, bit);
    bytes.forEach((byte, position) => {
      const pair = (position + 3 - bytes.length) * 32;
      allow(pair + (byte >> 4), bit);
      allow(pair + 16 + (byte & 0x0f), bit);
      allow(SIX_BIT_TABLES + 2 * pair + (byte & 0x3f), bit);
    });
  }
  return tables;
}

/** By a byte's low four or six bits: the ASCII separator that ends in them, or else zero, which ends in the same as a space. */
export function asciiSeparatorTable(): Uint8Array {
  const separators = Array.from({ length: 0x40 }, (_, byte) => byte).filter(isAsciiSeparator);
  return Uint8Array.from({ length: 64 }, (_, index) => {
    return separators.find((byte) => (byte & 0x0f) === (index & 0x0f)) ?? 0;
  });
}
