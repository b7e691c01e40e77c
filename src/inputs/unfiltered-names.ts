// The names that a filter would have passed over, kept only as far as their note needs: the first few,
// and how many there are.

import { MAX_JOBS } from "../kernel/protocol/limits.ts";
import { item } from "../text/item.ts";

/** A cause is printed for this many inputs, and the others are only counted. */
export const MOST_FOR_A_CAUSE = 3;

/** -I's verdict on a name comes within a queue's length of it, so a streamed list need remember no more. */
const RECENT_NAMES = 2 * MAX_JOBS;

export interface UnfilteredName {
  operand: string;
  /** A BY_ value; or zero, once it is known that no filter would. */
  reason: number;
  /** The directory in the name that the filter would pass over; "" if it is the name itself. */
  directory: string;
  isDirectory: boolean;
  /** The filter is --include or -I, and neither keeps an archive from being entered. */
  sparesArchive: boolean;
}

/**
 * Names that are all in one directory, which a filter would pass over. They get no note as long as every name of the
 * run is in that directory, since the user then meant it.
 */
interface Excused {
  names: UnfilteredName[];
  count: number;
}

function firstOf(before: UnfilteredName[], later: Map<string, UnfilteredName>): UnfilteredName[] {
  const names = before.concat([...later.values()].filter((name) => name.reason !== 0));
  return names.slice(0, MOST_FOR_A_CAUSE);
}

export class UnfilteredNames {
  count = 0;
  /** A streamed list may have no end, so most of its names are forgotten. */
  isStreamed = false;

  // The names in order, so that each is counted once, though it comes again or two filters would pass over it.
  // Any of them may yet turn out to be an archive's. The earliest are the first few of those that were forgotten.
  private recent = new Map<string, UnfilteredName>();
  private older = new Map<string, UnfilteredName>();
  private earliest: UnfilteredName[] = [];
  private readonly excusedByDepth: Excused[] = [];

  first(): UnfilteredName[] {
    return firstOf(firstOf(this.earliest, this.older), this.recent);
  }

  add(name: UnfilteredName): void {
    if (this.recent.has(name.operand) || this.older.has(name.operand)) return;
    if (this.isStreamed && this.recent.size === RECENT_NAMES) {
      this.earliest = firstOf(this.earliest, this.older);
      this.older = this.recent;
      this.recent = new Map<string, UnfilteredName>();
    }
    this.recent.set(name.operand, name);
    this.count++;
  }

  /** The name has turned out to be an archive's. */
  withdrawArchive(operand: string): void {
    const names = this.recent.has(operand) ? this.recent : this.older;
    const name = names.get(operand);
    if (name === undefined || !name.sparesArchive || name.reason === 0) return;
    names.set(operand, { ...(name as UnfilteredName), reason: 0 });
    this.count--;
  }

  /** Adds the name only if `unshare` is later called with this depth or less. */
  addIfUnshared(name: UnfilteredName, depth: number): void {
    while (this.excusedByDepth.length <= depth) this.excusedByDepth.push({ names: [], count: 0 });
    const excused = item(this.excusedByDepth, depth);
    if (!this.isStreamed || excused.count < RECENT_NAMES) excused.names.push(name);
    excused.count++;
  }

  /** The names now share only this many directories. */
  unshare(depth: number): void {
    const { excusedByDepth } = this;
    if (excusedByDepth.length <= depth) return;
    for (const { names, count } of excusedByDepth.splice(depth, excusedByDepth.length - depth)) {
      for (const name of names) this.add(name);
      this.count += count - names.length;
    }
  }
}
