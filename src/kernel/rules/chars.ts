// Counts well-formed characters, each at its last byte.

import * as Encoding from "../protocol/encoding";
import * as Field from "../protocol/field";
import * as Mode from "../protocol/mode";
import { increase } from "../result";
import { counterLimit, GROUP, hasAtLeast, isAscii, largestInGroup } from "../vector/blocks";
import { lanes, larger, less, read, splat, subtract, sum } from "../vector/vector";
import { fourByteEnds, threeByteEnds, twoByteEnds } from "./utf8";
import { judgeWestern, unsettledBefore } from "./western";

/**
 * Adds the well-formed characters, and the bytes that are in none. A character cut by a chunk
 * boundary adds to the invalid bytes in one chunk and takes them back in the next.
 */
export function countChars(start: usize, end: usize, mode: i32): void {
  const areBytes = (mode & Mode.ENCODING) === Encoding.BYTES;
  if (areBytes) increase(Field.CHARS, end - start);
  // For the notes, bytes are still read as if they might be UTF-8.
  if (areBytes && !(mode & Mode.DIAGNOSE)) return;
  let chars: i64 = end - start;
  let invalid: i64 = 0;
  for (let at = start; at < end; ) {
    let highCounters = splat(0);
    let twoCounters = splat(0);
    let threeCounters = splat(0);
    let fourCounters = splat(0);
    for (const limit = counterLimit(at, end); at < limit; at += GROUP) {
      const largest = largestInGroup(at);
      if (isAscii(largest)) continue;
      for (let lane = 0; lane < GROUP; lane += lanes()) {
        highCounters = subtract(highCounters, less(read(at, lane), splat(0)));
        twoCounters = subtract(twoCounters, twoByteEnds(at, lane));
      }
      // A longer character needs a larger lead byte, which may be just before the group.
      const largestLead = larger(largest, read(at, -3));
      if (!hasAtLeast(largestLead, 0xe0)) continue;
      for (let lane = 0; lane < GROUP; lane += lanes()) {
        threeCounters = subtract(threeCounters, threeByteEnds(at, lane));
      }
      if (!hasAtLeast(largestLead, 0xf0)) continue;
      for (let lane = 0; lane < GROUP; lane += lanes()) {
        fourCounters = subtract(fourCounters, fourByteEnds(at, lane));
      }
    }
    const high: i64 = sum(highCounters);
    const two: i64 = sum(twoCounters);
    const three: i64 = sum(threeCounters);
    const four: i64 = sum(fourCounters);
    chars += two + three + four - high;
    invalid += high - 2 * two - 3 * three - 4 * four;
  }
  if (!areBytes) increase(Field.CHARS, chars);
  increase(Field.INVALID, invalid);
  increase(Field.TRAILING, <i64>(end - start) - chars - invalid);
  if (!(mode & Mode.DIAGNOSE)) return;
  if (invalid + unsettledBefore(start) > unsettledBefore(end)) judgeWestern(start, end);
}
