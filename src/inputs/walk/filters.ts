// --include and --exclude.

import type { Host } from "../../host/host.ts";
import type { Settings } from "../../options/settings.ts";
import { hasBareComma } from "../../text/braces.ts";
import { nameOf } from "../../text/glob.ts";
import { NO_MATCH } from "../../text/glob-list.ts";
import { item } from "../../text/item.ts";
import { hasArchiveEnding } from "../archive/endings.ts";
import { BY_EXCLUDE, BY_INCLUDE } from "./directory-operand.ts";
import { Misses } from "./misses.ts";
import { namesIn, withSlashes } from "./paths.ts";
import { GlobContext, namesDirectory, patternsOf, UserGlobs } from "./user-globs.ts";

export class Filters {
  /** If it is not, there are no globs. */
  readonly isActive: boolean;
  /** It is there only if a note could come of what --include passes over. */
  readonly misses: Misses | undefined;

  private readonly host: Host;
  private readonly entersArchives: boolean;
  private readonly entersInnerArchives: boolean;
  private readonly excludes: UserGlobs;
  private readonly includes: UserGlobs;
  /** Those of them that name a directory. */
  private readonly wholeIncludes: UserGlobs;
  /** The globs, as given, that get a note if they never match. */
  private readonly watched: string[];
  /** Their patterns. Each is emptied at its first match, so that it is never tried again. */
  private readonly unseen: UserGlobs;
  private seenCount = 0;

  constructor(host: Host, settings: Settings) {
    const { options, looksForNotes, looksForHints } = settings;
    const includes = patternsOf(host, options.includes);
    const mindsMisses = looksForHints || (looksForNotes && options.decompress);
    this.isActive = includes.length + options.excludes.length > 0;
    this.host = host;
    this.entersArchives = options.archives;
    this.entersInnerArchives = options.nested;
    this.excludes = new UserGlobs(patternsOf(host, options.excludes));
    this.includes = new UserGlobs(includes);
    this.wholeIncludes = new UserGlobs(includes.filter((pattern) => namesDirectory(pattern)));
    this.watched = options.includes
      .concat(options.excludes)
      .filter((glob) => looksForHints || (looksForNotes && hasBareComma(glob)));
    this.unseen = new UserGlobs(patternsOf(host, this.watched));
    this.misses =
      mindsMisses && includes.length > 0
        ? new Misses(settings, this.includes, this.excludes)
        : undefined;
  }

  /** The watched globs that have matched nothing so far. */
  unmatched(): string[] {
    let end = 0;
    return this.watched.filter((given) => {
      const start = end;
      end += patternsOf(this.host, [given]).length;
      return this.unseen.list.globs.slice(start, end).every((glob) => glob.parts.length > 0);
    });
  }

  start(operand: string): GlobContext {
    const path = namesIn(withSlashes(this.host, operand)).map((name) => nameOf(name, "shell"));
    const context = new GlobContext(path, path.length);
    context.isIncluded =
      path.length > 0 && this.wholeIncludes.list.lastMatch(path, 0, true) !== NO_MATCH;
    if (context.isIncluded) this.markMatched(context, true);
    return context;
  }

  /** The context in a subdirectory. */
  descend(outer: GlobContext, name: string): GlobContext {
    if (!this.isActive) return outer;
    const inner = new GlobContext(outer.path.concat([nameOf(name, "shell")]), outer.operandLength);
    inner.isIncluded = outer.isIncluded || this.wholeIncludes.matches(inner, true);
    return inner;
  }

  /** The context inside an archive. `below` is its path from the operand, and is empty if it is the operand. */
  enterArchive(operand: string, below: string[]): GlobContext {
    let context = this.start(operand);
    for (const name of below) context = this.descend(context, name);
    const own = new GlobContext(context.path, below.length === 0 ? 0 : context.operandLength);
    if (own.path.length > 0 && this.includes.matches(own, false)) context.isIncluded = true;
    return context;
  }

  /**
   * BY_INCLUDE or BY_EXCLUDE if the name is to be passed over, and otherwise zero. --include keeps nothing from being
   * entered: no directory, and no file that is named as an archive. The globs that match are remembered, for the note on those that never do.
   */
  reasonToSkip(
    context: GlobContext,
    name: string,
    isDirectory: boolean,
    isOnDisk: boolean,
  ): number {
    if (!this.isActive) return 0;
    context.path.push(nameOf(name, "shell"));
    if (this.isWatching()) this.markMatched(context, isDirectory);
    const isIncluded =
      isDirectory ||
      this.includes.patterns.length === 0 ||
      context.isIncluded ||
      ((isOnDisk ? this.entersArchives : this.entersInnerArchives) && hasArchiveEnding(name)) ||
      this.includes.matches(context, false);
    const isExcluded = isIncluded && this.excludes.matches(context, isDirectory);
    context.path.pop();
    return isExcluded ? BY_EXCLUDE : isIncluded ? 0 : BY_INCLUDE;
  }

  /** For a file that --include passes over. */
  isExcluded(context: GlobContext, name: string): boolean {
    return this.excludes.matchingFile(context, name) !== "";
  }

  isWatching(): boolean {
    return this.seenCount < this.unseen.patterns.length;
  }

  private markMatched(context: GlobContext, isDirectory: boolean): void {
    const { unseen } = this;
    let at = unseen.find(context, isDirectory);
    for (; at !== NO_MATCH; at = unseen.find(context, isDirectory)) {
      item(unseen.list.globs, at).parts = [];
      this.seenCount++;
    }
  }
}
