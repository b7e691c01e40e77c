// Knows what the directories that a run names stand for, so that nothing is counted twice. It keeps
// no file's name: a directory is asked whether it would give one, by going down to it as a walk would.

import { ENTRY_DIRECTORY, type Host, type Listing } from "../../host/host.ts";
import { item } from "../../text/item.ts";
import { Entries, kindIn } from "./entries.ts";
import type { Scope, Sieve } from "./entry-filter.ts";
import { BY_NO_RECURSION, type Visit } from "./log.ts";
import { listingOf } from "./long-paths.ts";
import { comparedForm, namesIn, prefixFor, withSlashes } from "./paths.ts";

/** A directory as one operand's walk meets it. */
class Spot {
  readonly path: string;
  /** Undefined if the walk does not enter it. */
  readonly scope: Scope | undefined;
  readonly isReadable: boolean;
  /** Those that are no links, by their compared form. */
  readonly directories = new Map<string, string>();
  /** Those of them that have been asked about. */
  readonly below = new Map<string, Spot>();

  constructor(host: Host, path: string, scope: Scope | undefined, listing: Listing) {
    this.path = path;
    this.scope = scope;
    this.isReadable = listing.error === 0;
    const entries = new Entries(listing);
    for (let name = entries.next(); name !== ""; name = entries.next()) {
      if (entries.kind === ENTRY_DIRECTORY) this.directories.set(comparedForm(host, name), name);
    }
  }
}

/** A path that is, or leads to, a directory that was named. */
export class Branch {
  readonly branches = new Map<string, Branch>();
  /** Of the first operand that names it. */
  visit: Visit | undefined = undefined;
  spot: Spot | undefined = undefined;
}

/** The earlier operands that stand for what is in a directory. */
export interface Rivals {
  scopes: Scope[];
  /** The directory's own, if any operand names it or one below it. */
  branch: Branch | undefined;
}

/** An operand whose walk comes to the directory that holds a path. */
interface Approach {
  visit: Visit;
  spot: Spot;
  scope: Scope;
}

export class Overlap {
  private readonly host: Host;
  private readonly isRecursive: boolean;
  private readonly sieve: Sieve;
  private readonly relative = new Branch();
  private readonly absolute = new Branch();

  constructor(host: Host, isRecursive: boolean, sieve: Sieve) {
    this.host = host;
    this.isRecursive = isRecursive;
    this.sieve = sieve;
  }

  add(visit: Visit): void {
    const branch = this.branchFor(visit.operand);
    if (branch.visit === undefined) branch.visit = visit;
  }

  /** A spelling that all paths to the same place share. */
  keyFor(path: string): string {
    const start = this.topFor(path) === this.absolute ? "/" : "";
    return start + comparedForm(this.host, this.namesOf(path).join("/"));
  }

  /** The first operand that finds this file. One that cannot be examined must be listed, to be found. */
  finderOf(path: string, isExamined: boolean): Visit | undefined {
    const name = this.lastNameOf(path);
    if (name === "" || !path.endsWith(name)) return undefined;
    let first: Visit | undefined;
    for (const { visit, spot, scope } of this.approaches(path)) {
      if (!spot.isReadable) continue;
      if (!isExamined && kindIn(listingOf(this.host, spot.path), name) === 0) continue;
      const cause = this.sieve.objection(scope, name, false);
      if (cause !== 0) visit.leaveOut(cause, -1);
      else if (first === undefined || visit.number < first.number) first = visit;
    }
    return first;
  }

  /** Tells each walk that left this directory out that it was named. Call it once all are added. */
  excuse(named: Visit): void {
    if (this.branchFor(named.operand).visit !== named) return;
    const key = comparedForm(this.host, this.lastNameOf(named.operand));
    for (const { visit, spot, scope } of this.approaches(named.operand)) {
      const name = spot.directories.get(key);
      if (name === undefined) continue;
      const cause = this.sieve.objection(scope, name, true);
      if (cause !== 0 || !this.isRecursive) visit.leaveOut(cause || BY_NO_RECURSION, -1);
    }
  }

  /** At the start of a walk. A name that is given again is counted again, so that has none. */
  rivalsOf(own: Visit): Rivals | undefined {
    const branch = this.branchFor(own.operand);
    if (!this.isRecursive || branch.visit !== own) return undefined;
    const scopes: Scope[] = [];
    for (const { visit, spot } of this.approaches(own.operand)) {
      const inner =
        visit.number < own.number ? this.descend(spot, this.lastNameOf(own.operand)) : undefined;
      if (inner !== undefined && inner.scope !== undefined) scopes.push(inner.scope);
    }
    return { scopes, branch };
  }

  /** In a subdirectory that the walk of `own` enters. */
  rivalsIn(
    outer: Rivals,
    own: Visit,
    name: string,
    prefix: string,
    listing: Listing,
  ): Rivals | undefined {
    const { sieve } = this;
    const scopes: Scope[] = [];
    for (const scope of outer.scopes) {
      if (sieve.objection(scope, name, true) !== 0) continue;
      const inner = sieve.enter(scope, name, prefix, listing);
      if (inner !== undefined) scopes.push(inner);
    }
    const above = outer.branch;
    const branch =
      above === undefined ? undefined : above.branches.get(comparedForm(this.host, name));
    const named = branch === undefined ? undefined : branch.visit;
    if (named !== undefined && named.number < own.number)
      scopes.push(sieve.start(named.operand, listing));
    return scopes.length === 0 && branch === undefined ? undefined : { scopes, branch };
  }

  isTaken(rivals: Rivals, name: string): boolean {
    for (const scope of rivals.scopes) {
      if (this.sieve.objection(scope, name, false) === 0) return true;
    }
    return false;
  }

  private namesOf(path: string): string[] {
    return namesIn(withSlashes(this.host, path));
  }

  private lastNameOf(path: string): string {
    return this.namesOf(path).pop() ?? "";
  }

  private topFor(path: string): Branch {
    return withSlashes(this.host, path).startsWith("/") ? this.absolute : this.relative;
  }

  private branchFor(path: string): Branch {
    let branch = this.topFor(path);
    for (const name of this.namesOf(path)) {
      const key = comparedForm(this.host, name);
      const next = branch.branches.get(key) ?? new Branch();
      branch.branches.set(key, next);
      branch = next;
    }
    return branch;
  }

  private approaches(path: string): Approach[] {
    const names = this.namesOf(path);
    const found: Approach[] = [];
    let branch = this.topFor(path);
    for (let depth = 0; depth < names.length; depth++) {
      const { visit } = branch;
      if (visit !== undefined && (this.isRecursive || depth === names.length - 1)) {
        let spot: Spot | undefined = this.spotOf(branch, visit.operand);
        for (let at = depth; at < names.length - 1 && spot !== undefined; at++) {
          spot = this.descend(spot, item(names, at));
        }
        if (spot !== undefined && spot.scope !== undefined)
          found.push({ visit, spot, scope: spot.scope });
      }
      const next = branch.branches.get(comparedForm(this.host, item(names, depth)));
      if (next === undefined) break;
      branch = next;
    }
    return found;
  }

  private spotOf(branch: Branch, operand: string): Spot {
    if (branch.spot !== undefined) return branch.spot;
    const listing = listingOf(this.host, operand);
    const spot = new Spot(this.host, operand, this.sieve.start(operand, listing), listing);
    branch.spot = spot;
    return spot;
  }

  /** Undefined if a walk that is at `outer` goes no further that way. */
  private descend(outer: Spot, given: string): Spot | undefined {
    const { host, sieve } = this;
    const key = comparedForm(host, given);
    const known = outer.below.get(key);
    if (known !== undefined) return known;
    const name = outer.directories.get(key);
    const { scope } = outer;
    if (name === undefined || scope === undefined) return undefined;
    if (sieve.objection(scope, name, true) !== 0) return undefined;
    const path = prefixFor(host, outer.path) + name;
    const listing = listingOf(host, path);
    const spot = new Spot(host, path, sieve.enter(scope, name, `${path}/`, listing), listing);
    outer.below.set(key, spot);
    return spot;
  }
}
