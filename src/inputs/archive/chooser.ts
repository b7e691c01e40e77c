// Chooses among one archive's entries, as a walk does among a directory's files, and makes inputs of them.

import type { Host } from "../../host/host.ts";
import type { Settings } from "../../options/settings.ts";
import { item } from "../../text/item.ts";
import { type Input, inputOf, isFound, lookedInto, type Miss, missOf, UNSIZED } from "../input.ts";
import {
  BY_GITIGNORE,
  BY_INCLUDE,
  BY_SKIP_BINARY,
  DirectoryOperand,
} from "../walk/directory-operand.ts";
import type { Filters } from "../walk/filters.ts";
import type { WalkLog } from "../walk/log.ts";
import { matchedForm, namesIn, prefixFor } from "../walk/paths.ts";
import type { GlobContext } from "../walk/user-globs.ts";
import { Allowance } from "./allowance.ts";
import { Container, depthOf, type Entry, relativePath } from "./entry.ts";
import type { ArchiveState } from "./reader.ts";

/** No system's path holds more, and the time that matching takes grows with the square of their number. */
const MOST_NAMES = 2048;

export class Chooser {
  readonly container: Container;

  private readonly host: Host;
  private readonly settings: Settings;
  private readonly archive: Input;
  private readonly filters: Filters;
  private readonly context: GlobContext;
  /** Of the last path that the globs were tried on. */
  private miss: Miss | undefined = undefined;
  private isExcluded = false;

  constructor(host: Host, settings: Settings, archive: Input, filters: Filters, log: WalkLog) {
    const owner = isFound(archive)
      ? log.directoryOf(archive)
      : new DirectoryOperand(archive.name, archive.operand);
    const below = isFound(archive) ? archive.name.slice(prefixFor(host, owner.path).length) : "";
    this.host = host;
    this.settings = settings;
    this.archive = archive;
    const outer = archive.entry?.container;
    const container = new Container(
      owner,
      depthOf(archive.entry) + 1,
      outer?.allowance ?? new Allowance(),
    );
    this.container = container;
    this.filters = filters;
    this.context = filters.enterArchive(
      matchedForm(host, owner.path),
      namesIn(matchedForm(host, below)),
    );
    const { context } = this;
    if (outer?.isIncluded === true) context.isIncluded = true;
    container.isIncluded = context.isIncluded;
    if (isFound(archive)) owner.archives++;
    else log.unfiltered.withdrawArchive(archive.name);
    if (isFound(archive) && log.namedFile(archive) !== undefined) log.foundArchiveNames++;
  }

  /** The input for an entry, unless it is passed over without a note. */
  inputFor(entry: Entry, state: ArchiveState): Input | undefined {
    const { container, archive } = this;
    const { owner } = container;
    const path = relativePath(entry.path);
    // macOS adds one of these for each file's attributes.
    if (path.includes("._") && path.slice(path.lastIndexOf("/") + 1).startsWith("._"))
      return undefined;
    const reason = this.reasonToSkip(entry, path);
    if (reason !== 0) owner.leaveOut(reason);
    if (entry.kind === "hard link") {
      if (reason === 0) state.hasHardLinks = true;
      return undefined;
    }
    const miss = this.missFor(entry, reason, path);
    if (reason !== 0 && miss === undefined) return undefined;
    if (reason === 0) owner.entries++;
    entry.container = container;
    const input = inputOf(`${archive.name}/${path}`, "entry", archive.operand, UNSIZED);
    input.refusal = entry.refusal;
    input.entry = entry;
    input.miss = miss;
    return input;
  }

  private reasonToSkip(entry: Entry, path: string): number {
    const byGlob = this.filters.isActive ? this.reasonByGlobs(entry, path) : 0;
    if (byGlob !== 0) return byGlob;
    if (this.isIgnored(path)) return BY_GITIGNORE;
    return entry.kind === "sparse" && this.settings.options.skipsBinary ? BY_SKIP_BINARY : 0;
  }

  private isIgnored(path: string): boolean {
    return this.settings.options.gitignore && `/${path}/`.includes("/.git/");
  }

  private missFor(entry: Entry, reason: number, path: string): Miss | undefined {
    if (reason === BY_SKIP_BINARY) return missOf("needs-unpacker", "", "");
    if (reason !== BY_INCLUDE || this.isIgnored(path)) return undefined;
    const mayBeArchive = this.settings.options.nested && !this.isExcluded && entry.refusal === "";
    return mayBeArchive ? lookedInto(this.miss) : this.miss;
  }

  /** It meets each name in the path as a walk would. */
  private reasonByGlobs(entry: Entry, path: string): number {
    const { filters } = this;
    let { context } = this;
    const names = namesIn(matchedForm(this.host, path));
    if (names.length > MOST_NAMES) {
      entry.refusal = `Cannot match a glob against a path of over ${MOST_NAMES} names`;
      return 0;
    }
    for (let depth = 0; ; depth++) {
      const isDirectory = depth < names.length - 1;
      const name = names.length === 0 ? "" : item(names, depth);
      const reason = filters.reasonToSkip(context, name, isDirectory, false);
      if (reason === BY_INCLUDE) {
        this.miss = filters.misses?.missFor(context, name, false);
        this.isExcluded = this.settings.options.nested && filters.isExcluded(context, name);
      }
      if (reason !== 0 || !isDirectory) return reason;
      context = filters.descend(context, name);
    }
  }
}
