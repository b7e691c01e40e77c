// Tries the filters on a name that was given, as if it had been found in its directory. That records which
// globs match it, and says whether a filter would have passed over it.

import { type Host, type Listing, PATH_MAX } from "../host/host.ts";
import { item } from "../text/item.ts";
import type { Input } from "./input.ts";
import type { DirectoryRules, EntryFilter } from "./walk/entry-filter.ts";
import { isAbsolute, namesIn, withoutTrailingSlashes, withSlashes } from "./walk/paths.ts";

/** A streamed list may have no end, so it starts afresh after this many directories. */
const MOST_PARENTS_IN_A_STREAM = 1024;

/** A directory that some name is in. */
interface Parent {
  rules: DirectoryRules;
  /** The names in its path, if that is relative. */
  names: string[];
  /** For each of those, the BY_ value for which a filter would pass over it, or zero. */
  reasons: number[];
}

export interface NamedPath {
  parent: Parent;
  /** Its last name. */
  name: string;
  /** The BY_ value for which a filter would pass over that, or zero. */
  reason: number;
  isAbsolute: boolean;
}

export class NamedPaths {
  private readonly host: Host;
  private readonly filter: EntryFilter;
  private readonly isStreamed: boolean;
  /** So that each directory is listed once, in whatever order its names come. */
  private parents = new Map<string, Parent>();

  constructor(host: Host, filter: EntryFilter, isStreamed: boolean) {
    this.host = host;
    this.filter = filter;
    this.isStreamed = isStreamed;
  }

  match(input: Input): NamedPath {
    if (this.isStreamed && this.parents.size > MOST_PARENTS_IN_A_STREAM)
      this.parents = new Map<string, Parent>();
    const path = withoutTrailingSlashes(withSlashes(this.host, input.name));
    const start = path.lastIndexOf("/") + 1;
    const name = path.slice(start);
    const parent = this.parentAt(path.slice(0, start));
    const reason = this.reasonFor(parent, name, input.info.kind === "directory");
    return { parent, name, reason, isAbsolute: isAbsolute(this.host, path) };
  }

  private reasonFor(parent: Parent, name: string, isDirectory: boolean): number {
    if (name === "" || name === "." || name === "..") return 0;
    return this.filter.reasonToSkip(parent.rules, name, isDirectory);
  }

  /** `prefix` is empty, or ends in a slash. */
  private parentAt(prefix: string): Parent {
    const known = this.parents.get(prefix);
    if (known !== undefined) return known;
    const directory = prefix === "" ? "." : prefix;
    const unlisted: Listing = { error: 0, count: 0, bytes: Buffer.alloc(0) };
    // Only --gitignore needs a directory's entries.
    const listing = this.filter.ignore !== undefined ? this.host.files.list(directory) : unlisted;
    const parent: Parent = { rules: this.filter.start(directory, listing), names: [], reasons: [] };
    const names = isAbsolute(this.host, prefix) || prefix.length >= PATH_MAX ? [] : namesIn(prefix);
    if (names.length > 0) {
      const above = names.slice(0, -1);
      const outer = this.parentAt(above.length === 0 ? "" : `${above.join("/")}/`);
      parent.names = names;
      parent.reasons = outer.reasons.concat([
        this.reasonFor(outer, item(names, above.length), true),
      ]);
      // An --include that took in a directory above also takes in this one.
      const { globs } = parent.rules;
      if (outer.rules.globs.isIncluded) globs.isIncluded = true;
    }
    this.parents.set(prefix, parent);
    return parent;
  }
}
