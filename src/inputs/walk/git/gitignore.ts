// --gitignore, over one walk.

import { ENTRY_FILE, type Host, type Listing } from "../../../host/host.ts";
import { readWholeFile } from "../../../host/whole-file.ts";
import { type Name, nameOf } from "../../../text/glob.ts";
import { NO_MATCH } from "../../../text/glob-list.ts";
import { item } from "../../../text/item.ts";
import { kindIn } from "../entries.ts";
import { withShortPath } from "../long-paths.ts";
import { matchedForm } from "../matched-form.ts";
import { type IgnoreFile, parseIgnoreFile } from "./ignore-file.ts";
import { commonDirectoryOf, gitDirectoryOf, type OnUnreadable, Tracked } from "./repository.ts";

interface Rules {
  file: IgnoreFile;
  /** How many names of the path lead to the directory that they are for. */
  depth: number;
}

/** What holds in one directory. */
interface Place {
  /** The strongest first. */
  rules: Rules[];
  tracked: Tracked;
  /** Its path in the repository, with a slash unless it is the root. */
  prefix: string;
  /** It is entered only for the tracked files in it. */
  isIgnored: boolean;
  /** The real path of what its repository's working trees share; "" outside any. */
  repository: string;
}

export class GitIgnore {
  private readonly host: Host;
  private readonly onUnreadable: OnUnreadable;
  /** The directory that the walk is in, from the root of the repository around the operand. */
  private path: Name[] = [];
  private places: Place[] = [];

  constructor(host: Host, onUnreadable: OnUnreadable) {
    this.host = host;
    this.onUnreadable = onUnreadable;
  }

  /** Takes in the rules above the operand. `enter` follows, with no name. */
  start(operand: string): void {
    const { host } = this;
    const names = host.files.realPath(operand).split("/");
    const prefixOf = (length: number): string => `${names.slice(0, length).join("/")}/`;
    let root = names.length;
    while (root > 0 && gitDirectoryOf(host, prefixOf(root)) === "") root--;
    const isBelowRoot = root > 0 && root < names.length;
    this.path = [];
    const place = this.rootPlace(isBelowRoot ? gitDirectoryOf(host, prefixOf(root)) : "");
    for (let length = root; isBelowRoot && length < names.length; length++) {
      // git does not follow a .gitignore that is a link.
      const path = `${prefixOf(length)}.gitignore`;
      if (host.files.realPath(path) === path) this.take(place, path);
      const name = matchedForm(host, item(names, length));
      this.path.push(nameOf(name, "git"));
      place.prefix += `${name}/`;
    }
    this.places = [place];
  }

  /** Returns false for another working tree of a repository that the walk is in. `leave` follows even then. */
  enter(name: string, prefix: string, listing: Listing): boolean {
    const outer = item(this.places, this.places.length - 1);
    let place: Place = {
      rules: outer.rules,
      tracked: outer.tracked,
      prefix: name === "" ? outer.prefix : `${outer.prefix}${name}/`,
      repository: outer.repository,
      isIgnored: name !== "" && this.isIgnored(outer, name, true),
    };
    if (name !== "") this.path.push(nameOf(name, "git"));
    const gitDirectory = kindIn(listing, ".git") === 0 ? "" : gitDirectoryOf(this.host, prefix);
    if (gitDirectory !== "") place = this.rootPlace(gitDirectory);
    const { repository } = place;
    const isCopy =
      gitDirectory !== "" &&
      repository !== "" &&
      this.places.some((each) => each.repository === repository);
    if (!isCopy && kindIn(listing, ".gitignore") === ENTRY_FILE)
      this.take(place, `${prefix}.gitignore`);
    this.places.push(place);
    return !isCopy;
  }

  leave(): void {
    this.places.pop();
    this.path.pop();
  }

  passes(name: string, isDirectory: boolean): boolean {
    if (name === ".git") return false;
    const place = item(this.places, this.places.length - 1);
    return (
      !this.isIgnored(place, name, isDirectory) ||
      place.tracked.has(place.prefix + name, isDirectory)
    );
  }

  private isIgnored(place: Place, name: string, isDirectory: boolean): boolean {
    if (place.isIgnored || place.rules.length === 0) return place.isIgnored;
    this.path.push(nameOf(name, "git"));
    let isIgnored = false;
    for (let index = 0; index < place.rules.length; index++) {
      const { file, depth } = item(place.rules, index);
      const match = file.globs.lastMatch(this.path, depth, isDirectory);
      if (match === NO_MATCH) continue;
      isIgnored = !item(file.areNegated, match);
      break;
    }
    this.path.pop();
    return isIgnored;
  }

  /** The rules of a repository around this one do not reach into it. */
  private rootPlace(gitDirectory: string): Place {
    const tracked = new Tracked(this.host, gitDirectory, this.onUnreadable);
    const place: Place = { rules: [], tracked, prefix: "", isIgnored: false, repository: "" };
    if (gitDirectory === "") return place;
    const common = commonDirectoryOf(this.host, gitDirectory);
    place.repository = this.host.files.realPath(common);
    this.take(place, `${common}/info/exclude`);
    return place;
  }

  private take(place: Place, path: string): void {
    const { files } = this.host;
    if (withShortPath(this.host, path, (short) => files.stat(short)).kind !== "file") return;
    const { bytes, error } = withShortPath(this.host, path, (short) => readWholeFile(files, short));
    if (error !== 0) this.onUnreadable(path, error);
    const file = parseIgnoreFile(bytes.toString("latin1"));
    if (file.areNegated.length > 0)
      place.rules = [{ file, depth: this.path.length }].concat(place.rules);
  }
}
