// A word is counted where it ends: at a separator whose previous character is not one. In the masks
// here, a separator of several bytes is the bit of its last byte.

import { POSIX_SEPARATOR_TABLES, SEPARATOR_TABLES } from "../../dist/generated/tables";
import {
  BLOCK,
  CR,
  counterLimit,
  GROUP,
  inRange,
  is,
  isAscii,
  LF,
  largestInGroup,
  matchesInBlock,
  SPACE,
  TAB,
} from "./blocks";
import { FIELD_WORDS } from "./protocol";
import { increase } from "./result";
import {
  and,
  highNibbles,
  lanes,
  less,
  lookup,
  or,
  read,
  splat,
  subtract,
  sum,
  table,
  topBits,
} from "./vector";

/** Passed in place of tables when only ASCII separates words. */
export const ASCII_ONLY: usize = 0;

export function separatorTables(posix: bool): usize {
  return posix ? POSIX_SEPARATOR_TABLES : SEPARATOR_TABLES;
}

function asciiSeparatorBits(at: usize, offset: i32): u64 {
  const bytes = read(at, offset);
  return topBits(or(is(bytes, SPACE), inRange(bytes, TAB, CR)));
}

function asciiSeparators(at: usize, offset: i32): u64 {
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
 * Negative in lanes where a two-byte separator ends, positive where a three-byte one does.
 * Each bit is a family of separators; build/kernel/separator-tables.ts lays them out.
 */
function separatorFamilies(at: usize, offset: i32, tables: usize): v128 {
  const first = familiesAllowing(read(at, offset - 2), tables);
  const second = familiesAllowing(read(at, offset - 1), tables + 32);
  return and(and(first, second), familiesAllowing(read(at, offset), tables + 64));
}

/** Whether a separator's lead byte (C2, or E1 to E3) is placed to end in the group. */
function mayHoldSeparator(at: usize): bool {
  let leads = splat(0);
  for (let lane = 0; lane < GROUP; lane += lanes()) {
    leads = or(leads, or(is(read(at, lane - 1), 0xc2), inRange(read(at, lane - 2), 0xe1, 0xe3)));
  }
  return topBits(leads) !== 0;
}

/** The bytes that come `distance` after a separator, given this block's and the last block's. */
function following(separators: u64, previous: u64, distance: u64): u64 {
  return (separators << distance) | (previous >> (64 - distance));
}

/** The separators in the block before `at`. Only the last three bits are meaningful. */
function separatorsBefore(at: usize, tables: usize): u64 {
  let mask = asciiSeparatorBits(at, -lanes());
  if (tables !== ASCII_ONLY) {
    const families = separatorFamilies(at, -lanes(), tables);
    mask |= topBits(or(families, less(splat(0), families)));
  }
  return mask << (BLOCK - lanes());
}

export function isInWord(at: usize, tables: usize): bool {
  return separatorsBefore(at, tables) >> 63 === 0;
}

/** Adds the words that end in the text, and returns its line feeds, which come almost free. */
export function countWordsAndLines(start: usize, end: usize, tables: usize): i64 {
  let words: u64 = 0;
  let lines: i64 = 0;
  let previous = separatorsBefore(start, tables);
  for (let at = start; at < end; ) {
    let lineCounters = splat(0);
    for (const limit = counterLimit(at, end); at < limit; at += GROUP) {
      if (tables === ASCII_ONLY || isAscii(largestInGroup(at)) || !mayHoldSeparator(at)) {
        for (let block = 0; block < GROUP; block += BLOCK) {
          const separators = asciiSeparators(at + block, 0);
          words += popcnt(separators & ~following(separators, previous, 1));
          previous = separators;
          lineCounters = subtract(lineCounters, matchesInBlock(at + block, 0, LF));
        }
        continue;
      }
      for (let block = 0; block < GROUP; block += BLOCK) {
        let twoByte: u64 = 0;
        let threeByte: u64 = 0;
        for (let lane = 0; lane < BLOCK; lane += lanes()) {
          const families = separatorFamilies(at + block, lane, tables);
          twoByte |= topBits(families) << lane;
          threeByte |= topBits(less(splat(0), families)) << lane;
        }
        const oneByte = asciiSeparators(at + block, 0);
        const separators = oneByte | twoByte | threeByte;
        words += popcnt(
          (oneByte & ~following(separators, previous, 1)) |
            (twoByte & ~following(separators, previous, 2)) |
            (threeByte & ~following(separators, previous, 3)),
        );
        previous = separators;
        lineCounters = subtract(lineCounters, matchesInBlock(at + block, 0, LF));
      }
    }
    lines += sum(lineCounters);
  }
  increase(FIELD_WORDS, words);
  return lines;
}
