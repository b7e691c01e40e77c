// The globs of --include and --exclude: how they are spelt out, and what they are tried on.

import type { Host } from "../../host/host.ts";
import { UsageError } from "../../options/values.ts";
import { alternativesOf, MOST_ALTERNATIVES } from "../../text/braces.ts";
import { quotedValue } from "../../text/escape.ts";
import { compileGlob, endsInLiteral, type Glob, type Name, nameOf } from "../../text/glob.ts";
import { GlobList, NO_MATCH } from "../../text/glob-list.ts";
import { item } from "../../text/item.ts";
import { matchedForm, namesIn } from "./paths.ts";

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

/** The patterns that these globs stand for, with their braces spelt out. */
export function patternsOf(host: Host, globs: string[]): string[] {
  const patterns: string[] = [];
  for (const given of globs) {
    const alternatives = alternativesOf(
      host.platform === "windows" ? globWithSlashes(given) : matchedForm(host, given),
    );
    if (alternatives.length === 0) {
      throw new UsageError(
        `the braces in ${quotedValue(given)} spell out too much: the limit is ${MOST_ALTERNATIVES} globs, or 4 MiB`,
      );
    }
    for (const pattern of alternatives) patterns.push(pattern);
  }
  return patterns;
}

/** Whether an --include names a directory outright, and so takes in all that it holds. */
export function namesDirectory(pattern: string): boolean {
  const glob = compileOne(pattern);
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

export class UserGlobs {
  readonly patterns: string[];
  readonly list: GlobList;
  private readonly hasPaths: boolean;

  constructor(patterns: string[]) {
    this.patterns = patterns;
    this.list = new GlobList(patterns.map((pattern) => compileOne(pattern)));
    this.hasPaths = this.list.globs.some((glob) => glob.isAnchored);
  }

  /** The index of one that matches the path, either from below the operand or as it is printed; or NO_MATCH. */
  find({ path, operandLength }: GlobContext, isDirectory: boolean): number {
    const below = this.list.lastMatch(path, operandLength, isDirectory);
    if (below !== NO_MATCH || operandLength === 0 || !this.hasPaths) return below;
    return this.list.lastMatch(path, 0, isDirectory);
  }

  matches(context: GlobContext, isDirectory: boolean): boolean {
    return this.find(context, isDirectory) !== NO_MATCH;
  }

  /** The pattern that matches, or "". */
  matching(context: GlobContext, isDirectory: boolean): string {
    const index = this.find(context, isDirectory);
    return index === NO_MATCH ? "" : item(this.patterns, index);
  }

  /** The same for a file of this name in a directory. */
  matchingFile(directory: GlobContext, name: string): string {
    if (this.patterns.length === 0) return "";
    directory.path.push(nameOf(name, "shell"));
    const pattern = this.matching(directory, false);
    directory.path.pop();
    return pattern;
  }
}
