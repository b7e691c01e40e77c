// Finds the files in a directory, depth first in byte order of their names. Its stack is an array
// and each listing is closed before it is used, so depth costs neither call stack nor descriptors.

import {
  ENTRY_DIRECTORY,
  ENTRY_FILE,
  type FileInfo,
  type Host,
  type Listing,
  PATH_MAX,
  UNKNOWN,
} from "../../host/host.ts";
import type { Settings } from "../../options/settings.ts";
import { item } from "../../text/item.ts";
import { type Input, inputOf, lookedInto, UNSIZED } from "../input.ts";
import {
  BY_GITIGNORE,
  BY_INCLUDE,
  BY_LINK,
  BY_NO_RECURSION,
  type DirectoryOperand,
} from "./directory-operand.ts";
import { Entries, withoutFiles } from "./entries.ts";
import { type DirectoryRules, EntryFilter } from "./entry-filter.ts";
import type { Filters } from "./filters.ts";
import { GitIgnore } from "./git/gitignore.ts";
import { isVcsName, type WalkLog } from "./log.ts";
import { listingOf, withShortPath } from "./long-paths.ts";
import type { EarlierOperands, Overlap } from "./overlap.ts";
import { prefixFor } from "./paths.ts";

/** A directory or an ignore file that could not be read. */
interface Unreadable {
  path: string;
  error: number;
}

/** A directory that the walk is in. */
interface Level {
  /** Ends in a separator. */
  prefix: string;
  entries: Entries;
  rules: DirectoryRules;
  earlier: EarlierOperands | undefined;
  /** The operand that the walk started from. */
  directory: DirectoryOperand;
  /** The .git, .svn, .hg or .jj that this directory is, or is in; or "". */
  vcsDirectory: string;
}

export class Walk {
  private readonly host: Host;
  private readonly isRecursive: boolean;
  /** Any file may be an archive, whatever its name. */
  private readonly looksForArchives: boolean;
  /** All that the run wants of its regular files is how many there are. */
  private readonly onlyCountsFiles: boolean;
  private readonly filter: EntryFilter;
  private readonly overlap: Overlap;
  private readonly log: WalkLog;
  private readonly levels: Level[] = [];
  /** What could not be read, to be given as failed inputs. */
  private readonly failures: Unreadable[];
  private lastVcsDirectory = "";

  constructor(
    host: Host,
    { options, opensFoundFiles }: Settings,
    filters: Filters,
    overlap: Overlap,
    log: WalkLog,
  ) {
    const failures: Unreadable[] = [];
    const onUnreadable = (path: string, error: number): void => {
      failures.push({ path, error });
    };
    this.host = host;
    this.isRecursive = options.recursive;
    this.looksForArchives = options.nested;
    this.filter = new EntryFilter(
      host,
      filters,
      options.gitignore ? new GitIgnore(host, onUnreadable) : undefined,
    );
    this.onlyCountsFiles =
      !opensFoundFiles && options.total === "only" && !options.inspect && !this.filter.isActive;
    this.overlap = overlap;
    this.log = log;
    this.failures = failures;
  }

  /** Makes `next` give this directory's files. */
  start(directory: DirectoryOperand): void {
    const { path } = directory;
    const listing = listingOf(this.host, path);
    const rules = this.filter.start(path, listing);
    this.enter(path, listing, directory, rules, this.overlap.earlierOperandsOf(directory), "");
  }

  next(): Input | undefined {
    while (this.levels.length > 0) {
      const level = item(this.levels, this.levels.length - 1);
      const { directory } = level;
      if (this.failures.length > 0) {
        directory.given++;
        directory.failed++;
        const { path, error } = item(this.failures.splice(0, 1), 0);
        return { ...inputOf(path, "directory", directory.operand, UNKNOWN), error };
      }
      const name = level.entries.next();
      const { kind } = level.entries;
      if (name === "") {
        this.levels.pop();
      } else if (kind === ENTRY_DIRECTORY) {
        this.meetDirectory(level, name);
      } else {
        const input = this.meetFile(level, name, kind);
        if (input !== undefined) return input;
      }
    }
    return undefined;
  }

  private reasonToSkip(level: Level, name: string, isDirectory: boolean): number {
    const reason = this.filter.reasonToSkip(level.rules, name, isDirectory);
    if (reason !== 0) level.directory.leaveOut(reason);
    return reason;
  }

  private meetFile(level: Level, name: string, kind: number): Input | undefined {
    const reason = this.reasonToSkip(level, name, false);
    if (reason === BY_INCLUDE && (this.looksForArchives || this.filter.globs.misses !== undefined))
      return this.missedInput(level, name, kind);
    if (reason !== 0 || this.isGivenEarlier(level, name)) return undefined;
    const { directory } = level;
    const input = this.fileInput(level, name, kind);
    if (input !== undefined) directory.given++;
    return input;
  }

  /** An earlier walk of the same directory has spoken for its files, and version control's own are never meant. */
  private missedInput(level: Level, name: string, kind: number): Input | undefined {
    const { prefix, earlier, vcsDirectory } = level;
    if (vcsDirectory !== "" || (earlier !== undefined && earlier.rules.length > 0))
      return undefined;
    const noted = this.filter.missFor(level.rules, name);
    const mayBeArchive =
      this.looksForArchives && !this.filter.isOtherwiseSkipped(level.rules, name);
    if (noted === undefined && !mayBeArchive) return undefined;
    // A web server's app.js.gz is only a copy of the app.js beside it.
    const isCopy =
      noted !== undefined &&
      noted.shorter !== "" &&
      this.examine(prefix + noted.shorter).kind === "file";
    const input = this.fileInput(level, name, kind);
    if (input === undefined || input.info.kind !== "file") return undefined;
    let miss = isCopy ? undefined : noted;
    // If it is named too, it is entered as that.
    if (mayBeArchive && this.log.namedFile(input) === undefined) miss = lookedInto(miss);
    if (miss === undefined) return undefined;
    input.miss = miss;
    return input;
  }

  private isGivenEarlier({ earlier }: Level, name: string): boolean {
    return earlier !== undefined && this.overlap.isGivenEarlier(earlier, name);
  }

  private meetDirectory(level: Level, name: string): void {
    const { directory, earlier } = level;
    if (this.reasonToSkip(level, name, true) !== 0) return;
    if (!this.isRecursive) {
      directory.leaveOut(BY_NO_RECURSION);
      return;
    }
    const path = level.prefix + name;
    const listing = listingOf(this.host, path);
    const rules = this.filter.enter(level.rules, name, `${path}/`, listing);
    if (rules === undefined) {
      directory.leaveOut(BY_GITIGNORE);
      return;
    }
    const inner =
      earlier === undefined
        ? undefined
        : this.overlap.earlierOperandsIn(earlier, directory, name, `${path}/`, listing);
    this.enter(
      path,
      listing,
      directory,
      rules,
      inner,
      level.vcsDirectory === "" && isVcsName(name) ? path : level.vcsDirectory,
    );
  }

  private enter(
    path: string,
    listing: Listing,
    directory: DirectoryOperand,
    rules: DirectoryRules,
    earlier: EarlierOperands | undefined,
    vcsDirectory: string,
  ): void {
    const { log } = this;
    if (earlier !== undefined && earlier.rules.length > 0) {
      directory.isShared = true;
      log.overlaps++;
      // Only a filter can make two operands stand for different files in it.
      if (!this.filter.isActive) return;
    } else if (listing.error !== 0) {
      this.failures.push({ path, error: listing.error });
    }
    const prefix = prefixFor(this.host, path);
    // Sorting their names and making inputs of them would take as long as listing them.
    const listed = this.onlyCountsFiles && vcsDirectory === "" ? withoutFiles(listing) : listing;
    log.filesOnlyCounted += listing.count - listed.count;
    directory.given += listing.count - listed.count;
    this.levels.push({
      prefix,
      entries: new Entries(listed),
      rules,
      earlier,
      directory,
      vcsDirectory,
    });
  }

  /** What cannot be examined is kept, so that opening it reports the reason. */
  private fileInput(level: Level, base: string, kind: number): Input | undefined {
    const name = level.prefix + base;
    const info = kind === ENTRY_FILE && name.length < PATH_MAX ? UNSIZED : this.examine(name);
    if (info.kind === "directory") level.directory.leaveOut(BY_LINK);
    if (info.kind !== "file" && info.kind !== "unknown") return undefined;
    if (level.vcsDirectory !== this.lastVcsDirectory && level.vcsDirectory !== "") {
      this.lastVcsDirectory = level.vcsDirectory;
      this.log.vcsDirectories.push(level.vcsDirectory);
    }
    return inputOf(name, "directory", level.directory.operand, info);
  }

  private examine(path: string): FileInfo {
    const { host } = this;
    return withShortPath(host, path, (short) => host.files.stat(short));
  }
}
