/** For each of four nibbles, the values that it may have, as bits. */
type Family = number[];

const NIBBLES = 4;

/** Joins the families that differ only in this nibble. */
function joined(families: Family[], nibble: number): Family[] {
  const byRest = new Map<string, Family>();
  for (const family of families) {
    const rest = `${family.with(nibble, 0)}`;
    const values = (byRest.get(rest)?.[nibble] ?? 0) | (family[nibble] ?? 0);
    byRest.set(rest, family.with(nibble, values));
  }
  return [...byRest.values()];
}

/**
 * Two sets of four tables of sixteen bytes, indexed by a character's low lead nibble, both nibbles
 * of its second byte, and the high nibble of its third. Each bit of a set is a family of characters.
 */
export function cjkTables(ranges: [number, number][]): Uint8Array {
  let families: Family[] = [];
  for (const [first, last] of ranges) {
    for (let point = first; point <= last; point += 16 - (point % 16)) {
      const [lead = 0, second = 0, third = 0] = Buffer.from(String.fromCodePoint(point));
      families.push(
        [lead & 0x0f, second >> 4, second & 0x0f, third >> 4].map((value) => 1 << value),
      );
    }
  }
  for (let nibble = NIBBLES - 1; nibble >= 0; nibble--) families = joined(families, nibble);
  if (families.length > 16) throw new Error("the CJK ranges no longer fit in sixteen families");

  return Uint8Array.from({ length: 2 * NIBBLES * 16 }, (_, index) => {
    const set = families.slice(8 * (index >> 6), 8 * (index >> 6) + 8);
    const allows = (family: Family): number =>
      ((family[(index >> 4) % NIBBLES] ?? 0) >> (index % 16)) & 1;
    return set.reduce((bits, family, bit) => bits | (allows(family) << bit), 0);
  });
}
