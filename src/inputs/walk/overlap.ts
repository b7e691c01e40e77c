// Knows what the directories that a run names stand for, so that nothing is counted twice.
//
// It keeps no list of the files that were found. To learn whether `d/a/b` is among the files of the
// operand `d`, it goes down from `d` to `d/a` as the walk would, and asks the filters there about `b`.
// What it learns of each directory on the way is kept, so that none is listed again.

import { ENTRY_DIRECTORY, type Host, type Listing } from "../../host/host.ts";
import { item } from "../../text/item.ts";
import { BY_LINK, BY_NO_RECURSION, type DirectoryOperand } from "./directory-operand.ts";
import { Entries } from "./entries.ts";
import type { DirectoryRules, EntryFilter } from "./entry-filter.ts";
import { listingOf } from "./long-paths.ts";
import { comparedForm, isAbsolute, namesIn, prefixFor, withSlashes } from "./paths.ts";

/** A directory as the walk of one operand reaches it. */
class ReachedDirectory {
  readonly path: string;
  /** Undefined if the walk does not enter it. */
  readonly rules: DirectoryRules | undefined;
  readonly isReadable: boolean;
  /** The names of its subdirectories, links aside, by their compared form. */
  readonly subdirectories = new Map<string, string>();
  /** Those of them that have been reached in turn. */
  readonly below = new Map<string, ReachedDirectory>();
  /** All of its entries. Few runs need them, so they are kept only once one does. */
  private readonly names = new Set<string>();
  private hasNames = false;

  constructor(host: Host, path: string, rules: DirectoryRules | undefined, listing: Listing) {
    this.path = path;
    this.rules = rules;
    this.isReadable = listing.error === 0;
    const entries = new Entries(listing);
    for (let name = entries.next(); name !== ""; name = entries.next()) {
      if (entries.kind === ENTRY_DIRECTORY) this.subdirectories.set(comparedForm(host, name), name);
    }
  }

  lists(host: Host, wanted: string): boolean {
    if (!this.hasNames) {
      const entries = new Entries(listingOf(host, this.path));
      for (let name = entries.next(); name !== ""; name = entries.next()) this.names.add(name);
      this.hasNames = true;
    }
    return this.names.has(wanted);
  }
}

/** A node in the tree of the paths that are, or lead to, a directory operand. */
export class PathNode {
  readonly children = new Map<string, PathNode>();
  /** The first operand that names this very path, if any does. */
  directory: DirectoryOperand | undefined = undefined;
  reached: ReachedDirectory | undefined = undefined;
}

/** The earlier operands whose walks also enter the directory that a walk is in. */
export interface EarlierOperands {
  /** The rules that hold there for each of them. */
  rules: DirectoryRules[];
  /** The directory's node, if any operand names it or one below it. */
  node: PathNode | undefined;
}

/** An operand whose walk enters the directory that holds some path. */
interface Arrival {
  directory: DirectoryOperand;
  parent: ReachedDirectory;
  rules: DirectoryRules;
}

/** An operand whose walk meets some path, and the BY_ value for which it leaves that out, or zero. */
export interface Meeting {
  directory: DirectoryOperand;
  reason: number;
}

export class Overlap {
  private readonly host: Host;
  private readonly isRecursive: boolean;
  private readonly filter: EntryFilter;
  private readonly relativeRoot = new PathNode();
  private readonly absoluteRoot = new PathNode();

  constructor(host: Host, isRecursive: boolean, filter: EntryFilter) {
    this.host = host;
    this.isRecursive = isRecursive;
    this.filter = filter;
  }

  add(directory: DirectoryOperand): void {
    const node = this.nodeFor(directory.path);
    if (node.directory === undefined) node.directory = directory;
  }

  /** A name that could not be examined is met only if it is listed, as a broken link is. */
  walksMeetingFile(path: string, isExamined: boolean): Meeting[] {
    const meetings: Meeting[] = [];
    const name = this.lastNameOf(path);
    if (name === "" || !path.endsWith(name)) return meetings;
    for (const { directory, parent, rules } of this.arrivalsAbove(path)) {
      if (!parent.isReadable || (!isExamined && !parent.lists(this.host, name))) continue;
      meetings.push({ directory, reason: this.filter.reasonToSkip(rules, name, false) });
    }
    return meetings;
  }

  /** A directory that is named twice is met only for the first of those. */
  walksMeetingDirectory(named: DirectoryOperand): Meeting[] {
    const meetings: Meeting[] = [];
    if (this.nodeFor(named.path).directory !== named) return meetings;
    const key = comparedForm(this.host, this.lastNameOf(named.path));
    for (const { directory, parent, rules } of this.arrivalsAbove(named.path)) {
      const name = parent.subdirectories.get(key);
      if (name === undefined) {
        if (parent.lists(this.host, this.lastNameOf(named.path)))
          meetings.push({ directory, reason: BY_LINK });
        continue;
      }
      const reason = this.filter.reasonToSkip(rules, name, true);
      meetings.push({ directory, reason: reason || (this.isRecursive ? 0 : BY_NO_RECURSION) });
    }
    return meetings;
  }

  /** For the start of a walk. A name that is given again is counted again, so its walk has none. */
  earlierOperandsOf(own: DirectoryOperand): EarlierOperands | undefined {
    const node = this.nodeFor(own.path);
    if (!this.isRecursive || node.directory !== own) return undefined;
    const rules: DirectoryRules[] = [];
    for (const { directory, parent } of this.arrivalsAbove(own.path)) {
      if (directory.operand >= own.operand) continue;
      const inner = this.descend(parent, this.lastNameOf(own.path));
      if (inner !== undefined && inner.rules !== undefined) rules.push(inner.rules);
    }
    return { rules, node };
  }

  /** The same for a subdirectory that the walk of `own` enters. */
  earlierOperandsIn(
    outer: EarlierOperands,
    own: DirectoryOperand,
    name: string,
    prefix: string,
    listing: Listing,
  ): EarlierOperands | undefined {
    const { filter } = this;
    const rules: DirectoryRules[] = [];
    for (const outerRules of outer.rules) {
      if (filter.reasonToSkip(outerRules, name, true) !== 0) continue;
      const inner = filter.enter(outerRules, name, prefix, listing);
      if (inner !== undefined) rules.push(inner);
    }
    const above = outer.node;
    const node =
      above === undefined ? undefined : above.children.get(comparedForm(this.host, name));
    const named = node === undefined ? undefined : node.directory;
    if (named !== undefined && named.operand < own.operand)
      rules.push(filter.start(named.path, listing));
    return rules.length === 0 && node === undefined ? undefined : { rules, node };
  }

  /** Whether an earlier walk has already given this file. */
  isGivenEarlier(earlier: EarlierOperands, name: string): boolean {
    for (const rules of earlier.rules) {
      if (this.filter.reasonToSkip(rules, name, false) === 0) return true;
    }
    return false;
  }

  private namesOf(path: string): string[] {
    return namesIn(withSlashes(this.host, path));
  }

  private lastNameOf(path: string): string {
    return this.namesOf(path).pop() ?? "";
  }

  private rootFor(path: string): PathNode {
    return isAbsolute(this.host, path) ? this.absoluteRoot : this.relativeRoot;
  }

  private nodeFor(path: string): PathNode {
    let node = this.rootFor(path);
    for (const name of this.namesOf(path)) {
      const key = comparedForm(this.host, name);
      const next = node.children.get(key) ?? new PathNode();
      node.children.set(key, next);
      node = next;
    }
    return node;
  }

  private arrivalsAbove(path: string): Arrival[] {
    const names = this.namesOf(path);
    const arrivals: Arrival[] = [];
    let node = this.rootFor(path);
    for (let depth = 0; depth < names.length; depth++) {
      const { directory } = node;
      if (directory !== undefined && (this.isRecursive || depth === names.length - 1)) {
        let parent: ReachedDirectory | undefined = this.reach(node, directory.path);
        for (let at = depth; at < names.length - 1 && parent !== undefined; at++) {
          parent = this.descend(parent, item(names, at));
        }
        if (parent !== undefined && parent.rules !== undefined)
          arrivals.push({ directory, parent, rules: parent.rules });
      }
      const next = node.children.get(comparedForm(this.host, item(names, depth)));
      if (next === undefined) break;
      node = next;
    }
    return arrivals;
  }

  private reach(node: PathNode, operand: string): ReachedDirectory {
    if (node.reached !== undefined) return node.reached;
    const listing = listingOf(this.host, operand);
    const reached = new ReachedDirectory(
      this.host,
      operand,
      this.filter.start(operand, listing),
      listing,
    );
    node.reached = reached;
    return reached;
  }

  /** Undefined if a walk that is in `outer` does not go on into the subdirectory of that name. */
  private descend(outer: ReachedDirectory, given: string): ReachedDirectory | undefined {
    const { host, filter } = this;
    const key = comparedForm(host, given);
    const known = outer.below.get(key);
    if (known !== undefined) return known;
    const name = outer.subdirectories.get(key);
    const { rules } = outer;
    if (name === undefined || rules === undefined) return undefined;
    if (filter.reasonToSkip(rules, name, true) !== 0) return undefined;
    const path = prefixFor(host, outer.path) + name;
    const listing = listingOf(host, path);
    const inner = new ReachedDirectory(
      host,
      path,
      filter.enter(rules, name, `${path}/`, listing),
      listing,
    );
    outer.below.set(key, inner);
    return inner;
  }
}
