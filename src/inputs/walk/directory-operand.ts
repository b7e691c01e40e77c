// The reasons for which a directory's entry can be left out. Zero means that it is not.
export const BY_NO_RECURSION = 1;
export const BY_INCLUDE = 2;
export const BY_EXCLUDE = 3;
export const BY_GITIGNORE = 4;
export const BY_SKIP_BINARY = 5;
/** It is a link to a directory. */
export const BY_LINK = 6;

/** A directory or an archive that the run names, and what its walk has met. */
export class DirectoryOperand {
  readonly path: string;
  /** Its place among the run's names. */
  readonly operand: number;
  /** How many inputs the walk gave. */
  given = 0;
  // Of those: the directories that could not be read, what -I passed over, what was named too,
  // and the archives that were entered.
  failed = 0;
  skipped = 0;
  named = 0;
  archives = 0;
  /** How many entries its archives gave, less those that -I passed over. */
  entries = 0;
  /** An earlier operand stood for some of its files. */
  isShared = false;

  /** For each BY_ value, how many entries it left out that were not named. */
  private readonly leftOut = new Float64Array(BY_LINK + 1);

  constructor(path: string, operand: number) {
    this.path = path;
    this.operand = operand;
  }

  leaveOut(reason: number): void {
    const { leftOut } = this;
    leftOut[reason] = (leftOut[reason] ?? 0) + 1;
  }

  /** An entry that the walk left out, or will leave out, is named elsewhere in the run. */
  takeBackLeftOut(reason: number): void {
    const { leftOut } = this;
    leftOut[reason] = (leftOut[reason] ?? 0) - 1;
  }

  hasGivenAny(): boolean {
    return this.given + this.entries > this.skipped + this.archives;
  }

  hasLeftOut(reason: number): boolean {
    return (this.leftOut[reason] ?? 0) > 0;
  }
}
