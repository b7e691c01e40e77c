// The options that choose among a directory's entries by name, as one.

import type { Host, Listing } from "../../host/host.ts";
import type { FilterPlace, Filters } from "./filters.ts";
import type { GitIgnore, IgnorePlace } from "./git/gitignore.ts";
import { BY_GITIGNORE } from "./log.ts";
import { matchedForm, prefixFor } from "./paths.ts";

/** What holds in one directory, as it is reached from one operand. */
export interface Scope {
  filter: FilterPlace | undefined;
  ignore: IgnorePlace | undefined;
}

export class Sieve {
  /** Otherwise everything passes. */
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

  start(operand: string, listing: Listing): Scope {
    const { host, filters, ignore } = this;
    const scope: Scope = { filter: undefined, ignore: undefined };
    if (filters !== undefined) scope.filter = filters.start(matchedForm(host, operand));
    if (ignore !== undefined) {
      scope.ignore = ignore.enter(ignore.start(operand), "", prefixFor(host, operand), listing);
    }
    return scope;
  }

  /** Undefined if the directory's own entries show that it is to be passed over. */
  enter(outer: Scope, listed: string, prefix: string, listing: Listing): Scope | undefined {
    if (!this.isActive) return outer;
    const { filters, ignore } = this;
    const name = matchedForm(this.host, listed);
    const scope: Scope = { filter: undefined, ignore: undefined };
    if (filters !== undefined && outer.filter !== undefined) {
      scope.filter = filters.enter(outer.filter, name);
    }
    if (ignore === undefined || outer.ignore === undefined) return scope;
    const place = ignore.enter(outer.ignore, name, prefix, listing);
    scope.ignore = place;
    return place === undefined ? undefined : scope;
  }

  /** The BY_ value of the option that passes over this entry, or zero. */
  objection(scope: Scope, listed: string, isDirectory: boolean): number {
    if (!this.isActive) return 0;
    const { filters, ignore } = this;
    const name = matchedForm(this.host, listed);
    if (filters !== undefined && scope.filter !== undefined) {
      const cause = filters.objection(scope.filter, name, isDirectory);
      if (cause !== 0) return cause;
    }
    if (ignore === undefined || scope.ignore === undefined) return 0;
    return ignore.passes(scope.ignore, name, isDirectory) ? 0 : BY_GITIGNORE;
  }
}
