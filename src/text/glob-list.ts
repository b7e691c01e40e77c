// Finds the last of many globs that matches a path, without trying them all. Each glob is filed under a
// key: up to four consecutive characters that any match must contain. A path is then tried only against the
// globs whose keys it contains. For example, `*.html` is filed under `html`, and is never tried on
// `main.c`.

import { type Glob, literalRuns, matchesGlob, type Name } from "./glob.ts";
import { item } from "./item.ts";

export const NO_MATCH = -1;

/** With no more globs than this, trying each is quicker. */
const FEW = 4;
const LONGEST_KEY = 4;

/** Adds one character to a key. Two different texts may get the same key, which only costs a needless try. */
function extendedKey(key: number, unit: number): number {
  return key * 257 + unit + 1;
}

const OPENINGS = 2048;
const NO_UNIT = -1;

/** A key's first two units, hashed without `&` or `%`, which are slow under scriptc. */
function openingOf(first: number, second: number): number {
  return Math.min(first, 127) * 15 + Math.min(second, 127) + 1;
}

class Index {
  readonly byKey = new Map<number, number[]>();
  /** The globs that require no particular character, and so must always be tried. */
  readonly unfiled: number[] = [];
  private shortestKey = LONGEST_KEY;
  /** Which keys might exist, by `openingOf`. It spares nearly every look at the map. */
  private openings = new Uint8Array(0);

  /** Files a glob under the longest key that it has, and of those the one that fewest other globs use. */
  add(number: number, runs: Name[]): void {
    let length = 0;
    for (const run of runs) length = Math.max(length, Math.min(run.length, LONGEST_KEY));
    if (length === 0) {
      this.unfiled.push(number);
      return;
    }
    let bestKey = 0;
    let opening = 0;
    let fewest = Number.MAX_SAFE_INTEGER;
    for (const run of runs) {
      for (let start = 0; start + length <= run.length; start++) {
        let key = 0;
        for (let at = start; at < start + length; at++) key = extendedKey(key, item(run, at));
        const others = this.byKey.get(key)?.length ?? 0;
        if (others > fewest) continue;
        bestKey = key;
        opening = openingOf(item(run, start), length > 1 ? item(run, start + 1) : NO_UNIT);
        fewest = others;
      }
    }
    if (this.openings.length === 0) this.openings = new Uint8Array(OPENINGS);
    const { openings } = this;
    openings[opening] = 1;
    const filed = this.byKey.get(bestKey) ?? [];
    filed.push(number);
    this.byKey.set(bestKey, filed);
    this.shortestKey = Math.min(this.shortestKey, length);
  }

  /** Adds to `into` the list of globs for each key that this name contains. */
  gather(name: Name, into: number[][]): void {
    const { openings, shortestKey } = this;
    if (openings.length === 0) return;
    let second = NO_UNIT;
    for (let start = name.length - 1; start >= 0; start--) {
      const first = item(name, start);
      let mayBeKey = (openings[openingOf(first, second)] ?? 0) !== 0;
      if (shortestKey === 1 && !mayBeKey)
        mayBeKey = (openings[openingOf(first, NO_UNIT)] ?? 0) !== 0;
      second = first;
      if (!mayBeKey) continue;
      let key = 0;
      for (let at = start; at < name.length && at < start + LONGEST_KEY; at++) {
        key = extendedKey(key, item(name, at));
        const filed = at - start + 1 < shortestKey ? undefined : this.byKey.get(key);
        if (filed !== undefined) into.push(filed);
      }
    }
  }
}

export class GlobList {
  readonly globs: Glob[];
  private readonly ofNames = new Index();
  private readonly ofPaths = new Index();

  constructor(globs: Glob[]) {
    this.globs = globs;
    let number = 0;
    for (const glob of globs) {
      const index = glob.isAnchored ? this.ofPaths : this.ofNames;
      if (glob.parts.length > 0) index.add(number, globs.length > FEW ? literalRuns(glob) : []);
      number++;
    }
  }

  /** The index of the last glob that matches the names of `path` from `from` on, or NO_MATCH. */
  lastMatch(path: Name[], from: number, isDirectory: boolean): number {
    if (this.globs.length === 0) return NO_MATCH;
    const candidates = [this.ofNames.unfiled, this.ofPaths.unfiled];
    this.ofNames.gather(item(path, path.length - 1), candidates);
    for (let at = from; at < path.length; at++) this.ofPaths.gather(item(path, at), candidates);
    let last = NO_MATCH;
    for (const numbers of candidates) {
      for (let at = numbers.length - 1; at >= 0; at--) {
        const number = item(numbers, at);
        if (number <= last) break;
        if (matchesGlob(item(this.globs, number), path, from, isDirectory)) last = number;
      }
    }
    return last;
  }
}
