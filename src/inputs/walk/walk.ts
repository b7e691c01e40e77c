// Finds the files in a directory, depth first in byte order of their names. Its stack is an array
// and each listing is closed before it is used, so depth costs neither call stack nor descriptors.

import {
  ENTRY_DIRECTORY,
  ENTRY_FILE,
  type FileInfo,
  type Host,
  PATH_MAX,
  STDERR,
  UNKNOWN,
} from "../../host/host.ts";
import type { Settings } from "../../options/settings.ts";
import { item } from "../../text/item.ts";
import { type Input, UNSIZED } from "../input.ts";
import { Entries } from "./entries.ts";
import { Filters } from "./filters.ts";
import { GitIgnore } from "./git/gitignore.ts";
import { BY_GITIGNORE, BY_NO_RECURSION, type Visit, type WalkLog } from "./log.ts";
import { withShortPath } from "./long-paths.ts";
import { matchedForm } from "./matched-form.ts";

interface Level {
  /** Ends in a separator. */
  prefix: string;
  entries: Entries;
  /** The directory of git or its like that this is, or is in; or "". */
  store: string;
}

function isStore(name: string): boolean {
  return name === ".git" || name === ".svn" || name === ".hg" || name === ".jj";
}

function unreadable(name: string, error: number): Input {
  return { name, origin: "directory", info: UNKNOWN, error, refusal: "" };
}

export class Walk {
  private readonly host: Host;
  private readonly isRecursive: boolean;
  private readonly filters: Filters | undefined;
  private readonly ignore: GitIgnore | undefined;
  private readonly log: WalkLog;
  private readonly levels: Level[] = [];
  /** What could not be read, to be given as failed inputs. */
  private readonly failures: Input[];
  private lastStore = "";
  private visit: Visit = { operand: "", given: 0, skipped: 0, causes: 0 };

  constructor(host: Host, { options, showsNotes }: Settings, log: WalkLog) {
    const failures: Input[] = [];
    const onUnreadable = (path: string, error: number): void => {
      failures.push(unreadable(path, error));
    };
    this.host = host;
    this.isRecursive = options.recursive;
    const filters =
      options.includes.length + options.excludes.length > 0
        ? new Filters(host, options, showsNotes && host.files.isTerminal(STDERR))
        : undefined;
    if (filters !== undefined) log.unmatchedGlobs = () => filters.unmatched();
    this.filters = filters;
    this.ignore = options.gitignore ? new GitIgnore(host, onUnreadable) : undefined;
    this.log = log;
    this.failures = failures;
  }

  /** Makes `next` give this directory's files. */
  start(operand: string): void {
    this.visit = { operand, given: 0, skipped: 0, causes: 0 };
    this.log.visits.push(this.visit);
    this.filters?.start(matchedForm(this.host, operand));
    this.ignore?.start(operand);
    this.enter(operand, "", "");
  }

  next(): Input | undefined {
    const input = this.find();
    const { visit } = this;
    if (input !== undefined) visit.given++;
    return input;
  }

  private leftOut(cause: number): void {
    const { visit } = this;
    visit.causes |= cause;
  }

  private find(): Input | undefined {
    while (this.levels.length > 0) {
      if (this.failures.length > 0) return this.failures.shift();
      const level = item(this.levels, this.levels.length - 1);
      const name = level.entries.next();
      const { kind } = level.entries;
      if (name === "") {
        this.leave();
      } else if (kind === ENTRY_DIRECTORY) {
        this.meetDirectory(level, name);
      } else if (this.passes(name, false)) {
        const input = this.fileInput(level, name, kind);
        if (input !== undefined) return input;
      }
    }
    return undefined;
  }

  private meetDirectory(level: Level, name: string): void {
    if (!this.passes(name, true)) return;
    if (!this.isRecursive) {
      this.leftOut(BY_NO_RECURSION);
      return;
    }
    const path = level.prefix + name;
    this.filters?.enter(matchedForm(this.host, name));
    this.enter(path, name, level.store === "" && isStore(name) ? path : level.store);
  }

  private passes(listed: string, isDirectory: boolean): boolean {
    if (this.filters === undefined && this.ignore === undefined) return true;
    const name = matchedForm(this.host, listed);
    let cause = this.filters === undefined ? 0 : this.filters.objection(name, isDirectory);
    if (cause === 0 && this.ignore !== undefined && !this.ignore.passes(name, isDirectory)) {
      cause = BY_GITIGNORE;
    }
    if (cause !== 0) this.leftOut(cause);
    return cause === 0;
  }

  private enter(path: string, name: string, store: string): void {
    const { host } = this;
    const listing = withShortPath(host, path, (short) => host.files.list(short));
    const isEnded =
      path.endsWith("/") ||
      (host.platform === "windows" && (path.endsWith("\\") || path.endsWith(":")));
    const prefix = isEnded ? path : `${path}/`;
    if (listing.error !== 0) this.failures.push(unreadable(path, listing.error));
    const isWanted =
      this.ignore === undefined || this.ignore.enter(matchedForm(host, name), prefix, listing);
    if (!isWanted) this.leftOut(BY_GITIGNORE);
    const entries = new Entries(isWanted ? listing : { ...listing, count: 0 });
    this.levels.push({ prefix, entries, store });
  }

  private leave(): void {
    this.levels.pop();
    this.filters?.leave();
    this.ignore?.leave();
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
    return { name, origin: "directory", info, error: 0, refusal: "" };
  }

  private examine(path: string): FileInfo {
    const { host } = this;
    return withShortPath(host, path, (short) => host.files.stat(short));
  }
}
