// --include and --exclude.

import { type Host, STDERR } from "../../host/host.ts";
import type { Settings } from "../../options/settings.ts";
import { UsageError } from "../../options/values.ts";
import { alternativesOf, hasBareComma, MOST_ALTERNATIVES } from "../../text/braces.ts";
import { quotedValue } from "../../text/escape.ts";
import { compileGlob, endsInLiteral, type Glob, type Name, nameOf } from "../../text/glob.ts";
import { GlobList, NO_MATCH } from "../../text/glob-list.ts";
import { item } from "../../text/item.ts";
import { hasArchiveEnding } from "../archive/endings.ts";
import { BY_EXCLUDE, BY_INCLUDE } from "./directory-operand.ts";
import { matchedForm, namesIn, withSlashes } from "./paths.ts";

/** On Windows a backslash parts names, except before a bracket, which it still makes literal. */
function globWithSlashes(pattern: string): string {
  let result = "";
  for (let at = 0; at < pattern.length; at++) {
    const isSeparator =
      pattern.charAt(at) === "\\" && !"[]".includes(pattern.charAt(at + 1) || "/");
    result += isSeparator ? "/" : pattern.charAt(at);
  }
  return result;
}

function compileOne(pattern: string): Glob {
  if (!pattern.includes("/")) return compileGlob(pattern, "shell");
  const start = pattern.startsWith("/") || pattern.startsWith("./") ? "/" : "";
  return compileGlob(
    start + namesIn(pattern).join("/") + (pattern.endsWith("/") ? "/" : ""),
    "shell",
  );
}

/** A glob as the user gave it, and the globs that its braces stand for. */
interface Pattern {
  given: string;
  globs: Glob[];
}

function compile(host: Host, given: string): Pattern {
  const alternatives = alternativesOf(
    host.platform === "windows" ? globWithSlashes(given) : matchedForm(host, given),
  );
  if (alternatives.length === 0) {
    throw new UsageError(
      `the braces in ${quotedValue(given)} spell out too much: the limit is ${MOST_ALTERNATIVES} globs, or 4 MiB`,
    );
  }
  return { given, globs: alternatives.map((pattern) => compileOne(pattern)) };
}

function globsOf(patterns: Pattern[]): Glob[] {
  const globs: Glob[] = [];
  for (const pattern of patterns) for (const glob of pattern.globs) globs.push(glob);
  return globs;
}

function namesDirectory(glob: Glob): boolean {
  return glob.isForDirectories || (glob.isAnchored && endsInLiteral(glob));
}

/** What the globs need to know about one directory. */
export class GlobContext {
  /** The directory's path, as it is printed. */
  readonly path: Name[];
  /** How many names at the start of that path are the operand's. */
  readonly operandLength: number;
  /** An --include has named it, or one above it. */
  isIncluded = false;

  constructor(path: Name[], operandLength: number) {
    this.path = path;
    this.operandLength = operandLength;
  }
}

export class Filters {
  /** If it is not, there are no globs. */
  readonly isActive: boolean;

  private readonly host: Host;
  private readonly entersArchives: boolean;
  private readonly excludes: GlobList;
  private readonly includes: GlobList;
  /** The includes that name a directory outright, and so take in all that it holds. */
  private readonly wholeIncludes: GlobList;
  /** The patterns that get a note if they never match. */
  private readonly watched: Pattern[];
  /** The globs of those patterns. Each is emptied at its first match, so that it is never tried again. */
  private readonly unseen: GlobList;

  /** A glob is watched for a match only where a note could come of it. */
  constructor(host: Host, { options, showsNotes }: Settings) {
    const includes = options.includes.map((pattern) => compile(host, pattern));
    const excludes = options.excludes.map((pattern) => compile(host, pattern));
    this.isActive = includes.length + excludes.length > 0;
    this.host = host;
    this.entersArchives = options.archives;
    this.excludes = new GlobList(globsOf(excludes));
    this.includes = new GlobList(globsOf(includes));
    this.wholeIncludes = new GlobList(globsOf(includes).filter((glob) => namesDirectory(glob)));
    const watchesAll = this.isActive && showsNotes && host.files.isTerminal(STDERR);
    // Compiled again, since each is disabled at its first match.
    this.watched = options.includes
      .concat(options.excludes)
      .filter((pattern) => watchesAll || (showsNotes && hasBareComma(pattern)))
      .map((pattern) => compile(host, pattern));
    this.unseen = new GlobList(globsOf(this.watched));
  }

  /** The watched globs that have matched nothing so far. */
  unmatched(): string[] {
    return this.watched
      .filter((pattern) => pattern.globs.every((glob) => glob.parts.length > 0))
      .map((pattern) => pattern.given);
  }

  start(operand: string): GlobContext {
    const path = namesIn(withSlashes(this.host, operand)).map((name) => nameOf(name, "shell"));
    const context = new GlobContext(path, path.length);
    context.isIncluded =
      path.length > 0 && this.wholeIncludes.lastMatch(path, 0, true) !== NO_MATCH;
    if (context.isIncluded) this.markMatched(context, true);
    return context;
  }

  /** The context in a subdirectory. */
  descend(outer: GlobContext, name: string): GlobContext {
    if (!this.isActive) return outer;
    const inner = new GlobContext(outer.path.concat([nameOf(name, "shell")]), outer.operandLength);
    inner.isIncluded = outer.isIncluded || match(this.wholeIncludes, inner, true) !== NO_MATCH;
    return inner;
  }

  /** The context inside an archive. `below` is its path from the operand, and is empty if it is the operand. */
  enterArchive(operand: string, below: string[]): GlobContext {
    let context = this.start(operand);
    for (const name of below) context = this.descend(context, name);
    const own = new GlobContext(context.path, below.length === 0 ? 0 : context.operandLength);
    if (own.path.length > 0 && match(this.includes, own, false) !== NO_MATCH)
      context.isIncluded = true;
    return context;
  }

  /**
   * BY_INCLUDE or BY_EXCLUDE if the name is to be passed over, and otherwise zero. --include keeps nothing from being
   * entered: no directory, and no archive that `isOnDisk`. The globs that match are remembered, for the note on those that never do.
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
      this.includes.globs.length === 0 ||
      context.isIncluded ||
      (isOnDisk && this.entersArchives && hasArchiveEnding(name)) ||
      match(this.includes, context, false) !== NO_MATCH;
    const isExcluded = isIncluded && match(this.excludes, context, isDirectory) !== NO_MATCH;
    context.path.pop();
    return isExcluded ? BY_EXCLUDE : isIncluded ? 0 : BY_INCLUDE;
  }

  isWatching(): boolean {
    return this.watched.length > 0;
  }

  private markMatched(context: GlobContext, isDirectory: boolean): void {
    const { unseen } = this;
    let at = match(unseen, context, isDirectory);
    for (; at !== NO_MATCH; at = match(unseen, context, isDirectory))
      item(unseen.globs, at).parts = [];
  }
}

/**
 * The index of a glob that matches the path, either from below the operand or as it is printed; or
 * NO_MATCH.
 */
function match(list: GlobList, context: GlobContext, isDirectory: boolean): number {
  const { path, operandLength } = context;
  const below = list.lastMatch(path, operandLength, isDirectory);
  if (below !== NO_MATCH || operandLength === 0) return below;
  return list.lastMatch(path, 0, isDirectory);
}
