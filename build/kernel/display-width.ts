// Terminal columns by glibc's rules for wcwidth, from the Unicode data of the pinned Node (general
// categories) and of get-east-asian-width.

import { eastAsianWidth } from "get-east-asian-width";

const UNICODE_VERSION = "17.0";
const PAGE_SIZE = 256;

const UNPRINTABLE = /[\p{Cc}\p{Cs}\p{Cn}\p{Zl}\p{Zp}]/u;
/** The soft hyphen, and the signs that are drawn round the digits after them. */
const VISIBLE_FORMAT = /[\u00ad\u0600-\u0605\u06dd\u070f\u0890\u0891\u08e2\u{110bd}\u{110cd}]/u;
const COMBINING = /[\p{Mn}\p{Me}\p{Cf}]/u;
const HANGUL_VOWEL_OR_FINAL = /[\u1160-\u11ff\ud7b0-\ud7ff]/u;
/** Ambiguous in Unicode, wide in glibc. */
const CIRCLED_TENS = /[\u3248-\u324f]/u;

export function displayWidth(codePoint: number): number {
  const character = String.fromCodePoint(codePoint);
  if (UNPRINTABLE.test(character)) return 0;
  if (VISIBLE_FORMAT.test(character)) return 1;
  if (COMBINING.test(character) || HANGUL_VOWEL_OR_FINAL.test(character)) return 0;
  return CIRCLED_TENS.test(character) ? 2 : eastAsianWidth(codePoint);
}

/** Two bits for each code point, in pages of 256 that are stored once however often they recur. */
export function widthTables(): { index: Uint8Array; pages: Uint8Array } {
  if (process.versions.unicode !== UNICODE_VERSION) {
    throw new Error(
      `the width table needs a Node with Unicode ${UNICODE_VERSION}; build with make`,
    );
  }
  const index = new Uint8Array(0x110000 / PAGE_SIZE);
  const pages: Buffer[] = [];
  for (let number = 0; number < index.length; number++) {
    const page = Buffer.alloc(PAGE_SIZE / 4);
    for (let offset = 0; offset < PAGE_SIZE; offset++) {
      const bits = displayWidth(number * PAGE_SIZE + offset) << ((offset & 3) * 2);
      page.writeUInt8(page.readUInt8(offset >> 2) | bits, offset >> 2);
    }
    const known = pages.findIndex((other) => other.equals(page));
    index[number] = known >= 0 ? known : pages.push(page) - 1;
  }
  if (pages.length > 256) throw new Error("the width table needs an index wider than a byte");
  return { index, pages: Buffer.concat(pages) };
}
