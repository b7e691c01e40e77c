// What the walks of a run met that the notes may have to tell.

import { item } from "../../text/item.ts";

// The options that can leave a directory's files out.
export const BY_NO_RECURSION = 1;
export const BY_INCLUDE = 2;
export const BY_EXCLUDE = 4;
export const BY_GITIGNORE = 8;
export const BY_SKIP_BINARY = 16;

/** The walk of one operand. */
export interface Visit {
  operand: string;
  /** The inputs that it gave, failures included. */
  given: number;
  /** Of those, how many were then passed over as binary. */
  skipped: number;
  /** The BY_ values that left something out. */
  causes: number;
}

export class WalkLog {
  visits: Visit[] = [];
  /** The directories of git and its like that files were found in. */
  stores: string[] = [];
  /** Once the walks have ended: the globs that matched nothing, if those were watched for. */
  unmatchedGlobs: () => string[] = (): string[] => [];

  private settledVisits = 0;
  private settledInputs = 0;

  isEmpty(): boolean {
    return this.visits.length === 0 && this.unmatchedGlobs().length === 0;
  }

  /** The same walks are about to be made again. */
  clear(): void {
    this.visits = [];
    this.stores = [];
  }

  /** Call it for each input that a walk gave, in their order. */
  settle(isSkipped: boolean): void {
    while (this.settledInputs === item(this.visits, this.settledVisits).given) {
      this.settledVisits++;
      this.settledInputs = 0;
    }
    this.settledInputs++;
    if (!isSkipped) return;
    const visit = item(this.visits, this.settledVisits);
    visit.skipped++;
    visit.causes |= BY_SKIP_BINARY;
  }
}
