// A git repository's own files, as gitrepository-layout(5) describes them.

import { EBADMSG } from "../host/errors.ts";
import type { Host } from "../host/host.ts";
import { readText, readWholeFile } from "../host/whole-file.ts";
import { indexedPaths } from "../text/git-index.ts";
import { item } from "../text/item.ts";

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

/** "" unless `prefix` is the root of a repository. In a submodule or a linked work tree, .git points elsewhere. */
export function gitDirectoryOf(host: Host, prefix: string): string {
  const directory = pathIn(host, prefix, ".git", "gitdir: ") || `${prefix}.git`;
  return host.files.stat(`${directory}/HEAD`).kind === "file" ? directory : "";
}

export function excludeFileOf(host: Host, gitDirectory: string): string {
  return `${pathIn(host, `${gitDirectory}/`, "commondir", "") || gitDirectory}/info/exclude`;
}

/** The files that git tracks, and so does not ignore. They are read only once that matters. */
export class Tracked {
  private readonly host: Host;
  private readonly onUnreadable: OnUnreadable;
  /** "" outside a repository, and once it has been read. */
  private index: string;
  private paths: string[] = [];

  constructor(host: Host, gitDirectory: string, onUnreadable: OnUnreadable) {
    this.host = host;
    this.onUnreadable = onUnreadable;
    this.index = gitDirectory === "" ? "" : `${gitDirectory}/index`;
  }

  /** A directory is tracked if it is a submodule, or holds anything that is. */
  has(path: string, isDirectory: boolean): boolean {
    if (this.index !== "") this.read();
    return (
      this.firstFrom(path) === path ||
      (isDirectory && this.firstFrom(`${path}/`).startsWith(`${path}/`))
    );
  }

  private read(): void {
    const { files } = this.host;
    if (files.stat(this.index).kind === "file") {
      const { bytes, error } = readWholeFile(files, this.index);
      const paths = indexedPaths(bytes);
      if (paths === undefined) this.onUnreadable(this.index, error === 0 ? EBADMSG : error);
      else this.paths = paths;
    }
    this.index = "";
  }

  private firstFrom(path: string): string {
    let low = 0;
    for (let high = this.paths.length; low < high; ) {
      const middle = Math.floor((low + high) / 2);
      if (item(this.paths, middle) < path) low = middle + 1;
      else high = middle;
    }
    return low < this.paths.length ? item(this.paths, low) : "";
  }
}
