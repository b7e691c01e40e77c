// Filters never pass over a name that was given. This finds the names that they would have passed over in
// a directory, as in `lc --gitignore *` or `git ls-files | lc --files-from=- --include '*.c'`, so that a
// note can say so.
//
// A relative name also spells out directories, and a filter may pass over one of those: `nm/b.ts` under
// `--exclude nm`. That is no mistake if every name is in that directory, since the user then meant it.

import { item } from "../text/item.ts";
import type { Input } from "./input.ts";
import type { NamedPath } from "./named-paths.ts";
import type { UnfilteredName, UnfilteredNames } from "./unfiltered-names.ts";
import { BY_INCLUDE } from "./walk/directory-operand.ts";

export class UnfilteredOperands {
  private readonly found: UnfilteredNames;
  /** The directories that all the names so far are in. */
  private shared: string[] = [];
  private isFirst = true;

  constructor(found: UnfilteredNames) {
    this.found = found;
  }

  check({ name: operand, info }: Input, { parent, name, reason, isAbsolute }: NamedPath): void {
    const isDirectory = info.kind === "directory";
    if (!isDirectory && info.kind !== "file") return;
    // A directory is in itself, as far as sharing goes: the first name from `find build` is `build`.
    const spellsItself = isDirectory && name !== "." && !isAbsolute;
    const names = spellsItself ? parent.names.concat([name]) : parent.names;
    const reasons = spellsItself ? parent.reasons.concat([reason]) : parent.reasons;
    this.narrowShared(names);
    const nameAt = (depth: number): UnfilteredName => ({
      operand,
      reason: item(reasons, depth),
      directory: depth < parent.names.length ? names.slice(0, depth + 1).join("/") : "",
      isDirectory,
      sparesArchive: false,
    });
    if (reason !== 0 && !spellsItself) {
      this.found.add({
        operand,
        reason,
        directory: "",
        isDirectory,
        sparesArchive: reason === BY_INCLUDE,
      });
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
}
