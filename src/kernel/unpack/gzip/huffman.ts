// Turns the lengths of a prefix code (RFC 1951, 3.2.2) into a table that is indexed by the next bits.
//
// An entry holds all that its symbol needs. Its low six bits are how many bits it takes in all.
//
//   kind                    bits 8–15               bits 16–23   bits 24–31
//   length                  bits before the extra   -            least length, less 3
//   HAS_LITERAL             the same                the literal  the same
//   HAS_LITERAL | NO_MATCH  how many literals       the first    the second
//   NO_MATCH                which of those below    where the subtable starts
//   distance                bits before the extra   least distance

import { BLOCK, maskOf } from "../../vector/blocks";
import {
  CODES,
  COUNTS,
  COUNTS_SIZE,
  FOLLOWERS,
  FOLLOWERS_SIZE,
  LENGTHS,
  LITERAL_BITS,
  LITERALS,
  LONGEST_CODE,
  SORTED,
} from "./layout";

export const BITS_TAKEN: u32 = 0x3f;
export const HAS_LITERAL: u32 = 0x40;
export const NO_MATCH: u32 = 0x80;
export const END_OF_BLOCK: u32 = 0x100;
export const SUBTABLE: u32 = 0x200;
/** Deflate64's last length, which is 3 plus sixteen extra bits. Only the careful loop takes it. */
export const LONG_MATCH: u32 = 0x400;
/** A symbol that no stream may use. */
const INVALID = NO_MATCH;

// The three alphabets.
export const OF_LITERALS = 0;
export const OF_DISTANCES = 1;
export const OF_CODE_LENGTHS = 2;

/**
 * Multiplied by a number of bits, this adds it to both counts in an entry: the bits taken in all, and those
 * before the extra bits.
 */
const BOTH_COUNTS: u32 = 0x101;

/** That variant has a window of 64 KiB, two more distances, and LONG_MATCH. */
export let isDeflate64 = false;

export function useDeflate64(isUsed: bool): void {
  isDeflate64 = isUsed;
}

function literalEntry(symbol: u32, bits: u32): u32 {
  if (symbol < 256) return (symbol << 16) | (1 << 8) | HAS_LITERAL | NO_MATCH | bits;
  if (symbol === 256) return NO_MATCH | END_OF_BLOCK | bits;
  if (symbol > 285) return INVALID | bits;
  if (symbol === 285 && isDeflate64) return NO_MATCH | LONG_MATCH | bits;
  const rank = symbol - 257;
  const extra = rank < 8 || rank === 28 ? 0 : (rank >> 2) - 1;
  const least = rank < 8 ? rank : rank === 28 ? 255 : (4 + (rank & 3)) << extra;
  return (least << 24) + bits * BOTH_COUNTS + extra;
}

function distanceEntry(symbol: u32, bits: u32): u32 {
  if (symbol > 29 && !isDeflate64) return INVALID | bits;
  const extra = symbol < 4 ? 0 : (symbol >> 1) - 1;
  const least = 1 + (symbol < 4 ? symbol : (2 + (symbol & 1)) << extra);
  return (least << 16) + bits * BOTH_COUNTS + extra;
}

function entryFor(alphabet: i32, symbol: u32, bits: u32): u32 {
  if (alphabet === OF_LITERALS) return literalEntry(symbol, bits);
  return alphabet === OF_DISTANCES ? distanceEntry(symbol, bits) : (symbol << 16) | bits;
}

/**
 * A mask of which of the 64 symbols from `first` on have a code. In a small file most have none, and the
 * mask skips them.
 */
function coded(lengths: usize, first: u32, symbols: u32): u64 {
  const beyond: u64 = symbols - first < <u32>BLOCK ? (<u64>-1) << (symbols - first) : 0;
  return ~(maskOf(lengths + first, 0) | beyond);
}

/**
 * Sorts the symbols by length, and leaves in COUNTS where each length ends. As zlib does, it refuses
 * a code that is over-subscribed, or incomplete unless it is empty or a lone code of one bit.
 */
function sortSymbols(lengths: usize, symbols: u32, alphabet: i32): bool {
  memory.fill(COUNTS, 0, COUNTS_SIZE);
  // Every length is below 16, since it comes from three bits or is a symbol that was tested.
  for (let first: u32 = 0; first < symbols; first += BLOCK) {
    for (let rest = coded(lengths, first, symbols); rest !== 0; rest &= rest - 1) {
      const cell = COUNTS + 4 * <usize>load<u8>(lengths + first + <usize>ctz(rest));
      store<u32>(cell, load<u32>(cell) + 1);
    }
  }
  const ofOneBit = load<i32>(COUNTS, 4);
  let unused = 1;
  let sorted = 0;
  for (let bits = 1; bits <= LONGEST_CODE; bits++) {
    const count = load<i32>(COUNTS + 4 * bits);
    unused = 2 * unused - count;
    if (unused < 0) return false;
    store<i32>(COUNTS + 4 * bits, sorted);
    sorted += count;
  }
  if (unused > 0 && (alphabet === OF_CODE_LENGTHS || sorted > ofOneBit)) return false;
  for (let first: u32 = 0; first < symbols; first += BLOCK) {
    for (let rest = coded(lengths, first, symbols); rest !== 0; rest &= rest - 1) {
      const symbol = first + <u32>ctz(rest);
      const cell = COUNTS + 4 * <usize>load<u8>(lengths + symbol);
      const place = load<u32>(cell);
      store<u16>(SORTED + 2 * place, <u16>symbol);
      store<u32>(cell, place + 1);
    }
  }
  return true;
}

/**
 * The code that follows this one. Codes are held with their bits reversed, as they arrive, so the carry
 * runs from the top down.
 */
function nextCode(code: u32, bits: u32): u32 {
  const highestZero: u32 = 0x80000000 >> clz((code ^ ((1 << bits) - 1)) | 1);
  return (code & (highestZero - 1)) | highestZero;
}

/**
 * Returns false if the code is refused. Otherwise every entry that any bits can reach is one made
 * here: a complete code leaves no gap, and the two others leave only the first two entries.
 */
export function buildTable(
  table: usize,
  firstBits: u32,
  lengths: usize,
  symbols: u32,
  alphabet: i32,
): bool {
  if (!sortSymbols(lengths, symbols, alphabet)) return false;
  store<u32>(table, INVALID | 1);
  store<u32>(table, INVALID | 1, 4);
  const subtableSize: u32 = 1 << (LONGEST_CODE - firstBits);
  let subtable: u32 = (1 << firstBits) - subtableSize;
  let subtablePrefix: u32 = u32.MAX_VALUE;
  let code: u32 = 0;
  let place: u32 = 0;
  for (let bits: u32 = 1; bits <= <u32>LONGEST_CODE; bits++) {
    // The table doubles with each bit, and shorter codes are the same in both halves.
    if (bits > 1 && bits <= firstBits) memory.copy(table + (2 << bits), table, 2 << bits);
    for (const end = load<u32>(COUNTS + 4 * bits); place < end; place++) {
      const symbol = <u32>load<u16>(SORTED + 2 * place);
      const entry = entryFor(alphabet, symbol, bits);
      const prefix = code & ((1 << firstBits) - 1);
      if (bits <= firstBits) {
        store<u32>(table + 4 * prefix, entry);
        if (entry & HAS_LITERAL) store<u16>(CODES + 2 * symbol, <u16>code);
      } else {
        if (prefix !== subtablePrefix) subtable += subtableSize;
        subtablePrefix = prefix;
        store<u32>(table + 4 * prefix, (subtable << 16) | SUBTABLE | NO_MATCH);
        for (let rest = code >> firstBits; rest < subtableSize; rest += 1 << (bits - firstBits)) {
          store<u32>(table + 4 * (subtable + rest), entry);
        }
      }
      code = nextCode(code, bits);
    }
  }
  return true;
}

export function firstEntry(table: usize, firstBits: u32, bits: u64): u32 {
  return load<u32>(table + 4 * (<u32>bits & ((1 << firstBits) - 1)));
}

export function isSubtable(entry: u32): bool {
  return (entry & (SUBTABLE | NO_MATCH | HAS_LITERAL)) === (SUBTABLE | NO_MATCH);
}

export function secondEntry(table: usize, firstBits: u32, bits: u64, first: u32): u32 {
  return load<u32>(table + 4 * ((first >> 16) + ((<u32>bits & 0x7fff) >> firstBits)));
}

export function entryIn(table: usize, firstBits: u32, bits: u64): u32 {
  const first = firstEntry(table, firstBits, bits);
  return isSubtable(first) ? secondEntry(table, firstBits, bits, first) : first;
}

/** What an entry's extra bits say. */
export function extraOf(entry: u32, bits: u64): usize {
  return <usize>((bits & (((<u64>1) << entry) - 1)) >> (entry >> 8));
}

/**
 * Where a literal's code is short enough that the next symbol's code fits in the same index, this makes one
 * entry decode both. That saves a branch on which kind of symbol comes next, which a processor cannot
 * predict. Call it straight after building LITERALS.
 */
export function pairLiterals(): void {
  memory.copy(FOLLOWERS, LITERALS, FOLLOWERS_SIZE);
  for (let literal: u32 = 0; literal < 256; literal++) {
    const bits = <u32>load<u8>(LENGTHS + literal);
    if (bits === 0 || bits >= <u32>LITERAL_BITS) continue;
    const room: u32 = LITERAL_BITS - bits;
    const alone = literalEntry(literal, bits);
    let at = LITERALS + 4 * <usize>load<u16>(CODES + 2 * literal);
    for (let rest: u32 = 0; rest < 1 << room; rest++, at += 4 << bits) {
      const follower = load<u32>(FOLLOWERS + 4 * rest);
      const isLength = (follower & NO_MATCH) === 0;
      const withLength = follower + bits * BOTH_COUNTS + (literal << 16) + HAS_LITERAL;
      const withLiteral = alone + (1 << 8) + (follower & BITS_TAKEN) + ((follower >> 16) << 24);
      const needed = select<u32>(follower >> 8, follower, isLength) & BITS_TAKEN;
      const fits = (needed <= room) & ((follower & (NO_MATCH | HAS_LITERAL)) !== NO_MATCH);
      store<u32>(at, select<u32>(select<u32>(withLength, withLiteral, isLength), alone, fits));
    }
  }
}
