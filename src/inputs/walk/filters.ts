// --include and --exclude, over one walk.

import type { Host } from "../../host/host.ts";
import type { Options } from "../../options/options.ts";
import { UsageError } from "../../options/values.ts";
import { alternativesOf, MOST_ALTERNATIVES } from "../../text/braces.ts";
import { quotedValue } from "../../text/escape.ts";
import { compileGlob, endsInLiteral, type Glob, type Name, nameOf } from "../../text/glob.ts";
import { GlobList, NO_MATCH } from "../../text/glob-list.ts";
import { item } from "../../text/item.ts";
import { BY_EXCLUDE, BY_INCLUDE } from "./log.ts";
import { matchedForm } from "./matched-form.ts";

const NOT_INCLUDED = Number.MAX_SAFE_INTEGER;

/** Without the "." and empty names that say nothing of where it leads. */
function namesIn(path: string): string[] {
  return path.split("/").filter((name) => name !== "" && name !== ".");
}

/** On Windows a backslash parts names, except before a bracket, which it still makes literal. */
function withSlashes(pattern: string): string {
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

/** A glob as the user gave it, and its alternatives. */
interface Pattern {
  given: string;
  globs: Glob[];
}

function compile(host: Host, given: string): Pattern {
  const alternatives = alternativesOf(
    host.platform === "windows" ? withSlashes(given) : matchedForm(host, given),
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

export class Filters {
  private readonly isWindows: boolean;
  private readonly excludes: GlobList;
  private readonly includes: GlobList;
  /** Those that name a directory outright, and so take in all that it holds. */
  private readonly wholeIncludes: GlobList;
  private readonly watched: Pattern[];
  /** Their globs, each emptied at its first match. */
  private readonly unseen: GlobList;
  /** The directory that the walk is in, as it is printed. */
  private path: Name[] = [];
  private operandLength = 0;
  /** The length of the path at which a whole directory was included. */
  private includedFrom = NOT_INCLUDED;

  constructor(host: Host, options: Options, watchesMatches: boolean) {
    const includes = options.includes.map((pattern) => compile(host, pattern));
    const excludes = options.excludes.map((pattern) => compile(host, pattern));
    this.isWindows = host.platform === "windows";
    this.excludes = new GlobList(globsOf(excludes));
    this.includes = new GlobList(globsOf(includes));
    this.wholeIncludes = new GlobList(globsOf(includes).filter((glob) => namesDirectory(glob)));
    // Compiled again, since each is disabled at its first match.
    const watched: string[] = watchesMatches ? options.includes.concat(options.excludes) : [];
    this.watched = watched.map((pattern) => compile(host, pattern));
    this.unseen = new GlobList(globsOf(this.watched));
  }

  /** The watched globs that have matched nothing so far. */
  unmatched(): string[] {
    return this.watched
      .filter((pattern) => pattern.globs.every((glob) => glob.parts.length > 0))
      .map((pattern) => pattern.given);
  }

  start(operand: string): void {
    const names = namesIn(this.isWindows ? operand.split("\\").join("/") : operand);
    this.path = names.map((name) => nameOf(name, "shell"));
    this.operandLength = names.length;
    const isIncluded =
      names.length > 0 && this.wholeIncludes.lastMatch(this.path, 0, true) !== NO_MATCH;
    if (isIncluded) this.noteMatches(true);
    this.includedFrom = isIncluded ? 0 : NOT_INCLUDED;
  }

  /** BY_INCLUDE or BY_EXCLUDE if the name is to be passed over, and otherwise zero. */
  objection(name: string, isDirectory: boolean): number {
    this.path.push(nameOf(name, "shell"));
    if (this.watched.length > 0) this.noteMatches(isDirectory);
    const isIncluded =
      isDirectory ||
      this.includes.globs.length === 0 ||
      this.includedFrom !== NOT_INCLUDED ||
      this.matches(this.includes, false);
    const isExcluded = isIncluded && this.matches(this.excludes, isDirectory);
    this.path.pop();
    return isExcluded ? BY_EXCLUDE : isIncluded ? 0 : BY_INCLUDE;
  }

  enter(name: string): void {
    this.path.push(nameOf(name, "shell"));
    if (this.includedFrom === NOT_INCLUDED && this.matches(this.wholeIncludes, true)) {
      this.includedFrom = this.path.length;
    }
  }

  leave(): void {
    if (this.includedFrom === this.path.length) this.includedFrom = NOT_INCLUDED;
    this.path.pop();
  }

  private noteMatches(isDirectory: boolean): void {
    const { unseen } = this;
    for (
      let at = this.match(unseen, isDirectory);
      at !== NO_MATCH;
      at = this.match(unseen, isDirectory)
    ) {
      item(unseen.globs, at).parts = [];
    }
  }

  private matches(list: GlobList, isDirectory: boolean): boolean {
    return this.match(list, isDirectory) !== NO_MATCH;
  }

  /** A glob that matches the path below the operand, or as printed; or NO_MATCH. */
  private match(list: GlobList, isDirectory: boolean): number {
    const below = list.lastMatch(this.path, this.operandLength, isDirectory);
    if (below !== NO_MATCH || this.operandLength === 0) return below;
    return list.lastMatch(this.path, 0, isDirectory);
  }
}
