// Filters never pass over a name that was given. This finds the operands that they would have passed
// over in a directory, as in `lc --gitignore *`, so that a note can say so.

import type { Host, Listing } from "../host/host.ts";
import type { Input } from "./input.ts";
import type { DirectoryRules, EntryFilter } from "./walk/entry-filter.ts";
import type { WalkLog } from "./walk/log.ts";
import { withoutTrailingSlashes, withSlashes } from "./walk/paths.ts";

export class UnfilteredOperands {
  private readonly host: Host;
  private readonly filter: EntryFilter;
  /** Only --gitignore needs a directory's entries. */
  private readonly needsListings: boolean;
  private readonly log: WalkLog;
  /** So that each directory is listed once, in whatever order its names come. */
  private readonly rulesByDirectory = new Map<string, DirectoryRules>();

  constructor(host: Host, filter: EntryFilter, needsListings: boolean, log: WalkLog) {
    this.host = host;
    this.filter = filter;
    this.needsListings = needsListings;
    this.log = log;
  }

  check({ name: operand, origin, info }: Input): void {
    if (origin !== "operand" || (info.kind !== "file" && info.kind !== "directory")) return;
    const path = withoutTrailingSlashes(withSlashes(this.host, operand));
    const start = path.lastIndexOf("/") + 1;
    const name = path.slice(start);
    if (name === "" || name === "." || name === "..") return;
    const rules = this.rulesIn(start === 0 ? "." : path.slice(0, start));
    const isDirectory = info.kind === "directory";
    this.filter.recordMatches(rules, name, isDirectory);
    const reason = this.filter.reasonToSkip(rules, name, isDirectory);
    if (reason !== 0) this.log.recordUnfiltered(operand, reason);
  }

  private rulesIn(directory: string): DirectoryRules {
    const known = this.rulesByDirectory.get(directory);
    if (known !== undefined) return known;
    const unlisted: Listing = { error: 0, count: 0, bytes: Buffer.alloc(0) };
    const listing = this.needsListings ? this.host.files.list(directory) : unlisted;
    const rules = this.filter.start(directory, listing);
    this.rulesByDirectory.set(directory, rules);
    return rules;
  }
}
