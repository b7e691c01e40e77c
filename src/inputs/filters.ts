// --include and --exclude, over one walk.

import type { Host } from "../host/host.ts";
import type { Options } from "../options/options.ts";
import { compileGlob, endsInLiteral, type Glob, type Name, nameOf } from "../text/glob.ts";
import { GlobList, NO_MATCH } from "../text/glob-list.ts";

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

function compile(host: Host, given: string): Glob {
  const pattern = host.platform === "windows" ? withSlashes(given) : given;
  if (!pattern.includes("/")) return compileGlob(pattern, "shell");
  const start = pattern.startsWith("/") || pattern.startsWith("./") ? "/" : "";
  return compileGlob(
    start + namesIn(pattern).join("/") + (pattern.endsWith("/") ? "/" : ""),
    "shell",
  );
}

export class Filters {
  private readonly isWindows: boolean;
  private readonly excludes: GlobList;
  private readonly includes: GlobList;
  /** Those that name a directory outright, and so take in all that it holds. */
  private readonly wholeIncludes: GlobList;
  /** The directory that the walk is in, as it is printed. */
  private path: Name[] = [];
  private operandLength = 0;
  /** The length of the path at which a whole directory was included. */
  private includedFrom = NOT_INCLUDED;

  constructor(host: Host, options: Options) {
    const includes = options.includes.map((pattern) => compile(host, pattern));
    this.isWindows = host.platform === "windows";
    this.excludes = new GlobList(options.excludes.map((pattern) => compile(host, pattern)));
    this.includes = new GlobList(includes);
    this.wholeIncludes = new GlobList(
      includes.filter((glob) => glob.isForDirectories || (glob.isAnchored && endsInLiteral(glob))),
    );
  }

  start(operand: string): void {
    const names = namesIn(this.isWindows ? operand.split("\\").join("/") : operand);
    this.path = names.map((name) => nameOf(name, "shell"));
    this.operandLength = names.length;
    const isIncluded =
      names.length > 0 && this.wholeIncludes.lastMatch(this.path, 0, true) !== NO_MATCH;
    this.includedFrom = isIncluded ? 0 : NOT_INCLUDED;
  }

  passes(name: string, isDirectory: boolean): boolean {
    this.path.push(nameOf(name, "shell"));
    const isIncluded =
      isDirectory ||
      this.includes.globs.length === 0 ||
      this.includedFrom !== NOT_INCLUDED ||
      this.matches(this.includes, false);
    const passes = isIncluded && !this.matches(this.excludes, isDirectory);
    this.path.pop();
    return passes;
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

  /** The path below the operand, or as printed. */
  private matches(list: GlobList, isDirectory: boolean): boolean {
    if (list.lastMatch(this.path, this.operandLength, isDirectory) !== NO_MATCH) return true;
    return this.operandLength > 0 && list.lastMatch(this.path, 0, isDirectory) !== NO_MATCH;
  }
}
