// Of the files that --include passes over, finds those that may hold what was asked for. It goes only by their names.

import type { Settings } from "../../options/settings.ts";
import { inAnyCase } from "../../text/any-case.ts";
import { lowerCase } from "../../text/ascii.ts";
import {
  hasArchiveEnding,
  hasForeignArchiveEnding,
  hasPackageEnding,
  hasRefusedEnding,
  hasUnpackedEnding,
  withoutPackedEnding,
} from "../archive/endings.ts";
import { type Miss, missOf } from "../input.ts";
import { GlobContext, namesDirectory, UserGlobs } from "./user-globs.ts";

function withSlash(pattern: string): string {
  return pattern.endsWith("/") ? pattern : `${pattern}/`;
}

/** What follows the last dot, or else the whole, in lower case. */
function extensionOf(text: string): string {
  return lowerCase(text.slice(text.lastIndexOf(".") + 1));
}

/** The extensions that these patterns can match; or none, if one of them does not spell its own out. */
function extensionsOf(patterns: string[]): Set<string> {
  const all = patterns.map((pattern) => extensionOf(pattern));
  const isOpen = all.some(
    (each) => each === "" || [..."*?]/\\"].some((sign) => each.includes(sign)),
  );
  return new Set<string>(isOpen ? [] : all);
}

export class Misses {
  private readonly settings: Settings;
  private readonly includes: UserGlobs;
  private readonly excludes: UserGlobs;
  // The includes in any case, and those of them that name a directory. They serve only a hint.
  private readonly caseless: UserGlobs;
  private readonly wholeCaseless: UserGlobs;
  /** A look at these spares most names a second match, which would cost as much as the first. */
  private readonly extensions: Set<string>;
  /** The last directory that was asked about, and the one of those last that would take it in; or "". */
  private directory = new GlobContext([], 0);
  private takesDirectory = "";

  constructor(settings: Settings, includes: UserGlobs, excludes: UserGlobs) {
    const patterns = includes.patterns.filter(() => settings.looksForHints);
    const whole = patterns.filter((pattern) => namesDirectory(pattern));
    this.settings = settings;
    this.includes = includes;
    this.excludes = excludes;
    this.caseless = new UserGlobs(patterns.map((pattern) => inAnyCase(pattern)));
    this.wholeCaseless = new UserGlobs(whole.map((pattern) => withSlash(inAnyCase(pattern))));
    this.extensions = extensionsOf(patterns);
  }

  /** For a file that --include passes over. One that --exclude would pass over too is no miss. */
  missFor(context: GlobContext, name: string, isOnDisk: boolean): Miss | undefined {
    const miss = this.notIncluded(context, name, isOnDisk) ?? this.nearMiss(context, name);
    if (miss === undefined || this.excludes.matchingFile(context, name) !== "") return undefined;
    const isShorterExcluded =
      miss.shorter !== "" && this.excludes.matchingFile(context, miss.shorter) !== "";
    return isShorterExcluded ? undefined : miss;
  }

  private notIncluded(context: GlobContext, name: string, isOnDisk: boolean): Miss | undefined {
    const { archives, decompress } = this.settings.options;
    // On disk, a file with an archive's ending has been entered.
    if (archives && (hasForeignArchiveEnding(name) || hasArchiveEnding(name)))
      return missOf("not-included", "", "");
    const shorter = decompress ? withoutPackedEnding(name) : "";
    if (shorter === "") return undefined;
    const ending = name.slice(shorter.length);
    // No glob would have such a file counted, or refused with a command that counts it.
    if (!hasUnpackedEnding(name) && !hasRefusedEnding(name))
      return this.includes.matchingFile(context, shorter) === ""
        ? undefined
        : missOf("not-included", "", shorter);
    const pattern =
      archives && isOnDisk && hasArchiveEnding(shorter)
        ? `*${shorter.slice(shorter.lastIndexOf("."))}`
        : this.includes.matchingFile(context, shorter);
    if (pattern !== "") return missOf("not-included", pattern + ending, shorter);
    const nearly = this.caseless.matchingFile(context, shorter);
    return nearly === "" ? undefined : missOf("near-miss", nearly + ending, shorter);
  }

  private nearMiss(context: GlobContext, name: string): Miss | undefined {
    if (!this.settings.looksForHints) return undefined;
    const { archives, nested } = this.settings.options;
    if (archives && !nested && hasPackageEnding(name)) return missOf("near-miss", "", "");
    const mayMatch = this.extensions.size === 0 || this.extensions.has(extensionOf(name));
    const include =
      this.takingDirectory(context) || (mayMatch ? this.caseless.matchingFile(context, name) : "");
    return include === "" ? undefined : missOf("near-miss", include, "");
  }

  private takingDirectory(context: GlobContext): string {
    if (this.wholeCaseless.patterns.length === 0) return "";
    if (context === this.directory) return this.takesDirectory;
    const { path, operandLength } = context;
    this.directory = context;
    this.takesDirectory = "";
    for (let depth = path.length; depth >= Math.max(operandLength, 1); depth--) {
      const above = new GlobContext(
        path.slice(0, depth),
        depth > operandLength ? operandLength : 0,
      );
      this.takesDirectory = this.takesDirectory || this.wholeCaseless.matching(above, true);
    }
    return this.takesDirectory;
  }
}
