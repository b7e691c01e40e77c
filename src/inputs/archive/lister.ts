// Takes an archive's entries from its reader, and accounts for them as allowance.ts says.

import * as Method from "../../kernel/protocol/method.ts";
import { type Allowance, COST_OF_AN_ENTRY } from "./allowance.ts";
import type { Entry } from "./entry.ts";
import type { ArchiveReader } from "./reader.ts";

export class Lister {
  /** An entry that has been listed, and may not be read until all before it have been charged for. */
  held: Entry | undefined = undefined;

  private reader: ArchiveReader | undefined;
  private readonly allowance: Allowance;
  private readonly isInner: boolean;
  /** For an inner archive, what may have been spent by its end. */
  private readonly limit: number;
  /** What the entries since the last one that was opened cost. */
  private owed = 0;

  /** `outer` is the archive itself, if that is an entry. */
  constructor(reader: ArchiveReader, allowance: Allowance, outer: Entry | undefined) {
    this.reader = reader;
    this.allowance = allowance;
    this.isInner = outer !== undefined;
    this.limit = outer?.limit ?? 0;
  }

  isExceeded(): boolean {
    return this.allowance.isExceeded;
  }

  /**
   * As for a reader. Once the claims have passed the limit, it gives an entry only when that has been charged for, and so
   * only when `isItsTurn`: all that comes before it has been delivered.
   */
  next(isItsTurn: boolean): Entry | undefined {
    const { allowance } = this;
    const entry = this.held ?? this.claimNext();
    if (entry === undefined || !this.isInner || allowance.claimed <= this.limit) return entry;
    if (isItsTurn) this.charge();
    this.held = isItsTurn && !allowance.isExceeded ? undefined : entry;
    return this.held === undefined ? entry : undefined;
  }

  /** For an entry that is to have a task. That pays for it, and for those that were passed over before it. */
  passCostTo(entry: Entry): void {
    entry.cost = this.owed;
    this.owed = 0;
  }

  /** As for a reader. */
  open(entry: Entry): boolean {
    return (this.reader as ArchiveReader).open(entry);
  }

  /** Lets go of the reader's buffers. */
  close(): void {
    this.reader = undefined;
  }

  /** Charges for what no task has paid for. All that comes before it must have been delivered. */
  charge(): void {
    if (this.isInner) this.allowance.charge(this.owed, this.limit);
    this.owed = 0;
  }

  private claimNext(): Entry | undefined {
    const { allowance } = this;
    const entry = (this.reader as ArchiveReader).next();
    if (entry === undefined) return undefined;
    if (this.isInner) {
      this.owed += entry.size + COST_OF_AN_ENTRY;
      allowance.claimed += entry.size + COST_OF_AN_ENTRY;
    } else {
      // Only a zip's entry has its section yet.
      const isInTar = entry.method === Method.NONE && entry.end === 0;
      allowance.earn(isInTar ? entry.size : entry.end - entry.start);
    }
    entry.limit = this.isInner ? this.limit : allowance.limit;
    return entry;
  }
}
