// Turns names, from the command line or from a list, into inputs.

import { type FileInfo, type Host, STDIN } from "../host/host.ts";
import type { Settings } from "../options/settings.ts";
import { item } from "../text/item.ts";
import { quotedIfNeeded } from "../text/shell-quote.ts";
import { Directories } from "./directories.ts";
import { type Input, inputOf } from "./input.ts";
import { NamedPaths } from "./named-paths.ts";
import { UnfilteredOperands } from "./unfiltered.ts";
import { EntryFilter } from "./walk/entry-filter.ts";
import { Filters } from "./walk/filters.ts";
import { GitIgnore } from "./walk/git/gitignore.ts";
import type { WalkLog } from "./walk/log.ts";
import { threadsDeserved, workFor } from "./work.ts";

/** Enough to be worth sharing among threads. */
const NAMES_AT_ONCE = 4096;

export function listName(settings: Settings): string | undefined {
  return settings.options.nulList ?? settings.options.lineList;
}

function refusalOf(settings: Settings, name: string, position: number): string {
  if (name === "-" && listName(settings) === "-") {
    return "when reading file names from standard input, no file name of '-' allowed";
  }
  if (name !== "" && !name.includes("\0")) return "";
  const list = listName(settings);
  const place = list === undefined ? "" : `${quotedIfNeeded(list, settings.locale)}:${position}: `;
  if (name === "") return `${place}invalid zero-length file name`;
  return `${place}a name holds a NUL byte; for NUL-ended names use --files0-from`;
}

export function examineAll(host: Host, settings: Settings, paths: string[]): () => FileInfo[] {
  const threads = threadsDeserved(host, settings.options.threads, paths.length * workFor(0));
  return host.threads.statAll(paths, threads, false);
}

/** `position` is how many names came before these. */
function namedInputs(host: Host, settings: Settings, names: string[], position: number): Input[] {
  const { operands } = settings.options;
  const isImplied = operands.length === 0 && listName(settings) === undefined;
  const inputs: Input[] = [];
  for (const info of examineAll(host, settings, names)()) {
    const name = names[inputs.length] ?? "";
    const operand = position + inputs.length;
    const input = inputOf(name, "operand", operand, info);
    input.refusal = refusalOf(settings, name, operand + 1);
    if (name === "-") {
      input.origin = isImplied ? "implied stdin" : "stdin";
      input.info = host.files.statOpen(STDIN);
    }
    inputs.push(input);
  }
  return inputs;
}

/** Gives the inputs that a run's names stand for, with each directory replaced by its files. */
export class Expansion {
  private readonly host: Host;
  private readonly settings: Settings;
  private readonly log: WalkLog;
  // These are made only for a run that needs them.
  private globs: Filters | undefined = undefined;
  private filter: EntryFilter | undefined = undefined;
  private directories: Directories | undefined = undefined;
  private paths: NamedPaths | undefined = undefined;
  private readonly unfiltered: UnfilteredOperands;
  /** The latest names, and how many of them have been examined. */
  private names: string[] = [];
  private taken = 0;
  /** Likewise of all the names so far. */
  private examined = 0;
  private batch: Input[] = [];
  private given = 0;
  private hasFiles = false;

  constructor(host: Host, settings: Settings, log: WalkLog) {
    const { includes, excludes } = settings.options;
    this.host = host;
    this.settings = settings;
    this.log = log;
    this.unfiltered = new UnfilteredOperands(log.unfiltered);
    if (includes.length + excludes.length > 0) this.globs = new Filters(host, settings);
  }

  filters(): Filters {
    const globs = this.globs ?? new Filters(this.host, this.settings);
    this.globs = globs;
    return globs;
  }

  /** Call it once; or, for a streamed list, each time that `next` has run out. */
  add(names: string[]): void {
    this.names = names;
    this.taken = 0;
  }

  next(): Input | undefined {
    while (true) {
      const found = this.directories?.walk.next();
      if (found !== undefined) return found;
      if (this.given === this.batch.length && !this.takeBatch()) return undefined;
      const input = item(this.batch, this.given);
      this.given++;
      // The names of a streamed list are met one at a time, so that no result depends on how the pipe cut the list.
      if (this.log.isStreamed) this.meet(input);
      const { directories } = this;
      if (directories === undefined) return input;
      if (isDirectory(input)) {
        directories.start(input);
        continue;
      }
      const remaining = directories.withoutOverlap(input);
      if (remaining !== undefined) return remaining;
    }
  }

  /** A file may be named long before its directory, so where directories count, all the names are met first. */
  private takeBatch(): boolean {
    const { host, settings, names, log } = this;
    const batch: Input[] = [];
    while (this.taken < names.length && (batch.length === 0 || settings.expandsDirectories)) {
      const some = names.slice(this.taken, this.taken + NAMES_AT_ONCE);
      for (const input of namedInputs(host, settings, some, this.examined)) batch.push(input);
      this.taken += some.length;
      this.examined += some.length;
    }
    this.batch = batch;
    this.given = 0;
    if (log.isStreamed) return batch.length > 0;
    for (const input of batch) this.meet(input);
    if (this.directories !== undefined)
      for (const input of batch) if (!isDirectory(input)) log.addNamedFile(input);
    return batch.length > 0;
  }

  private meet(input: Input): void {
    const { log } = this;
    if (input.origin === "operand") this.checkAgainstFilters(input);
    if (!this.settings.expandsDirectories) return;
    if (input.info.kind === "file") this.hasFiles = true;
    if (isDirectory(input)) this.addDirectory(input);
    else if (input.origin === "operand") log.fileNames++;
  }

  private checkAgainstFilters(input: Input): void {
    const { host, settings, globs } = this;
    const { gitignore } = settings.options;
    const isNoted = settings.notesFilteredOperands && (globs?.isActive === true || gitignore);
    if (!isNoted && globs?.isWatching() !== true) return;
    // A sole operand gets no note, but a glob that matches it has still matched.
    const filter = isNoted ? this.quietFilter() : new EntryFilter(host, this.filters(), undefined);
    const paths = this.paths ?? new NamedPaths(host, filter, this.log.isStreamed);
    this.paths = paths;
    const path = paths.match(input);
    if (isNoted) this.unfiltered.check(input, path);
  }

  private addDirectory(input: Input): void {
    const { host, settings, log } = this;
    const directories =
      this.directories ?? new Directories(host, settings, this.quietFilter(), log);
    this.directories = directories;
    directories.add(input);
  }

  /** It reports no ignore file that it cannot read, since the walks do that. */
  private quietFilter(): EntryFilter {
    if (this.filter !== undefined) return this.filter;
    const { host } = this;
    const unreported = (_path: string, _error: number): void => {};
    const ignore = this.settings.options.gitignore ? new GitIgnore(host, unreported) : undefined;
    const filter = new EntryFilter(host, this.filters(), ignore);
    this.filter = filter;
    return filter;
  }

  /** Call it once the names have run out for good. */
  finish(): void {
    const { directories, globs, log } = this;
    if (globs !== undefined) log.unmatchedGlobs = globs.unmatched();
    if (directories === undefined || !this.settings.looksForNotes) return;
    if (this.hasFiles && listName(this.settings) !== undefined) log.overlaps++;
    directories.finish();
  }
}

function isDirectory(input: Input): boolean {
  return input.info.kind === "directory" && input.origin === "operand";
}
