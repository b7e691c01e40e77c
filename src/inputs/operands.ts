// Turns names, from the command line or from a list, into inputs.

import { type FileInfo, type Host, STDIN } from "../host/host.ts";
import type { Settings } from "../options/settings.ts";
import { item } from "../text/item.ts";
import { quotedIfNeeded } from "../text/shell-quote.ts";
import { Directories } from "./directories.ts";
import { type Input, type Inputs, NO_FINDER } from "./input.ts";
import { logExemptions } from "./unfiltered.ts";
import { Sieve } from "./walk/entry-filter.ts";
import { Filters } from "./walk/filters.ts";
import { GitIgnore } from "./walk/git/gitignore.ts";
import type { WalkLog } from "./walk/log.ts";
import { threadsDeserved, workFor } from "./work.ts";

/** Gives the next few names; none once they have run out. */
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
  return host.threads.statAll(paths, threads);
}

/** `position` is how many names came before these. */
function namedInputs(host: Host, settings: Settings, names: string[], position: number): Input[] {
  if (names.length === 0) return [];
  const { operands } = settings.options;
  const isImplied = operands.length === 0 && listName(settings) === undefined;
  const inputs: Input[] = [];
  for (const info of examineAll(host, settings, names)()) {
    const name = names[inputs.length] ?? "";
    const refusal = refusalOf(settings, name, position + inputs.length + 1);
    const input: Input = { name, origin: "operand", info, error: 0, refusal, finder: NO_FINDER };
    if (name === "-") {
      input.origin = isImplied ? "implied stdin" : "stdin";
      input.info = host.files.statOpen(STDIN);
    }
    inputs.push(input);
  }
  return inputs;
}

class Expansion {
  private readonly host: Host;
  private readonly settings: Settings;
  private readonly names: Names;
  private readonly isStreamed: boolean;
  private readonly log: WalkLog;
  private readonly filters: Filters | undefined;
  private readonly sieve: Sieve;
  /** Made only for a run that names one. */
  private directories: Directories | undefined = undefined;
  /** Examined, and still to come after `batch`. */
  private readonly waiting: Input[][] = [];
  private batch: Input[] = [];
  private given = 0;
  private examined = 0;
  private arrivals: Input[] = [];
  private arrivalsTaken = 0;
  private hasFiles = false;
  private hasEnded = false;

  constructor(host: Host, settings: Settings, names: Names, isStreamed: boolean, log: WalkLog) {
    const { includes, excludes, gitignore } = settings.options;
    const filters = includes.length + excludes.length > 0 ? new Filters(host, settings) : undefined;
    if (filters !== undefined) log.unmatchedGlobs = () => filters.unmatched();
    const unreported = (_path: string, _error: number): void => {};
    this.host = host;
    this.settings = settings;
    this.names = names;
    this.isStreamed = isStreamed;
    this.log = log;
    this.filters = filters;
    this.sieve = new Sieve(host, filters, gitignore ? new GitIgnore(host, unreported) : undefined);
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
      if (isDirectory(input)) directories.startNext();
      else if (!directories.takes(input, !this.isStreamed)) return input;
    }
  }

  private takeBatch(): boolean {
    if (this.hasEnded) return false;
    // A file may be named long before its directory.
    const looksAhead = this.settings.expandsDirectories && !this.isStreamed;
    if (this.waiting.length === 0) while (this.examineMore() && looksAhead);
    this.batch = this.waiting.shift() ?? [];
    this.given = 0;
    this.hasEnded = this.batch.length === 0;
    if (this.hasEnded) this.finish();
    return !this.hasEnded;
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
    const { host, settings, sieve, log } = this;
    const inputs = this.nextInputs();
    if (inputs.length === 0) return false;
    this.waiting.push(inputs);
    if (sieve.isActive && settings.doubtsOperands) {
      logExemptions(host, sieve, settings.options.gitignore, inputs, log);
    }
    if (!settings.expandsDirectories) return true;
    for (const input of inputs) {
      if (input.info.kind === "file") this.hasFiles = true;
      if (!isDirectory(input)) continue;
      const directories =
        this.directories ?? new Directories(host, settings, this.filters, sieve, log);
      this.directories = directories;
      directories.add(input.name);
    }
    return true;
  }

  private finish(): void {
    const { directories, log } = this;
    if (directories === undefined || !this.settings.showsNotes) return;
    if (this.hasFiles && listName(this.settings) !== undefined) log.hasOverlap = true;
    directories.finish();
  }
}

function isDirectory(input: Input): boolean {
  return input.info.kind === "directory" && input.origin === "operand";
}

/** A streamed list is read no further than it has been counted. */
export function inputsFor(
  host: Host,
  settings: Settings,
  names: Names,
  isStreamed: boolean,
  log: WalkLog,
): Inputs {
  const expansion = new Expansion(host, settings, names, isStreamed, log);
  return (): Input | undefined => expansion.next();
}
