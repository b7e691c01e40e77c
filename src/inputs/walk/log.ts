// What the walks of a run met that the notes may have to tell.

import type { Host } from "../../host/host.ts";
import type { Container } from "../archive/entry.ts";
import { type Input, isRepeat } from "../input.ts";
import { UnfilteredNames } from "../unfiltered-names.ts";
import { BY_INCLUDE, BY_SKIP_BINARY, DirectoryOperand } from "./directory-operand.ts";
import { pathKey, prefixFor } from "./paths.ts";

export function isVcsName(name: string): boolean {
  return name === ".git" || name === ".svn" || name === ".hg" || name === ".jj";
}

/** A file that is named in a run that also has directories. */
class NamedFile {
  isLeftToWalk = false;
  wasSkippedAsBinary = false;
}

export class WalkLog {
  /** The names come from a list that may have no end, so nothing is remembered of its files. */
  isStreamed = false;
  /** The directories of git and its like (.git, .svn, .hg, .jj) that files were found in. */
  readonly vcsDirectories: string[] = [];
  readonly unfiltered = new UnfilteredNames();
  /** How often an operand was reached from another. A list that names both files and directories adds one. */
  overlaps = 0;
  /** How many names were not a directory's, and how many of those were archives that a walk found too. */
  fileNames = 0;
  foundArchiveNames = 0;
  /** How many files the walks gave no input for, since only their number is wanted. */
  filesOnlyCounted = 0;
  /** Once the walks have ended: the globs that matched nothing, if those were watched for. */
  unmatchedGlobs: string[] = [];

  private readonly host: Host;
  private readonly directories = new Map<number, DirectoryOperand>();
  private readonly namedFiles = new Map<string, NamedFile>();
  /** Each is an operand's number, and the key of a named file that its walk passed over. */
  private readonly excused = new Set<string>();
  private readonly unexpectedArchives = new Set<string>();

  constructor(host: Host) {
    this.host = host;
  }

  addDirectory(path: string, operand: number): DirectoryOperand {
    const directory = new DirectoryOperand(path, operand);
    this.directories.set(operand, directory);
    return directory;
  }

  /** For an input that is a directory operand, or was found in one; or for an entry. */
  directoryOf(input: Input): DirectoryOperand {
    const { entry } = input;
    if (entry !== undefined) return (entry.container as Container).owner;
    return this.directories.get(input.operand) as DirectoryOperand;
  }

  addNamedFile(input: Input): void {
    this.namedFiles.set(pathKey(this.host, input.name), new NamedFile());
  }

  /** The record of a file, however its path is spelt, if it was named. */
  namedFile({ name, origin }: Input): NamedFile | undefined {
    if (this.namedFiles.size === 0 || origin === "entry") return undefined;
    return this.namedFiles.get(pathKey(this.host, name));
  }

  allDirectories(): DirectoryOperand[] {
    return [...this.directories.values()];
  }

  isEmpty(): boolean {
    return this.directories.size + this.unfiltered.count + this.unmatchedGlobs.length === 0;
  }

  /** A file that this walk passed over was named, and so was not left out. Naming it again excuses no other. */
  excuse(directory: DirectoryOperand, path: string, reason: number): void {
    const key = `${directory.operand} ${pathKey(this.host, path)}`;
    if (this.excused.has(key)) return;
    this.excused.add(key);
    directory.takeBackLeftOut(reason);
  }

  /** Whether a walk found this file below a .git or its like, which then gets a note of its own. */
  isInVcsDirectory(input: Input): boolean {
    if (input.origin !== "directory" || this.vcsDirectories.length === 0) return false;
    const below = input.name.slice(prefixFor(this.host, this.directoryOf(input).path).length);
    return below
      .split("/")
      .slice(0, -1)
      .some((name) => isVcsName(name));
  }

  /** --include would have passed over this file, but it has turned out to be an archive. */
  recordUnexpectedArchive(input: Input): void {
    const directory = this.directoryOf(input);
    directory.takeBackLeftOut(BY_INCLUDE);
    if (input.origin === "entry") directory.entries++;
    else directory.given++;
    if (this.isStreamed && input.origin === "directory")
      this.unexpectedArchives.add(pathKey(this.host, input.name));
  }

  /** Whether a streamed list now names such an archive for the first time. Its walk has stood for it. */
  isEnteredAlready(input: Input): boolean {
    const { unexpectedArchives } = this;
    if (unexpectedArchives.size === 0 || input.origin !== "operand") return false;
    return unexpectedArchives.delete(pathKey(this.host, input.name));
  }

  /** -I has passed over a file that a walk found. */
  recordSkippedBinary(input: Input): void {
    const directory = this.directoryOf(input);
    if (input.origin === "entry") directory.entries--;
    else directory.skipped++;
    directory.leaveOut(BY_SKIP_BINARY);
    const named = this.namedFile(input);
    if (named !== undefined) named.wasSkippedAsBinary = true;
  }

  /** -I would have passed over this file, but it was named, and so is counted. */
  recordNamedBinary(input: Input): void {
    this.unfiltered.add({
      operand: input.name,
      reason: BY_SKIP_BINARY,
      directory: "",
      isDirectory: false,
      sparesArchive: true,
    });
    if (!isRepeat(input)) return;
    const directory = this.directoryOf(input);
    directory.named--;
    this.excuse(directory, input.name, BY_SKIP_BINARY);
  }
}
