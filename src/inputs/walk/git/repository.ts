// A git repository's own files, as gitrepository-layout(5) describes them.

import { ENTRY_OTHER, type Host } from "../../../host/host.ts";
import { readText, readWholeFile } from "../../../host/whole-file.ts";
import { item } from "../../../text/item.ts";
import { kindIn } from "../entries.ts";
import { type Index, keptPaths, parseIndex } from "./index-file.ts";

/** git reads no more of a HEAD file than this. */
const LONGEST_HEAD = 255;
const SHORTEST_HASH = 40;

export type OnUnreadable = (path: string, error: number) => void;

/** The path that a file holds after `label`, taken from `prefix` if it is relative; or "". */
function pathIn(host: Host, prefix: string, name: string, label: string): string {
  if (host.files.stat(prefix + name).kind !== "file") return "";
  let text = readText(host.files, prefix + name);
  while (text.endsWith("\n") || text.endsWith("\r")) text = text.slice(0, -1);
  if (!text.startsWith(label)) return "";
  const path = text.slice(label.length);
  const isAbsolute =
    path.startsWith("/") || (host.platform === "windows" && path.charAt(1) === ":");
  return isAbsolute ? path : prefix + path;
}

/** The directory that all the working trees of a repository share. */
export function commonDirectoryOf(host: Host, gitDirectory: string): string {
  return pathIn(host, `${gitDirectory}/`, "commondir", "") || gitDirectory;
}

/**
 * Whether HEAD is one that git accepts: it names a ref, by its text or as a link, or it starts with a
 * commit's hash.
 */
function hasHead(host: Host, gitDirectory: string): boolean {
  const path = `${gitDirectory}/HEAD`;
  if (host.files.stat(path).kind !== "file") {
    // A link to a branch that is packed, or has no commit yet, leads nowhere.
    return kindIn(host.files.list(gitDirectory), "HEAD") === ENTRY_OTHER;
  }
  const text = readText(host.files, path).slice(0, LONGEST_HEAD);
  const isRef = text.startsWith("ref:");
  const allowed = isRef ? " \t\n\r" : "0123456789abcdefABCDEF";
  let at = isRef ? 4 : 0;
  while (at < text.length && allowed.includes(text.charAt(at))) at++;
  return isRef ? text.slice(at).startsWith("refs/") : at >= SHORTEST_HASH;
}

/**
 * The git directory of the repository whose root is `prefix`, or "" if it is no such root. In a submodule
 * or a linked working tree, .git is a file that points to it.
 */
export function gitDirectoryOf(host: Host, prefix: string): string {
  const isDirectory = (path: string): boolean => host.files.stat(path).kind === "directory";
  const directory = pathIn(host, prefix, ".git", "gitdir: ") || `${prefix}.git`;
  if (!isDirectory(directory) || !hasHead(host, directory)) return "";
  const common = commonDirectoryOf(host, directory);
  return isDirectory(`${common}/objects`) && isDirectory(`${common}/refs`) ? directory : "";
}

/** The first of the sorted `paths` that is not before `path`; or "". */
function firstFrom(paths: string[], path: string): string {
  let low = 0;
  for (let high = paths.length; low < high; ) {
    const middle = Math.floor((low + high) / 2);
    if (item(paths, middle) < path) low = middle + 1;
    else high = middle;
  }
  return low < paths.length ? item(paths, low) : "";
}

/** The files that git tracks, and so does not ignore. They are read only once that matters. */
export class Tracked {
  private readonly host: Host;
  private readonly onUnreadable: OnUnreadable;
  /**
   * The git directory whose index is still to be read. It is "" outside a repository, and once that is
   * done.
   */
  private unread: string;
  /** The tracked paths, as sorted lists. A split index gives two. */
  private readonly lists: string[][] = [];

  constructor(host: Host, gitDirectory: string, onUnreadable: OnUnreadable) {
    this.host = host;
    this.onUnreadable = onUnreadable;
    this.unread = gitDirectory;
  }

  /** A directory is tracked if it is a submodule, or holds anything that is. */
  has(path: string, isDirectory: boolean): boolean {
    if (this.unread !== "") this.read(this.unread);
    for (const paths of this.lists) {
      if (firstFrom(paths, path) === path) return true;
      if (isDirectory && firstFrom(paths, `${path}/`).startsWith(`${path}/`)) return true;
    }
    return false;
  }

  private read(gitDirectory: string): void {
    this.unread = "";
    if (this.host.files.stat(`${gitDirectory}/index`).kind !== "file") return;
    const index = this.indexAt(`${gitDirectory}/index`);
    if (index === undefined) return;
    this.lists.push(index.paths);
    if (index.sharedName === "") return;
    const shared = this.indexAt(`${gitDirectory}/${index.sharedName}`);
    if (shared !== undefined) this.lists.push(keptPaths(index, shared));
  }

  private indexAt(path: string): Index | undefined {
    const { bytes, error } = readWholeFile(this.host.files, path);
    const index = parseIndex(bytes);
    if (index.error === 0) return index;
    this.onUnreadable(path, error === 0 ? index.error : error);
    return undefined;
  }
}
