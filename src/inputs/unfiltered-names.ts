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
  /** A BY_ value. */
  reason: number;
  /** The directory in the name that the filter would pass over; "" if it is the name itself. */
  directory: string;
  isDirectory: boolean;
  /** The filter is --include or -I, and neither keeps an archive from being entered. */
  sparesArchive: boolean;
}

/** The names whose directory at one depth would be passed over, while all the names still share it. */
interface Excused {
  names: UnfilteredName[];
  count: number;
}

export class UnfilteredNames {
  readonly first: UnfilteredName[] = [];
  count = 0;
  /** A streamed list may have no end, so most of its names are forgotten. */
  isStreamed = false;

  // So that a name is counted once, though it comes again or two filters would pass over it.
  // The value says whether an archive of that name would be entered all the same.
  private recent = new Map<string, boolean>();
  private older = new Map<string, boolean>();
  private readonly excusedByDepth: Excused[] = [];

  add(name: UnfilteredName): void {
    if (this.recent.has(name.operand) || this.older.has(name.operand)) return;
    if (this.isStreamed && this.recent.size === RECENT_NAMES) {
      this.older = this.recent;
      this.recent = new Map<string, boolean>();
    }
    this.recent.set(name.operand, name.sparesArchive);
    if (this.first.length < MOST_FOR_A_CAUSE) this.first.push(name);
    this.count++;
  }

  /** The name has turned out to be an archive's. */
  withdrawArchive(operand: string): void {
    if (this.recent.get(operand) !== true && this.older.get(operand) !== true) return;
    this.recent.set(operand, false);
    this.older.delete(operand);
    const index = this.first.findIndex((name) => name.operand === operand);
    if (index >= 0) this.first.splice(index, 1);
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
