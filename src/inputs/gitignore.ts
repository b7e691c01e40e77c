// --gitignore, over one walk.

import { ENTRY_FILE, type Host, type Listing } from "../host/host.ts";
import { readSmallFile } from "../host/small-file.ts";
import { type Name, nameOf } from "../text/glob.ts";
import { NO_MATCH } from "../text/glob-list.ts";
import { type IgnoreFile, parseIgnoreFile } from "../text/ignore-file.ts";
import { item } from "../text/item.ts";
import { kindIn } from "./entries.ts";
import { withShortPath } from "./long-paths.ts";
import { commonDirectory } from "./repository.ts";

interface Rules {
  file: IgnoreFile;
  /** How many names of the path lead to the directory that they are for. */
  depth: number;
  /** They are a repository's first: those of any repository around it do not apply. */
  isOutermost: boolean;
}

export class GitIgnore {
  private readonly host: Host;
  private readonly onUnreadable: (path: string, error: number) => void;
  /** The directory that the walk is in, from the root of the repository around the operand. */
  private path: Name[] = [];
  /** The weakest first. */
  private rules: Rules[] = [];

  constructor(host: Host, onUnreadable: (path: string, error: number) => void) {
    this.host = host;
    this.onUnreadable = onUnreadable;
  }

  /** Takes in the rules above the operand. `enter` follows, with no name. */
  start(operand: string): void {
    this.path = [];
    this.rules = [];
    const { files } = this.host;
    const names = files.realPath(operand).split("/");
    const prefixOf = (length: number): string => `${names.slice(0, length).join("/")}/`;
    let root = names.length;
    while (root > 0 && commonDirectory(this.host, prefixOf(root)) === "") root--;
    for (let length = root; root > 0 && length < names.length; length++) {
      const prefix = prefixOf(length);
      if (length === root) this.takeRepository(prefix);
      // git does not follow a .gitignore that is a link.
      const path = `${prefix}.gitignore`;
      if (files.realPath(path) === path) this.take(path, false);
      this.path.push(nameOf(item(names, length), "git"));
    }
  }

  enter(name: string, prefix: string, listing: Listing): void {
    if (name !== "") this.path.push(nameOf(name, "git"));
    if (kindIn(listing, ".git") !== 0) this.takeRepository(prefix);
    if (kindIn(listing, ".gitignore") === ENTRY_FILE) this.take(`${prefix}.gitignore`, false);
  }

  leave(): void {
    while (
      this.rules.length > 0 &&
      item(this.rules, this.rules.length - 1).depth === this.path.length
    ) {
      this.rules.pop();
    }
    this.path.pop();
  }

  passes(name: string, isDirectory: boolean): boolean {
    if (name === ".git") return false;
    if (this.rules.length === 0) return true;
    this.path.push(nameOf(name, "git"));
    let passes = true;
    for (let index = this.rules.length - 1; index >= 0; index--) {
      const rules = item(this.rules, index);
      const match = rules.file.globs.lastMatch(this.path, rules.depth, isDirectory);
      if (match !== NO_MATCH) passes = item(rules.file.areNegated, match);
      if (match !== NO_MATCH || rules.isOutermost) break;
    }
    this.path.pop();
    return passes;
  }

  private takeRepository(prefix: string): void {
    const directory = commonDirectory(this.host, prefix);
    if (directory !== "") this.take(`${directory}/info/exclude`, true);
  }

  private take(path: string, isOutermost: boolean): void {
    const { files } = this.host;
    const { bytes, error } = withShortPath(this.host, path, (short) =>
      files.stat(short).kind === "file" ? readSmallFile(files, short) : { bytes: "", error: 0 },
    );
    if (error !== 0) this.onUnreadable(path, error);
    this.rules.push({ file: parseIgnoreFile(bytes), depth: this.path.length, isOutermost });
  }
}
