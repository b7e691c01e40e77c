import { counterLimit, GROUP, hasAtLeast, isAscii, largestInGroup } from "./blocks";
import { FIELD_CHARS, FIELD_INVALID } from "./protocol";
import { increase } from "./result";
import { fourByteEnds, threeByteEnds, twoByteEnds } from "./utf8";
import { lanes, larger, less, read, splat, subtract, sum } from "./vector";

/**
 * Adds the well-formed characters, and the bytes that are in none. A character cut by a chunk
 * boundary adds to the invalid bytes in one chunk and takes them back in the next.
 */
export function countChars(start: usize, end: usize): void {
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
  increase(FIELD_CHARS, chars);
  increase(FIELD_INVALID, invalid);
}
