// Finds what separates words. In the masks here, a separator of several bytes is marked at its last byte.

import {
  ASCII_SEPARATORS,
  POSIX_SEPARATOR_TABLES,
  SEPARATOR_TABLES,
} from "../../../dist/generated/tables";
import { CR, GROUP, inRange, is, SPACE, TAB } from "../vector/blocks";
import {
  and,
  equal,
  highNibbles,
  isZero,
  lanes,
  lookup,
  or,
  read,
  shuffle,
  shuffleBits,
  splat,
  table,
  topBits,
  wideTable,
} from "../vector/vector";

/** Passed in place of tables when only ASCII separates words. */
export const ASCII_ONLY: usize = 0;

/**
 * The offset of the tables that are indexed by six bits of a byte. They follow those that are indexed by
 * four.
 */
const SIX_BIT_TABLES = 128;

export function separatorTables(posix: bool): usize {
  return posix ? POSIX_SEPARATOR_TABLES : SEPARATOR_TABLES;
}

export function asciiSeparatorBits(at: usize, offset: i32): u64 {
  const bytes = read(at, offset);
  if (shuffleBits() === 0) return topBits(or(is(bytes, SPACE), inRange(bytes, TAB, CR)));
  // No two ASCII separators have the same low four bits. So a table indexed by those bits gives the one
  // separator that a byte could be.
  return topBits(equal(shuffle(wideTable(ASCII_SEPARATORS), bytes), bytes));
}

export function asciiSeparators(at: usize, offset: i32): u64 {
  let mask = asciiSeparatorBits(at, offset);
  if (lanes() < 64) mask |= asciiSeparatorBits(at, offset + 32) << 32;
  if (lanes() < 32) {
    mask |=
      (asciiSeparatorBits(at, offset + 16) << 16) | (asciiSeparatorBits(at, offset + 48) << 48);
  }
  return mask;
}

function familiesAllowing(bytes: v128, tables: usize): v128 {
  const byHigh = lookup(table(tables), highNibbles(bytes));
  return and(byHigh, lookup(table(tables + 16), and(bytes, splat(0x0f))));
}

/**
 * Finds the separators of several bytes. A lane is negative where one of two bytes ends, positive where one
 * of three bytes ends, and otherwise zero.
 *
 * The separators are sorted into eight families, one for each bit of a lane. For each of the last three
 * bytes, tables give the families that allow that byte there, and a bit that survives all three is a match.
 * build/kernel/separator-tables.ts makes the tables.
 */
export function separatorFamilies(at: usize, offset: i32, tables: usize): v128 {
  const first = familiesAllowing(read(at, offset - 2), tables);
  const second = familiesAllowing(read(at, offset - 1), tables + 32);
  return and(and(first, second), familiesAllowing(read(at, offset), tables + 64));
}

/**
 * Like `separatorFamilies`, but it looks only at the low six bits of each byte. That is quicker, and gives
 * a few false matches.
 */
function likelyFamilies(at: usize, offset: i32, tables: usize): v128 {
  const first = shuffle(wideTable(tables + SIX_BIT_TABLES), read(at, offset - 2));
  const second = shuffle(wideTable(tables + SIX_BIT_TABLES + 64), read(at, offset - 1));
  return and(
    and(first, second),
    shuffle(wideTable(tables + SIX_BIT_TABLES + 128), read(at, offset)),
  );
}

/**
 * The lanes where a separator could end, going only by its lead byte: C2 one byte back, or E1 to E3 two
 * back.
 */
function afterLeads(at: usize, offset: i32): v128 {
  return or(is(read(at, offset - 1), 0xc2), inRange(read(at, offset - 2), 0xe1, 0xe3));
}

/** False only if no separator of several bytes ends in the group. */
export function mayHoldSeparator(at: usize, tables: usize): bool {
  let signs = splat(0);
  for (let lane = 0; lane < GROUP; lane += lanes()) {
    signs = or(
      signs,
      shuffleBits() === 6 ? likelyFamilies(at, lane, tables) : afterLeads(at, lane),
    );
  }
  return !isZero(signs);
}
