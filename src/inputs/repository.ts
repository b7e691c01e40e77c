// Finds a git repository's own files, as gitrepository-layout(5) describes them.

import type { Host } from "../host/host.ts";
import { readSmallFile } from "../host/small-file.ts";

const POINTER = "gitdir: ";

/** The path that a file holds after `label`, taken from `prefix` if it is relative; or "". */
function pathIn(host: Host, prefix: string, name: string, label: string): string {
  if (host.files.stat(prefix + name).kind !== "file") return "";
  let text = readSmallFile(host.files, prefix + name).bytes;
  while (text.endsWith("\n") || text.endsWith("\r")) text = text.slice(0, -1);
  if (!text.startsWith(label)) return "";
  const path = text.slice(label.length);
  const isAbsolute =
    path.startsWith("/") || (host.platform === "windows" && path.charAt(1) === ":");
  return isAbsolute ? path : prefix + path;
}

/**
 * If `prefix` is the root of a repository, the directory that holds its info/exclude; otherwise "".
 * In a submodule or a linked work tree, .git is a file that points elsewhere.
 */
export function commonDirectory(host: Host, prefix: string): string {
  const own = pathIn(host, prefix, ".git", POINTER) || `${prefix}.git`;
  if (host.files.stat(`${own}/HEAD`).kind !== "file") return "";
  return pathIn(host, `${own}/`, "commondir", "") || own;
}
