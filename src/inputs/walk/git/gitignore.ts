// --gitignore: decides which entries git would ignore, from the ignore files and the index.

import { ENTRY_FILE, type Host, type Listing } from "../../../host/host.ts";
import { readWholeFile } from "../../../host/whole-file.ts";
import { type Name, nameOf } from "../../../text/glob.ts";
import { NO_MATCH } from "../../../text/glob-list.ts";
import { item } from "../../../text/item.ts";
import { kindIn } from "../entries.ts";
import { withShortPath } from "../long-paths.ts";
import { matchedForm } from "../paths.ts";
import { type IgnoreFile, parseIgnoreFile } from "./ignore-file.ts";
import { commonDirectoryOf, gitDirectoryOf, type OnUnreadable, Tracked } from "./repository.ts";

interface Rules {
  file: IgnoreFile;
  /** How deep the directory that holds the file is. Its patterns are matched against the path from there on. */
  depth: number;
}

/** What git's rules need to know about one directory. */
export interface IgnoreContext {
  /** The directory's path, from the root of the repository that the operand is in. */
  path: Name[];
  /** The ignore files that apply, with the one that wins first. */
  rules: Rules[];
  tracked: Tracked;
  /** Its path in the repository, with a slash unless it is the root. */
  prefix: string;
  /** The directory is itself ignored, and is entered only for the tracked files in it. */
  isIgnored: boolean;
  /**
   * For each repository that the directory is in, the real path of the git directory that all its working
   * trees share.
   */
  repositories: string[];
}

export class GitIgnore {
  private readonly host: Host;
  private readonly onUnreadable: OnUnreadable;
  /** By real path: the directories above the operands, whose files are read once for all of them. */
  private readonly above = new Map<string, IgnoreContext>();

  constructor(host: Host, onUnreadable: OnUnreadable) {
    this.host = host;
    this.onUnreadable = onUnreadable;
  }

  /**
   * Reads the ignore files above the operand. The caller must then call `enter`, with no name, for the
   * operand's own.
   */
  start(operand: string): IgnoreContext {
    const { host } = this;
    const names = host.files.realPath(operand).split("/");
    const prefixOf = (length: number): string => `${names.slice(0, length).join("/")}/`;
    let root = names.length;
    while (root > 0 && gitDirectoryOf(host, prefixOf(root)) === "") root--;
    if (root === 0 || root === names.length) return this.rootContext([], "", []);
    let context = this.contextAbove(prefixOf(root), undefined);
    for (let length = root; length < names.length; length++) {
      if (length > root) context = this.contextAbove(prefixOf(length), context);
      context = inner(context, matchedForm(host, item(names, length)), false);
    }
    return context;
  }

  /**
   * The context in a subdirectory. It is undefined if that is another working tree of a repository that the
   * walk is already in.
   */
  enter(
    outer: IgnoreContext,
    name: string,
    prefix: string,
    listing: Listing,
  ): IgnoreContext | undefined {
    let context = name === "" ? { ...outer } : inner(outer, name, isIgnored(outer, name, true));
    const gitDirectory = kindIn(listing, ".git") === 0 ? "" : gitDirectoryOf(this.host, prefix);
    if (gitDirectory !== "") {
      context = this.rootContext(context.path, gitDirectory, outer.repositories);
      const repository = item(context.repositories, 0);
      if (repository !== "" && outer.repositories.includes(repository)) return undefined;
    }
    if (kindIn(listing, ".gitignore") === ENTRY_FILE)
      this.readIgnoreFile(context, `${prefix}.gitignore`);
    return context;
  }

  passes(context: IgnoreContext, name: string, isDirectory: boolean): boolean {
    if (name === ".git") return false;
    return (
      !isIgnored(context, name, isDirectory) ||
      context.tracked.has(context.prefix + name, isDirectory)
    );
  }

  /** `entered` is the context before its own .gitignore is read; undefined at the repository's root. */
  private contextAbove(prefix: string, entered: IgnoreContext | undefined): IgnoreContext {
    const known = this.above.get(prefix);
    if (known !== undefined) return known;
    const context = entered ?? this.rootContext([], gitDirectoryOf(this.host, prefix), []);
    // git does not follow a .gitignore that is a link.
    const path = `${prefix}.gitignore`;
    if (this.host.files.realPath(path) === path) this.readIgnoreFile(context, path);
    this.above.set(prefix, context);
    return context;
  }

  /** The rules of a repository around this one do not reach into it. */
  private rootContext(path: Name[], gitDirectory: string, around: string[]): IgnoreContext {
    const tracked = new Tracked(this.host, gitDirectory, this.onUnreadable);
    const context: IgnoreContext = {
      path,
      rules: [],
      tracked,
      prefix: "",
      isIgnored: false,
      repositories: around,
    };
    if (gitDirectory === "") return context;
    const common = commonDirectoryOf(this.host, gitDirectory);
    context.repositories = [this.host.files.realPath(common)].concat(around);
    this.readIgnoreFile(context, `${common}/info/exclude`);
    return context;
  }

  private readIgnoreFile(context: IgnoreContext, path: string): void {
    const { files } = this.host;
    if (withShortPath(this.host, path, (short) => files.stat(short)).kind !== "file") return;
    const { bytes, error } = withShortPath(this.host, path, (short) => readWholeFile(files, short));
    if (error !== 0) this.onUnreadable(path, error);
    const file = parseIgnoreFile(bytes.toString("latin1"));
    if (file.areNegated.length > 0)
      context.rules = [{ file, depth: context.path.length }].concat(context.rules);
  }
}

function inner(outer: IgnoreContext, name: string, isIgnored: boolean): IgnoreContext {
  const path = outer.path.concat([nameOf(name, "git")]);
  return { ...outer, path, prefix: `${outer.prefix}${name}/`, isIgnored };
}

function isIgnored(context: IgnoreContext, name: string, isDirectory: boolean): boolean {
  if (context.isIgnored || context.rules.length === 0) return context.isIgnored;
  context.path.push(nameOf(name, "git"));
  let isMatched = false;
  for (let index = 0; index < context.rules.length; index++) {
    const { file, depth } = item(context.rules, index);
    const match = file.globs.lastMatch(context.path, depth, isDirectory);
    if (match === NO_MATCH) continue;
    isMatched = !item(file.areNegated, match);
    break;
  }
  context.path.pop();
  return isMatched;
}
