// Terminal columns by the rules for wcwidth in glibc 2.40 and later, from the Unicode data of the
// pinned Node and of get-east-asian-width.

import { eastAsianWidth } from "get-east-asian-width";

const UNICODE_VERSION = "17.0";
const PAGE_SIZE = 256;

const UNPRINTABLE = /[\p{Cc}\p{Cs}\p{Cn}\p{Zl}\p{Zp}]/u;
/** Ignorable in Unicode, yet drawn: the soft hyphen, and the filler that opens a Hangul syllable. */
const VISIBLE = /[\u00ad\u115f]/u;
const INVISIBLE = /[\p{Mn}\p{Me}\p{Default_Ignorable_Code_Point}]/u;
/** These join the Hangul letter before them. */
const VOWEL_OR_FINAL = /[\u1160-\u11ff\ud7b0-\ud7ff]/u;
/** Ambiguous in Unicode, wide in glibc. */
const CIRCLED_TENS = /[\u3248-\u324f]/u;

export function displayWidth(codePoint: number): number {
  const character = String.fromCodePoint(codePoint);
  if (UNPRINTABLE.test(character)) return 0;
  if (VISIBLE.test(character)) return eastAsianWidth(codePoint);
  if (INVISIBLE.test(character) || VOWEL_OR_FINAL.test(character)) return 0;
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
