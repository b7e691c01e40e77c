// Turns names, from the command line or from a list, into inputs.

import { type FileInfo, type Host, STDIN } from "../host/host.ts";
import type { Settings } from "../options/settings.ts";
import { item } from "../text/item.ts";
import { quotedIfNeeded } from "../text/shell-quote.ts";
import { Directories } from "./directories.ts";
import type { Input } from "./input.ts";
import { NamedPaths } from "./named-paths.ts";
import { UnfilteredOperands } from "./unfiltered.ts";
import { EntryFilter } from "./walk/entry-filter.ts";
import { Filters } from "./walk/filters.ts";
import { GitIgnore } from "./walk/git/gitignore.ts";
import type { WalkLog } from "./walk/log.ts";
import { threadsDeserved, workFor } from "./work.ts";

/** Gives the next few names; none once they have run out, or if no more have arrived yet. */
export type Names = () => string[];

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
  if (names.length === 0) return [];
  const { operands } = settings.options;
  const isImplied = operands.length === 0 && listName(settings) === undefined;
  const inputs: Input[] = [];
  for (const info of examineAll(host, settings, names)()) {
    const name = names[inputs.length] ?? "";
    const operand = position + inputs.length;
    const refusal = refusalOf(settings, name, operand + 1);
    const input: Input = {
      name,
      origin: "operand",
      operand,
      info,
      error: 0,
      refusal,
      entry: undefined,
    };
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
  private readonly names: Names;
  private readonly isStreamed: boolean;
  private readonly log: WalkLog;
  readonly filters: Filters | undefined;
  // These are made only for a run that needs them.
  private filter: EntryFilter | undefined = undefined;
  private directories: Directories | undefined = undefined;
  private paths: NamedPaths | undefined = undefined;
  private unfiltered: UnfilteredOperands | undefined = undefined;
  /** The batches that have been examined, and are still to come after `batch`. */
  private readonly waiting: Input[][] = [];
  private batch: Input[] = [];
  private given = 0;
  private examined = 0;
  private arrivals: Input[] = [];
  private arrivalsTaken = 0;
  private hasFiles = false;

  constructor(host: Host, settings: Settings, names: Names, isStreamed: boolean, log: WalkLog) {
    const { includes, excludes } = settings.options;
    const filters = includes.length + excludes.length > 0 ? new Filters(host, settings) : undefined;
    if (filters !== undefined) log.unmatchedGlobs = () => filters.unmatched();
    this.host = host;
    this.settings = settings;
    this.names = names;
    this.isStreamed = isStreamed;
    this.log = log;
    log.unfiltered.isStreamed = isStreamed;
    this.filters = filters;
  }

  next(): Input | undefined {
    while (true) {
      const found = this.directories?.walk.next();
      if (found !== undefined) return found;
      if (this.given === this.batch.length && !this.takeBatch()) return undefined;
      const input = item(this.batch, this.given);
      this.given++;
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

  private takeBatch(): boolean {
    // A file may be named long before its directory, so all the names are examined first.
    const looksAhead = this.settings.expandsDirectories && !this.isStreamed;
    if (this.waiting.length === 0) while (this.examineMore() && looksAhead);
    this.batch = this.waiting.shift() ?? [];
    this.given = 0;
    return this.batch.length > 0;
  }

  /**
   * The names of a streamed list are examined as they arrive, many at once, but are taken one at a
   * time. That way no result depends on how the pipe happened to cut the list.
   */
  private nextInputs(): Input[] {
    if (this.arrivalsTaken === this.arrivals.length) {
      this.arrivals = namedInputs(this.host, this.settings, this.names(), this.examined);
      this.examined += this.arrivals.length;
      this.arrivalsTaken = 0;
    }
    const first = this.arrivalsTaken;
    const count = this.arrivals.length;
    this.arrivalsTaken = this.isStreamed ? Math.min(first + 1, count) : count;
    return this.arrivals.slice(first, this.arrivalsTaken);
  }

  /** Returns false if the names have run out. */
  private examineMore(): boolean {
    const { settings, log } = this;
    const inputs = this.nextInputs();
    if (inputs.length === 0) return false;
    this.waiting.push(inputs);
    this.checkAgainstFilters(inputs);
    if (!settings.expandsDirectories) return true;
    for (const input of inputs) {
      if (input.info.kind === "file") this.hasFiles = true;
      if (settings.options.archives && !this.isStreamed && input.info.kind === "file")
        log.recordNamedFile(input.name);
      if (isDirectory(input)) this.addDirectory(input);
      else if (input.origin === "operand") log.hasNamedFiles = true;
    }
    log.remembersBinaries = this.hasFiles && !this.isStreamed;
    return true;
  }

  private checkAgainstFilters(inputs: Input[]): void {
    const { host, settings, filters, log } = this;
    const { gitignore } = settings.options;
    const isNoted = settings.notesFilteredOperands && (filters !== undefined || gitignore);
    if (!isNoted && filters?.isWatching() !== true) return;
    // A sole operand gets no note, but a glob that matches it has still matched.
    const filter = isNoted ? this.quietFilter() : new EntryFilter(host, filters, undefined);
    const paths = this.paths ?? new NamedPaths(host, filter, isNoted && gitignore, this.isStreamed);
    const unfiltered = this.unfiltered ?? new UnfilteredOperands(log.unfiltered);
    this.paths = paths;
    this.unfiltered = unfiltered;
    for (const input of inputs) {
      if (input.origin !== "operand") continue;
      const path = paths.match(input);
      if (isNoted) unfiltered.check(input, path);
    }
  }

  private addDirectory(input: Input): void {
    const { host, settings, filters, isStreamed, log } = this;
    const directories =
      this.directories ??
      new Directories(host, settings, filters, this.quietFilter(), isStreamed, log);
    this.directories = directories;
    directories.add(input);
  }

  /** It reports no ignore file that it cannot read, since the walks do that. */
  private quietFilter(): EntryFilter {
    if (this.filter !== undefined) return this.filter;
    const { host } = this;
    const unreported = (_path: string, _error: number): void => {};
    const ignore = this.settings.options.gitignore ? new GitIgnore(host, unreported) : undefined;
    const filter = new EntryFilter(host, this.filters, ignore);
    this.filter = filter;
    return filter;
  }

  /** Call it once the names have run out for good. */
  finish(): void {
    const { directories, log } = this;
    if (directories === undefined || !this.settings.showsNotes) return;
    if (this.hasFiles && listName(this.settings) !== undefined) log.hasOverlap = true;
    directories.finish();
  }
}

function isDirectory(input: Input): boolean {
  return input.info.kind === "directory" && input.origin === "operand";
}
