// A word is counted where it ends: at a separator whose previous character is not one.

import * as Field from "../protocol/field";
import { increase } from "../result";
import {
  BLOCK,
  counterLimit,
  GROUP,
  isAscii,
  LF,
  largestInGroup,
  withMatches,
} from "../vector/blocks";
import { lanes, less, or, splat, sum, topBits } from "../vector/vector";
import {
  ASCII_ONLY,
  asciiSeparatorBits,
  asciiSeparators,
  mayHoldSeparator,
  separatorFamilies,
} from "./separators";

/**
 * A mask of the bytes that come `distance` bytes after a separator, given the separators in this block and
 * in the previous one.
 */
export function following(separators: u64, previous: u64, distance: u64): u64 {
  return (separators << distance) | (previous >> (64 - distance));
}

/** The separators in the block before `at`. Only the last four bits are meaningful. */
export function separatorsBefore(at: usize, tables: usize): u64 {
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

/**
 * Adds the words that end in the text to the result. Returns how many line feeds it has, since counting
 * those in the same pass costs almost nothing.
 */
export function countWordsAndLines(start: usize, end: usize, tables: usize): i64 {
  let words: u64 = 0;
  let lines: i64 = 0;
  let previous = separatorsBefore(start, tables);
  for (let at = start; at < end; ) {
    let lineCounters = splat(0);
    for (const limit = counterLimit(at, end); at < limit; at += GROUP) {
      if (tables === ASCII_ONLY || isAscii(largestInGroup(at)) || !mayHoldSeparator(at, tables)) {
        for (let block = 0; block < GROUP; block += BLOCK) {
          const separators = asciiSeparators(at, block);
          words += popcnt(separators & ~following(separators, previous, 1));
          previous = separators;
          lineCounters = withMatches(lineCounters, at, block, LF);
        }
        continue;
      }
      for (let block = 0; block < GROUP; block += BLOCK) {
        let twoByte: u64 = 0;
        let threeByte: u64 = 0;
        for (let lane = 0; lane < BLOCK; lane += lanes()) {
          const families = separatorFamilies(at, block + lane, tables);
          twoByte |= topBits(families) << lane;
          threeByte |= topBits(less(splat(0), families)) << lane;
        }
        const oneByte = asciiSeparators(at, block);
        const separators = oneByte | twoByte | threeByte;
        words += popcnt(
          (oneByte & ~following(separators, previous, 1)) |
            (twoByte & ~following(separators, previous, 2)) |
            (threeByte & ~following(separators, previous, 3)),
        );
        previous = separators;
        lineCounters = withMatches(lineCounters, at, block, LF);
      }
    }
    lines += sum(lineCounters);
  }
  increase(Field.WORDS, words);
  return lines;
}
