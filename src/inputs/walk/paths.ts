// Paths as text: how they are taken apart, joined and compared. Nothing here resolves a link.

import type { Host } from "../../host/host.ts";
import { composed } from "../../text/compose.ts";

/**
 * The form in which a name, a path or a glob is matched. macOS may list "é" as "e" and an accent, so there
 * those are joined.
 */
export function matchedForm(host: Host, text: string): string {
  return host.platform === "macos" ? composed(text) : text;
}

/** A form in which two spellings of one name are equal. */
export function comparedForm(host: Host, name: string): string {
  return host.platform === "windows" ? host.foldCase(name) : matchedForm(host, name);
}

/** Turns Windows' backslashes into slashes. The path keeps its length. */
export function withSlashes(host: Host, path: string): string {
  return host.platform === "windows" ? path.split("\\").join("/") : path;
}

/** The names in a path, less the empty ones and ".", which do not change where it leads. */
export function namesIn(path: string): string[] {
  return path.split("/").filter((name) => name !== "" && name !== ".");
}

/** The root keeps its slash. */
export function withoutTrailingSlashes(path: string): string {
  let length = path.length;
  while (length > 1 && path.charAt(length - 1) === "/") length--;
  return path.slice(0, length);
}

export function isAbsolute(host: Host, path: string): boolean {
  return withSlashes(host, path).startsWith("/");
}

/** One spelling for all the paths that differ only in "./", in extra slashes, or as `comparedForm` allows. */
export function pathKey(host: Host, path: string): string {
  const start = isAbsolute(host, path) ? "/" : "";
  return start + comparedForm(host, namesIn(withSlashes(host, path)).join("/"));
}

/** A directory's path with a separator at its end, ready for the name of an entry. */
export function prefixFor(host: Host, path: string): string {
  const isEnded =
    path.endsWith("/") ||
    (host.platform === "windows" && (path.endsWith("\\") || path.endsWith(":")));
  return isEnded ? path : `${path}/`;
}
