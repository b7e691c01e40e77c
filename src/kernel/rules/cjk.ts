// Words where each Chinese or Japanese character is one. Such a character also ends the word before
// it, as a separator does.

import { CJK_TABLES } from "../../../dist/generated/tables";
import * as Field from "../protocol/field";
import { increase } from "../result";
import { BLOCK, GROUP, hasAtLeast, inRange, is, isAscii, largestInGroup } from "../vector/blocks";
import {
  and,
  andNot,
  highNibbles,
  lanes,
  larger,
  less,
  lookup,
  or,
  read,
  splat,
  table,
  topBits,
} from "../vector/vector";
import { asciiSeparators, mayHoldSeparator, separatorFamilies } from "./separators";
import { continues } from "./utf8";
import { following, separatorsBefore } from "./words";

/**
 * As `separatorFamilies` in separators.ts: each bit stands for a range of characters, and survives if all
 * three bytes allow it.
 */
function familiesIn(tables: usize, lead: v128, second: v128, third: v128): v128 {
  const low = splat(0x0f);
  const byLead = lookup(table(tables), and(lead, low));
  const bySecond = and(
    lookup(table(tables + 16), highNibbles(second)),
    lookup(table(tables + 32), and(second, low)),
  );
  return and(and(byLead, bySecond), lookup(table(tables + 48), highNibbles(third)));
}

/**
 * Where a Chinese or Japanese character of three bytes ends. The tables go by sixteen code points at a
 * time, so they also let in U+FF00, which is taken out here, and U+3000, which the caller takes out.
 */
function threeByteCjk(at: usize, offset: i32): u64 {
  const lead = read(at, offset - 2);
  const second = read(at, offset - 1);
  const third = read(at, offset);
  const families = or(
    familiesIn(CJK_TABLES, lead, second, third),
    familiesIn(CJK_TABLES + 64, lead, second, third),
  );
  const unassigned = and(and(is(lead, 0xef), is(second, 0xbc)), is(third, 0x80));
  return topBits(andNot(andNot(inRange(lead, 0xe0, 0xef), is(families, 0)), unassigned));
}

/** U+20000 to U+3FFFF. */
function fourByteCjk(at: usize, offset: i32): u64 {
  const front = and(is(read(at, offset - 3), 0xf0), inRange(read(at, offset - 2), 0xa0, 0xbf));
  return topBits(and(front, and(continues(read(at, offset - 1)), continues(read(at, offset)))));
}

/** What ends a word in the block before `at`. Only the last four bits are meaningful. */
function endersBefore(at: usize, tables: usize): u64 {
  const cjk = threeByteCjk(at, -lanes()) | fourByteCjk(at, -lanes());
  return separatorsBefore(at, tables) | (cjk << (BLOCK - lanes()));
}

/** Whether the text before `at` ends inside a word that is not a single Chinese or Japanese character. */
export function isInOtherWord(at: usize, tables: usize): bool {
  return endersBefore(at, tables) >> 63 === 0;
}

export function countCjkWords(start: usize, end: usize, tables: usize): void {
  let words: u64 = 0;
  let previous = endersBefore(start, tables);
  for (let at = start; at < end; at += GROUP) {
    // A lead byte may be just before the group.
    const largest = larger(largestInGroup(at), read(at, -3));
    const hasOnlyAscii = isAscii(largest);
    const hasSeparators = !hasOnlyAscii && mayHoldSeparator(at, tables);
    const hasLongest = hasAtLeast(largest, 0xf0);
    for (let block = 0; block < GROUP; block += BLOCK) {
      let twoByte: u64 = 0;
      let threeByte: u64 = 0;
      let cjk: u64 = 0;
      let fourByte: u64 = 0;
      for (let lane = 0; !hasOnlyAscii && lane < BLOCK; lane += lanes()) {
        cjk |= threeByteCjk(at, block + lane) << lane;
        if (hasLongest) fourByte |= fourByteCjk(at, block + lane) << lane;
        if (!hasSeparators) continue;
        const families = separatorFamilies(at, block + lane, tables);
        twoByte |= topBits(families) << lane;
        threeByte |= topBits(less(splat(0), families)) << lane;
      }
      const oneByte = asciiSeparators(at, block);
      const enders = oneByte | twoByte | threeByte | cjk | fourByte;
      words += popcnt((cjk & ~threeByte) | fourByte);
      words += popcnt(
        (oneByte & ~following(enders, previous, 1)) |
          (twoByte & ~following(enders, previous, 2)) |
          ((threeByte | cjk) & ~following(enders, previous, 3)) |
          (fourByte & ~following(enders, previous, 4)),
      );
      previous = enders;
    }
  }
  increase(Field.WORDS, words);
}
