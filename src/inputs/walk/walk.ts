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
import { foundInput, type Input, UNSIZED } from "../input.ts";
import { Entries } from "./entries.ts";
import { type Scope, Sieve } from "./entry-filter.ts";
import type { Filters } from "./filters.ts";
import { GitIgnore } from "./git/gitignore.ts";
import { BY_GITIGNORE, BY_NO_RECURSION, type Visit, type WalkLog } from "./log.ts";
import { listingOf, withShortPath } from "./long-paths.ts";
import type { Overlap, Rivals } from "./overlap.ts";
import { prefixFor } from "./paths.ts";

interface Level {
  /** Ends in a separator. */
  prefix: string;
  entries: Entries;
  scope: Scope;
  rivals: Rivals | undefined;
  visit: Visit;
  /** The directory of git or its like that this is, or is in; or "". */
  store: string;
}

function isStore(name: string): boolean {
  return name === ".git" || name === ".svn" || name === ".hg" || name === ".jj";
}

export class Walk {
  private readonly host: Host;
  private readonly isRecursive: boolean;
  private readonly sieve: Sieve;
  private readonly overlap: Overlap;
  private readonly log: WalkLog;
  private readonly levels: Level[] = [];
  /** What could not be read, to be given as failed inputs. */
  private readonly failures: Input[];
  private lastStore = "";

  constructor(
    host: Host,
    { options }: Settings,
    filters: Filters | undefined,
    overlap: Overlap,
    log: WalkLog,
  ) {
    const failures: Input[] = [];
    const onUnreadable = (path: string, error: number): void => {
      failures.push(foundInput(path, UNKNOWN, error));
    };
    this.host = host;
    this.isRecursive = options.recursive;
    this.sieve = new Sieve(
      host,
      filters,
      options.gitignore ? new GitIgnore(host, onUnreadable) : undefined,
    );
    this.overlap = overlap;
    this.log = log;
    this.failures = failures;
  }

  /** Makes `next` give this directory's files. */
  start(visit: Visit): void {
    const { operand } = visit;
    const listing = listingOf(this.host, operand);
    const scope = this.sieve.start(operand, listing);
    this.enter(operand, listing, visit, scope, this.overlap.rivalsOf(visit), "");
  }

  next(): Input | undefined {
    while (this.levels.length > 0) {
      const level = item(this.levels, this.levels.length - 1);
      const { visit } = level;
      if (this.failures.length > 0) {
        visit.given++;
        visit.failed++;
        return this.failures.shift();
      }
      const name = level.entries.next();
      const { kind } = level.entries;
      if (name === "") {
        this.levels.pop();
      } else if (kind === ENTRY_DIRECTORY) {
        this.meetDirectory(level, name);
      } else if (this.passes(level, name, false) && !this.isTaken(level, name)) {
        const input = this.fileInput(level, name, kind);
        if (input === undefined) continue;
        visit.given++;
        return input;
      }
    }
    return undefined;
  }

  private passes(level: Level, name: string, isDirectory: boolean): boolean {
    const cause = this.sieve.objection(level.scope, name, isDirectory);
    if (cause !== 0) level.visit.leaveOut(cause, 1);
    return cause === 0;
  }

  private isTaken({ rivals }: Level, name: string): boolean {
    return rivals !== undefined && this.overlap.isTaken(rivals, name);
  }

  private meetDirectory(level: Level, name: string): void {
    const { visit, rivals } = level;
    if (!this.passes(level, name, true)) return;
    if (!this.isRecursive) {
      visit.leaveOut(BY_NO_RECURSION, 1);
      return;
    }
    const path = level.prefix + name;
    const listing = listingOf(this.host, path);
    const scope = this.sieve.enter(level.scope, name, `${path}/`, listing);
    if (scope === undefined) {
      visit.leaveOut(BY_GITIGNORE, 1);
      return;
    }
    const inner =
      rivals === undefined
        ? undefined
        : this.overlap.rivalsIn(rivals, visit, name, `${path}/`, listing);
    this.enter(
      path,
      listing,
      visit,
      scope,
      inner,
      level.store === "" && isStore(name) ? path : level.store,
    );
  }

  private enter(
    path: string,
    listing: Listing,
    visit: Visit,
    scope: Scope,
    rivals: Rivals | undefined,
    store: string,
  ): void {
    if (rivals !== undefined && rivals.scopes.length > 0) {
      const { log } = this;
      visit.isShared = true;
      log.hasOverlap = true;
      // Only a filter can make two operands stand for different files in it.
      if (!this.sieve.isActive) return;
    } else if (listing.error !== 0) {
      this.failures.push(foundInput(path, UNKNOWN, listing.error));
    }
    const prefix = prefixFor(this.host, path);
    this.levels.push({ prefix, entries: new Entries(listing), scope, rivals, visit, store });
  }

  /** What cannot be examined is kept, so that opening it reports the reason. */
  private fileInput(level: Level, base: string, kind: number): Input | undefined {
    const name = level.prefix + base;
    const info = kind === ENTRY_FILE && name.length < PATH_MAX ? UNSIZED : this.examine(name);
    if (info.kind !== "file" && info.kind !== "unknown") return undefined;
    if (level.store !== this.lastStore && level.store !== "") {
      this.lastStore = level.store;
      this.log.stores.push(level.store);
    }
    return foundInput(name, info, 0);
  }

  private examine(path: string): FileInfo {
    const { host } = this;
    return withShortPath(host, path, (short) => host.files.stat(short));
  }
}
