// Combines the options that choose among a directory's entries by name: --include, --exclude and --gitignore.

import type { Host, Listing } from "../../host/host.ts";
import type { Miss } from "../input.ts";
import { BY_GITIGNORE } from "./directory-operand.ts";
import type { Filters } from "./filters.ts";
import type { GitIgnore, IgnoreContext } from "./git/gitignore.ts";
import { matchedForm, prefixFor } from "./paths.ts";
import type { GlobContext } from "./user-globs.ts";

/** The rules that hold in one directory. They depend on which operand it was reached from. */
export interface DirectoryRules {
  globs: GlobContext;
  ignore: IgnoreContext | undefined;
}

export class EntryFilter {
  /** If it is not, every entry passes. */
  readonly isActive: boolean;
  readonly globs: Filters;
  readonly ignore: GitIgnore | undefined;

  private readonly host: Host;

  constructor(host: Host, globs: Filters, ignore: GitIgnore | undefined) {
    this.isActive = globs.isActive || ignore !== undefined;
    this.host = host;
    this.globs = globs;
    this.ignore = ignore;
  }

  /** The rules in a directory that is an operand. */
  start(operand: string, listing: Listing): DirectoryRules {
    const { host, ignore } = this;
    const globs = this.globs.start(matchedForm(host, operand));
    if (ignore === undefined) return { globs, ignore: undefined };
    const prefix = prefixFor(host, operand);
    return { globs, ignore: ignore.enter(ignore.start(operand), "", prefix, listing) };
  }

  /** The rules in a subdirectory. Undefined if its own entries show that it is to be passed over. */
  enter(
    outer: DirectoryRules,
    listed: string,
    prefix: string,
    listing: Listing,
  ): DirectoryRules | undefined {
    if (!this.isActive) return outer;
    const { ignore } = this;
    const name = matchedForm(this.host, listed);
    const globs = this.globs.descend(outer.globs, name);
    if (ignore === undefined || outer.ignore === undefined) return { globs, ignore: undefined };
    const context = ignore.enter(outer.ignore, name, prefix, listing);
    return context === undefined ? undefined : { globs, ignore: context };
  }

  /** The BY_ value of the option that passes over this entry, or zero. */
  reasonToSkip(rules: DirectoryRules, listed: string, isDirectory: boolean): number {
    if (!this.isActive) return 0;
    const { globs, ignore } = this;
    const name = matchedForm(this.host, listed);
    const reason = globs.reasonToSkip(rules.globs, name, isDirectory, true);
    if (reason !== 0 || ignore === undefined || rules.ignore === undefined) return reason;
    return ignore.passes(rules.ignore, name, isDirectory) ? 0 : BY_GITIGNORE;
  }

  /** For a file that --include passes over: whether another option does too. */
  isOtherwiseSkipped(rules: DirectoryRules, listed: string): boolean {
    const { ignore } = this;
    const name = matchedForm(this.host, listed);
    if (this.globs.isExcluded(rules.globs, name)) return true;
    return (
      ignore !== undefined &&
      rules.ignore !== undefined &&
      !ignore.passes(rules.ignore, name, false)
    );
  }

  /** For a file that --include passes over. One that git would ignore is no miss. */
  missFor(rules: DirectoryRules, listed: string): Miss | undefined {
    const { ignore } = this;
    const name = matchedForm(this.host, listed);
    const miss = this.globs.misses?.missFor(rules.globs, name, true);
    if (miss === undefined || ignore === undefined || rules.ignore === undefined) return miss;
    const isTaken = miss.shorter === "" || ignore.passes(rules.ignore, miss.shorter, false);
    return isTaken && ignore.passes(rules.ignore, name, false) ? miss : undefined;
  }
}
