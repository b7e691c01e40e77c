// What the walks of a run met that the notes may have to tell.

import { type Input, isRepeat } from "../input.ts";

// The reasons for which a directory's entry can be left out. Zero means that it is not.
export const BY_NO_RECURSION = 1;
export const BY_INCLUDE = 2;
export const BY_EXCLUDE = 3;
export const BY_GITIGNORE = 4;
export const BY_SKIP_BINARY = 5;

/** A directory that the run names, and what its walk has met. */
export class DirectoryOperand {
  readonly path: string;
  /** Its place among the run's names. */
  readonly operand: number;
  /** How many inputs the walk gave. */
  given = 0;
  // Of those: the directories that could not be read, what -I passed over, and what was named too.
  failed = 0;
  skipped = 0;
  named = 0;
  /** An earlier operand stood for some of its files. */
  isShared = false;

  /** For each BY_ value, how many entries it left out that were not named. */
  private readonly leftOut = new Float64Array(BY_SKIP_BINARY + 1);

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

  hasLeftOut(reason: number): boolean {
    return (this.leftOut[reason] ?? 0) > 0;
  }
}

export class WalkLog {
  /** The directories of git and its like (.git, .svn, .hg, .jj) that files were found in. */
  readonly vcsDirectories: string[] = [];
  /** The operands that a filter would have passed over, had they been found, and the first reason for each. */
  readonly unfiltered = new Map<string, number>();
  /** An operand was reached from another, or a list named both files and directories. */
  hasOverlap = false;
  /** Once the walks have ended: the globs that matched nothing, if those were watched for. */
  unmatchedGlobs: () => string[] = (): string[] => [];
  /** Set if a later operand may ask `wasSkippedAsBinary`. It gives all spellings of a path one key. */
  keyOfBinary: ((path: string) => string) | undefined = undefined;

  private readonly directories = new Map<number, DirectoryOperand>();
  private readonly skippedBinaries = new Set<string>();

  addDirectory(path: string, operand: number): DirectoryOperand {
    const directory = new DirectoryOperand(path, operand);
    this.directories.set(operand, directory);
    return directory;
  }

  /** For an input that is a directory operand, or was found in one. */
  directoryOf(input: Input): DirectoryOperand {
    return this.directories.get(input.operand) as DirectoryOperand;
  }

  allDirectories(): DirectoryOperand[] {
    return [...this.directories.values()];
  }

  isEmpty(): boolean {
    return this.directories.size + this.unfiltered.size + this.unmatchedGlobs().length === 0;
  }

  recordUnfiltered(operand: string, reason: number): void {
    if (!this.unfiltered.has(operand)) this.unfiltered.set(operand, reason);
  }

  /** -I has passed over a file that a walk found. */
  recordSkippedBinary(input: Input): void {
    const directory = this.directoryOf(input);
    directory.skipped++;
    directory.leaveOut(BY_SKIP_BINARY);
    const { keyOfBinary } = this;
    if (keyOfBinary !== undefined) this.skippedBinaries.add(keyOfBinary(input.name));
  }

  wasSkippedAsBinary(input: Input): boolean {
    const { keyOfBinary, skippedBinaries } = this;
    if (keyOfBinary === undefined || skippedBinaries.size === 0) return false;
    return skippedBinaries.has(keyOfBinary(input.name));
  }

  /** -I would have passed over this file, but it was named, and so is counted. */
  recordNamedBinary(input: Input): void {
    this.recordUnfiltered(input.name, BY_SKIP_BINARY);
    if (!isRepeat(input)) return;
    const directory = this.directoryOf(input);
    directory.named--;
    directory.takeBackLeftOut(BY_SKIP_BINARY);
  }
}
