// --gitignore.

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
  /** How many names of the path lead to the directory that they are for. */
  depth: number;
}

/** What holds in one directory. */
export interface IgnorePlace {
  /** From the root of the repository around the operand. */
  path: Name[];
  /** The strongest first. */
  rules: Rules[];
  tracked: Tracked;
  /** Its path in the repository, with a slash unless it is the root. */
  prefix: string;
  /** It is entered only for the tracked files in it. */
  isIgnored: boolean;
  /** For each repository that it is in, the real path of what that one's working trees share. */
  repositories: string[];
}

export class GitIgnore {
  private readonly host: Host;
  private readonly onUnreadable: OnUnreadable;
  /** By real path: the directories above the operands, whose files are read once for all of them. */
  private readonly above = new Map<string, IgnorePlace>();

  constructor(host: Host, onUnreadable: OnUnreadable) {
    this.host = host;
    this.onUnreadable = onUnreadable;
  }

  /** Takes in the rules above the operand. `enter` follows, with no name. */
  start(operand: string): IgnorePlace {
    const { host } = this;
    const names = host.files.realPath(operand).split("/");
    const prefixOf = (length: number): string => `${names.slice(0, length).join("/")}/`;
    let root = names.length;
    while (root > 0 && gitDirectoryOf(host, prefixOf(root)) === "") root--;
    if (root === 0 || root === names.length) return this.rootPlace([], "", []);
    let place = this.placeAbove(prefixOf(root), undefined);
    for (let length = root; length < names.length; length++) {
      if (length > root) place = this.placeAbove(prefixOf(length), place);
      place = inner(place, matchedForm(host, item(names, length)), false);
    }
    return place;
  }

  /** Undefined for another working tree of a repository that `outer` is in. */
  enter(
    outer: IgnorePlace,
    name: string,
    prefix: string,
    listing: Listing,
  ): IgnorePlace | undefined {
    let place = name === "" ? { ...outer } : inner(outer, name, isIgnored(outer, name, true));
    const gitDirectory = kindIn(listing, ".git") === 0 ? "" : gitDirectoryOf(this.host, prefix);
    if (gitDirectory !== "") {
      place = this.rootPlace(place.path, gitDirectory, outer.repositories);
      const repository = item(place.repositories, 0);
      if (repository !== "" && outer.repositories.includes(repository)) return undefined;
    }
    if (kindIn(listing, ".gitignore") === ENTRY_FILE) this.take(place, `${prefix}.gitignore`);
    return place;
  }

  passes(place: IgnorePlace, name: string, isDirectory: boolean): boolean {
    if (name === ".git") return false;
    return (
      !isIgnored(place, name, isDirectory) || place.tracked.has(place.prefix + name, isDirectory)
    );
  }

  /** `entered` is the place before its own .gitignore is read; undefined at the repository's root. */
  private placeAbove(prefix: string, entered: IgnorePlace | undefined): IgnorePlace {
    const known = this.above.get(prefix);
    if (known !== undefined) return known;
    const place = entered ?? this.rootPlace([], gitDirectoryOf(this.host, prefix), []);
    // git does not follow a .gitignore that is a link.
    const path = `${prefix}.gitignore`;
    if (this.host.files.realPath(path) === path) this.take(place, path);
    this.above.set(prefix, place);
    return place;
  }

  /** The rules of a repository around this one do not reach into it. */
  private rootPlace(path: Name[], gitDirectory: string, around: string[]): IgnorePlace {
    const tracked = new Tracked(this.host, gitDirectory, this.onUnreadable);
    const place: IgnorePlace = {
      path,
      rules: [],
      tracked,
      prefix: "",
      isIgnored: false,
      repositories: around,
    };
    if (gitDirectory === "") return place;
    const common = commonDirectoryOf(this.host, gitDirectory);
    place.repositories = [this.host.files.realPath(common)].concat(around);
    this.take(place, `${common}/info/exclude`);
    return place;
  }

  private take(place: IgnorePlace, path: string): void {
    const { files } = this.host;
    if (withShortPath(this.host, path, (short) => files.stat(short)).kind !== "file") return;
    const { bytes, error } = withShortPath(this.host, path, (short) => readWholeFile(files, short));
    if (error !== 0) this.onUnreadable(path, error);
    const file = parseIgnoreFile(bytes.toString("latin1"));
    if (file.areNegated.length > 0)
      place.rules = [{ file, depth: place.path.length }].concat(place.rules);
  }
}

function inner(outer: IgnorePlace, name: string, isIgnored: boolean): IgnorePlace {
  const path = outer.path.concat([nameOf(name, "git")]);
  return { ...outer, path, prefix: `${outer.prefix}${name}/`, isIgnored };
}

function isIgnored(place: IgnorePlace, name: string, isDirectory: boolean): boolean {
  if (place.isIgnored || place.rules.length === 0) return place.isIgnored;
  place.path.push(nameOf(name, "git"));
  let isMatched = false;
  for (let index = 0; index < place.rules.length; index++) {
    const { file, depth } = item(place.rules, index);
    const match = file.globs.lastMatch(place.path, depth, isDirectory);
    if (match === NO_MATCH) continue;
    isMatched = !item(file.areNegated, match);
    break;
  }
  place.path.pop();
  return isMatched;
}
