// Windows shells pass `*` and `?` on unexpanded, and leave the matching to the program.

import { compileGlob, matchesGlob } from "../../text/glob.ts";
import type { Files } from "../host.ts";

function hasWildcard(text: string): boolean {
  return text.includes("*") || text.includes("?");
}

function folded(name: string): string {
  return Buffer.from(Buffer.from(name, "latin1").toString("utf8").toLowerCase()).toString("latin1");
}

function matchingNames(files: Files, directory: string, part: string, isLast: boolean): string[] {
  // Brackets are ordinary characters on Windows, and `*.*` means every name.
  const glob = compileGlob(part === "*.*" ? "*" : folded(part).split("[").join("\\["));
  const listing = files.list(directory === "" ? "." : directory);
  return (isLast ? listing.directories.concat(listing.others) : listing.directories)
    .filter((name) => matchesGlob(glob, folded(name)))
    .sort((a, b) => (a < b ? -1 : 1));
}

/** The paths that match, in name order; or the operand itself if none does. */
export function expandWildcards(files: Files, operand: string): string[] {
  if (!hasWildcard(operand)) return [operand];
  let paths = [""];
  // The question mark in the long-path prefix is not a wildcard.
  let start = operand.startsWith("\\\\?\\") ? 4 : 0;
  if (start > 0) paths = [operand.slice(0, start)];
  while (start < operand.length) {
    let end = start;
    while (end < operand.length && !"/\\:".includes(operand.charAt(end))) end++;
    const part = operand.slice(start, end);
    const separator = operand.charAt(end);
    const longer: string[] = [];
    for (const path of paths) {
      const names = hasWildcard(part) ? matchingNames(files, path, part, separator === "") : [part];
      for (const name of names) longer.push(path + name + separator);
    }
    paths = longer;
    start = end + 1;
  }
  const found = paths.filter((path) => files.stat(path).kind !== "unknown");
  return found.length > 0 ? found : [operand];
}
