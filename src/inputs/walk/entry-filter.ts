// Combines the options that choose among a directory's entries by name: --include, --exclude and --gitignore.

import type { Host, Listing } from "../../host/host.ts";
import { BY_GITIGNORE } from "./directory-operand.ts";
import type { Filters, GlobContext } from "./filters.ts";
import type { GitIgnore, IgnoreContext } from "./git/gitignore.ts";
import { matchedForm, prefixFor } from "./paths.ts";

/** The rules that hold in one directory. They depend on which operand it was reached from. */
export interface DirectoryRules {
  filter: GlobContext | undefined;
  ignore: IgnoreContext | undefined;
}

export class EntryFilter {
  /** If it is not, every entry passes. */
  readonly isActive: boolean;

  private readonly host: Host;
  private readonly filters: Filters | undefined;
  private readonly ignore: GitIgnore | undefined;

  constructor(host: Host, filters: Filters | undefined, ignore: GitIgnore | undefined) {
    this.isActive = filters !== undefined || ignore !== undefined;
    this.host = host;
    this.filters = filters;
    this.ignore = ignore;
  }

  /** The rules in a directory that is an operand. */
  start(operand: string, listing: Listing): DirectoryRules {
    const { host, filters, ignore } = this;
    const rules: DirectoryRules = { filter: undefined, ignore: undefined };
    if (filters !== undefined) rules.filter = filters.start(matchedForm(host, operand));
    if (ignore !== undefined) {
      rules.ignore = ignore.enter(ignore.start(operand), "", prefixFor(host, operand), listing);
    }
    return rules;
  }

  /** The rules in a subdirectory. Undefined if its own entries show that it is to be passed over. */
  enter(
    outer: DirectoryRules,
    listed: string,
    prefix: string,
    listing: Listing,
  ): DirectoryRules | undefined {
    if (!this.isActive) return outer;
    const { filters, ignore } = this;
    const name = matchedForm(this.host, listed);
    const rules: DirectoryRules = { filter: undefined, ignore: undefined };
    if (filters !== undefined && outer.filter !== undefined) {
      const context = outer.filter.copy();
      filters.descend(context, name);
      rules.filter = context;
    }
    if (ignore === undefined || outer.ignore === undefined) return rules;
    const context = ignore.enter(outer.ignore, name, prefix, listing);
    rules.ignore = context;
    return context === undefined ? undefined : rules;
  }

  /** For rules that `start` gave: an --include that took in a directory above also takes in this one. */
  inheritInclusion(rules: DirectoryRules, outer: DirectoryRules): void {
    const { filter } = rules;
    if (filter !== undefined && outer.filter?.isIncluded === true) filter.isIncluded = true;
  }

  /** Remembers which globs match this entry, for the note on those that match nothing. */
  recordMatches(rules: DirectoryRules, listed: string, isDirectory: boolean): void {
    const { filters } = this;
    if (filters === undefined || !filters.isWatching() || rules.filter === undefined) return;
    filters.recordMatches(rules.filter, matchedForm(this.host, listed), isDirectory);
  }

  /** The BY_ value of the option that passes over this entry, or zero. */
  reasonToSkip(rules: DirectoryRules, listed: string, isDirectory: boolean): number {
    if (!this.isActive) return 0;
    const { filters, ignore } = this;
    const name = matchedForm(this.host, listed);
    if (filters !== undefined && rules.filter !== undefined) {
      const reason = filters.reasonToSkip(
        rules.filter,
        name,
        isDirectory,
        isDirectory || filters.entersFile(name),
      );
      if (reason !== 0) return reason;
    }
    if (ignore === undefined || rules.ignore === undefined) return 0;
    return ignore.passes(rules.ignore, name, isDirectory) ? 0 : BY_GITIGNORE;
  }
}
