// What the walks of a run met that the notes may have to tell.

import { item } from "../../text/item.ts";

// The options that can leave a directory's entries out.
export const BY_NO_RECURSION = 1;
export const BY_INCLUDE = 2;
export const BY_EXCLUDE = 3;
export const BY_GITIGNORE = 4;
export const BY_SKIP_BINARY = 5;

/** The walk of one operand. */
export class Visit {
  readonly operand: string;
  /** Its place among the visits. */
  readonly number: number;
  /** The inputs that it gave. */
  given = 0;
  // Of those: the directories that could not be read, what -I passed over, and what was named too.
  failed = 0;
  skipped = 0;
  named = 0;
  /** An earlier operand stood for some of its files. */
  isShared = false;

  /** For each BY_ value, the entries that it left out and that were not named. */
  private readonly leftOut = new Float64Array(BY_SKIP_BINARY + 1);

  constructor(operand: string, number: number) {
    this.operand = operand;
    this.number = number;
  }

  /** -1 takes one back, since it is named elsewhere in the run. */
  leaveOut(cause: number, entries: number): void {
    const { leftOut } = this;
    leftOut[cause] = (leftOut[cause] ?? 0) + entries;
  }

  hasLeftOut(cause: number): boolean {
    return (this.leftOut[cause] ?? 0) > 0;
  }
}

export class WalkLog {
  readonly visits: Visit[] = [];
  /** The directories of git and its like that files were found in. */
  readonly stores: string[] = [];
  /** The operands that would have been passed over, had they been found, and the first cause for each. */
  readonly exemptions = new Map<string, number>();
  /** An operand was reached from another, or a list named both files and directories. */
  hasOverlap = false;
  /** Once the walks have ended: the globs that matched nothing, if those were watched for. */
  unmatchedGlobs: () => string[] = (): string[] => [];

  private settledVisits = 0;
  private settledInputs = 0;

  addVisit(operand: string): Visit {
    const visit = new Visit(operand, this.visits.length);
    this.visits.push(visit);
    return visit;
  }

  isEmpty(): boolean {
    return this.visits.length + this.exemptions.size + this.unmatchedGlobs().length === 0;
  }

  /** Call it for each input that a walk gave, in their order. */
  settle(isSkipped: boolean): void {
    while (this.settledInputs === this.lastSettled().given) {
      this.settledVisits++;
      this.settledInputs = 0;
    }
    this.settledInputs++;
    if (!isSkipped) return;
    const visit = this.lastSettled();
    visit.skipped++;
    visit.leaveOut(BY_SKIP_BINARY, 1);
  }

  lastSettled(): Visit {
    return item(this.visits, this.settledVisits);
  }

  exempt(operand: string, cause: number): void {
    if (!this.exemptions.has(operand)) this.exemptions.set(operand, cause);
  }

  /** A named file is one that -I passes over. `finder` is as in its Input. */
  exemptBinary(operand: string, finder: number): void {
    this.exempt(operand, BY_SKIP_BINARY);
    if (finder < 0) return;
    const visit = item(this.visits, finder);
    visit.named--;
    visit.leaveOut(BY_SKIP_BINARY, -1);
  }
}
