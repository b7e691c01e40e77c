// Filters never pass over a name that was given. This finds the names that they would have passed over in
// a directory, as in `lc --gitignore *` or `git ls-files | lc --files-from=- --include '*.c'`, so that a
// note can say so.
//
// A relative name also spells out directories, and a filter may pass over one of those: `nm/b.ts` under
// `--exclude nm`. That is no mistake if every name is in that directory, since the user then meant it.

import { type Host, type Listing, PATH_MAX } from "../host/host.ts";
import { item } from "../text/item.ts";
import type { Input } from "./input.ts";
import type { UnfilteredName, UnfilteredNames } from "./unfiltered-names.ts";
import type { DirectoryRules, EntryFilter } from "./walk/entry-filter.ts";
import { isAbsolute, namesIn, withoutTrailingSlashes, withSlashes } from "./walk/paths.ts";

/** A directory that some name is in. */
interface Parent {
  rules: DirectoryRules;
  /** The names in its path, if that is relative. */
  names: string[];
  /** For each of those, the BY_ value for which a filter would pass over it, or zero. */
  reasons: number[];
}

export class UnfilteredOperands {
  private readonly host: Host;
  private readonly filter: EntryFilter;
  /** Only --gitignore needs a directory's entries. */
  private readonly needsListings: boolean;
  private readonly found: UnfilteredNames;
  /** So that each directory is listed once, in whatever order its names come. */
  private readonly parents = new Map<string, Parent>();
  /** The directories that all the names so far are in. */
  private shared: string[] = [];
  private isFirst = true;

  constructor(host: Host, filter: EntryFilter, needsListings: boolean, found: UnfilteredNames) {
    this.host = host;
    this.filter = filter;
    this.needsListings = needsListings;
    this.found = found;
  }

  check({ name: operand, origin, info }: Input): void {
    if (origin !== "operand") return;
    const path = withoutTrailingSlashes(withSlashes(this.host, operand));
    const isDirectory = info.kind === "directory";
    const start = path.lastIndexOf("/") + 1;
    const name = path.slice(start);
    const parent = this.parentAt(path.slice(0, start));
    const reason = this.reasonFor(parent, name, isDirectory);
    if (!isDirectory && info.kind !== "file") return;
    // A directory is in itself, as far as sharing goes: the first name from `find build` is `build`.
    const spellsItself = isDirectory && name !== "." && !isAbsolute(this.host, path);
    const names = spellsItself ? parent.names.concat([name]) : parent.names;
    const reasons = spellsItself ? parent.reasons.concat([reason]) : parent.reasons;
    this.narrowShared(names);
    const nameAt = (depth: number): UnfilteredName => ({
      operand,
      reason: item(reasons, depth),
      directory: depth < parent.names.length ? names.slice(0, depth + 1).join("/") : "",
      isDirectory,
    });
    if (reason !== 0 && !spellsItself) {
      this.found.add({ operand, reason, directory: "", isDirectory });
      return;
    }
    let depth = reasons.length - 1;
    while (depth >= 0 && item(reasons, depth) === 0) depth--;
    if (depth >= this.shared.length) this.found.add(nameAt(depth));
    else if (depth >= 0) this.found.addIfUnshared(nameAt(depth), depth);
  }

  private narrowShared(names: string[]): void {
    if (this.isFirst) this.shared = names;
    this.isFirst = false;
    const { shared } = this;
    let depth = 0;
    while (
      depth < shared.length &&
      depth < names.length &&
      item(shared, depth) === item(names, depth)
    )
      depth++;
    if (depth === shared.length) return;
    this.shared = shared.slice(0, depth);
    this.found.unshare(depth);
  }

  private reasonFor(parent: Parent, name: string, isDirectory: boolean): number {
    if (name === "" || name === "." || name === "..") return 0;
    this.filter.recordMatches(parent.rules, name, isDirectory);
    return this.filter.reasonToSkip(parent.rules, name, isDirectory);
  }

  /** `prefix` is empty, or ends in a slash. */
  private parentAt(prefix: string): Parent {
    const known = this.parents.get(prefix);
    if (known !== undefined) return known;
    const directory = prefix === "" ? "." : prefix;
    const unlisted: Listing = { error: 0, count: 0, bytes: Buffer.alloc(0) };
    const listing = this.needsListings ? this.host.files.list(directory) : unlisted;
    const parent: Parent = { rules: this.filter.start(directory, listing), names: [], reasons: [] };
    const names = isAbsolute(this.host, prefix) || prefix.length >= PATH_MAX ? [] : namesIn(prefix);
    if (names.length > 0) {
      const above = names.slice(0, -1);
      const outer = this.parentAt(above.length === 0 ? "" : `${above.join("/")}/`);
      parent.names = names;
      parent.reasons = outer.reasons.concat([
        this.reasonFor(outer, item(names, above.length), true),
      ]);
      this.filter.inheritInclusion(parent.rules, outer.rules);
    }
    this.parents.set(prefix, parent);
    return parent;
  }
}
