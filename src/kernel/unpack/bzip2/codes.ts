// Reads the start of a bzip2 block: which bytes it uses, its Huffman codes, and the selectors that say
// which code each group of symbols is in. Each part can stop for more input and go on later, since a code's
// lengths can take any number of bits to write.

import * as Status from "../../protocol/status";
import { cursor, isPastEnd, moveTo } from "../packed";
import { IN_PROGRESS, NEEDS_INPUT } from "../progress";
import { hasBits, takeBits, topBitsAt } from "./bits";
import {
  CODE_LENGTHS,
  CODE_LIMITS,
  CODE_OFFSETS,
  CODE_SYMBOLS,
  DECODERS,
  FAST_BITS,
  LONGEST_CODE,
  MOST_CODES,
  ONE_CODE,
  RECENCY,
  SELECTORS,
  SELECTORS_SIZE,
} from "./layout";

/**
 * An entry of a decoder's table is a symbol, with the length of its code in this many low bits. Zero means
 * that the code is longer than the table covers.
 */
export const LENGTH_BITS = 5;

/** How many symbols the block has. The last of them ends the block. */
export let symbolCount: u32 = 0;
/** How many selectors are kept. A block may state more than it could ever use. */
export let selectorCount: u32 = 0;

let codeCount: u32 = 0;
let selectorsStated: u32 = 0;
let selectorsRead: u32 = 0;
/**
 * The numbers of the codes, most recently used first, in four bits each. A selector is a place in this
 * list.
 */
let codeOrder: u32 = 0;
let codesRead: u32 = 0;
let lengthsRead: u32 = 0;
/** The length that the next symbol's is given relative to; zero at the start of a code. */
let length: u32 = 0;

export function readAlphabet(): i32 {
  if (!hasBits(16)) return NEEDS_INPUT;
  const rows = <u32>(topBitsAt(cursor) >> 48);
  if (!hasBits(16 + 16 * popcnt(rows) + 3 + 15)) return NEEDS_INPUT;
  takeBits(16);
  let used: u32 = 0;
  for (let row: u32 = 0; row < 16; row++) {
    const members = rows & (0x8000 >> row) ? takeBits(16) : 0;
    for (let column: u32 = 0; column < 16; column++) {
      if (members & (0x8000 >> column)) store<u8>(RECENCY + used++, 16 * row + column);
    }
  }
  symbolCount = used + 2;
  codeCount = takeBits(3);
  selectorsStated = takeBits(15);
  selectorCount = min<u32>(selectorsStated, SELECTORS_SIZE);
  selectorsRead = codesRead = lengthsRead = length = 0;
  codeOrder = 0x543210;
  return used === 0 || codeCount < 2 || codeCount > <u32>MOST_CODES || selectorsStated === 0
    ? Status.DAMAGED
    : IN_PROGRESS;
}

function readSelectors(): i32 {
  for (; selectorsRead < selectorsStated; selectorsRead++) {
    const place = <u32>clz(~topBitsAt(cursor));
    if (!hasBits(min(place + 1, codeCount))) return NEEDS_INPUT;
    if (place >= codeCount) return Status.DAMAGED;
    moveTo(cursor + place + 1);
    const code = (codeOrder >> (4 * place)) & 15;
    const moved: u32 = (16 << (4 * place)) - 1;
    codeOrder = (codeOrder & ~moved) | ((codeOrder << 4) & moved) | code;
    if (selectorsRead < selectorCount) store<u8>(SELECTORS + selectorsRead, code);
  }
  return IN_PROGRESS;
}

/**
 * Builds the tables for one code. As in libbz2, the lengths need not make a complete code: surplus codes
 * can never be reached, and a missing one is a fault only if the data uses it.
 */
function buildDecoder(decoder: usize): void {
  memory.fill(decoder, 0, CODE_LIMITS);
  let code: u32 = 0;
  let rank: u32 = 0;
  for (let bits: u32 = 1; bits <= <u32>LONGEST_CODE; bits++) {
    store<u32>(decoder + CODE_OFFSETS + 4 * bits, code - rank);
    for (let symbol: u32 = 0; symbol < symbolCount; symbol++) {
      if (load<u8>(CODE_LENGTHS + symbol) !== bits) continue;
      store<u16>(decoder + CODE_SYMBOLS + 2 * rank++, symbol);
      if (bits <= <u32>FAST_BITS && code < 1 << bits) {
        const end = decoder + ((code + 1) << (FAST_BITS + 1 - bits));
        for (let at = decoder + (code << (FAST_BITS + 1 - bits)); at < end; at += 2) {
          store<u16>(at, (symbol << LENGTH_BITS) | bits);
        }
      }
      code++;
    }
    store<u32>(decoder + CODE_LIMITS + 4 * bits, code);
    code *= 2;
  }
}

/** The entry for bits that the fast table lacks; zero if they start no code. */
export function slowEntry(decoder: usize, top: u64): u32 {
  for (let bits: u32 = FAST_BITS + 1; bits <= <u32>LONGEST_CODE; bits++) {
    const code = <u32>(top >> (64 - bits));
    if (code >= load<u32>(decoder + CODE_LIMITS + 4 * bits)) continue;
    const rank = code - load<u32>(decoder + CODE_OFFSETS + 4 * bits);
    return ((<u32>load<u16>(decoder + CODE_SYMBOLS + 2 * rank)) << LENGTH_BITS) | bits;
  }
  return 0;
}

/** A code has its first length, and then for each symbol: 10 for one more, 11 for one less, 0 to end. */
function readLengths(): i32 {
  if (length === 0) {
    if (!hasBits(5)) return NEEDS_INPUT;
    length = takeBits(5);
  }
  while (length >= 1 && length <= <u32>LONGEST_CODE) {
    if (lengthsRead === symbolCount) return IN_PROGRESS;
    const pair = <u32>(topBitsAt(cursor) >> 62);
    const after = cursor + (pair < 2 ? 1 : 2);
    if (isPastEnd(after)) return NEEDS_INPUT;
    moveTo(after);
    if (pair < 2) store<u8>(CODE_LENGTHS + lengthsRead++, length);
    else length += pair === 2 ? 1 : -1;
  }
  return Status.DAMAGED;
}

/** Returns IN_PROGRESS once all are read. */
export function readCodes(): i32 {
  let status = readSelectors();
  while (status === IN_PROGRESS && codesRead < codeCount) {
    status = readLengths();
    if (status !== IN_PROGRESS) break;
    buildDecoder(DECODERS + ONE_CODE * codesRead++);
    lengthsRead = length = 0;
  }
  return status;
}
