// Windows shells pass `*` and `?` on unexpanded, and leave the matching to the program.

import type { Host } from "../host/host.ts";
import { compileGlob, matchesGlob, nameOf } from "../text/glob.ts";
import { Entries } from "./walk/entries.ts";

function hasWildcard(text: string): boolean {
  return text.includes("*") || text.includes("?");
}

function matchingNames(host: Host, directory: string, part: string): string[] {
  // Brackets are ordinary characters on Windows, and `*.*` means every name.
  const pattern = part === "*.*" ? "*" : host.foldCase(part).split("[").join("\\[");
  const glob = compileGlob(pattern, "shell");
  const entries = new Entries(host.files.list(directory === "" ? "." : directory));
  const names: string[] = [];
  for (let name = entries.next(); name !== ""; name = entries.next()) {
    if (matchesGlob(glob, [nameOf(host.foldCase(name), "shell")], 0, false)) names.push(name);
  }
  return names;
}

/** The paths that match, in name order; or the operand itself if none does. */
function matchingPaths(host: Host, operand: string): string[] {
  // The question mark in the long-path prefix is not a wildcard.
  let start = operand.startsWith("\\\\?\\") ? 4 : 0;
  if (!hasWildcard(operand.slice(start))) return [operand];
  let paths = [operand.slice(0, start)];
  let endsInWildcard = false;
  while (start < operand.length) {
    let end = start;
    while (end < operand.length && !"/\\:".includes(operand.charAt(end))) end++;
    const part = operand.slice(start, end);
    const separator = operand.charAt(end);
    const longer: string[] = [];
    for (const path of paths) {
      const names = hasWildcard(part) ? matchingNames(host, path, part) : [part];
      for (const name of names) longer.push(path + name + separator);
    }
    paths = longer;
    endsInWildcard = hasWildcard(part) && separator === "";
    start = end + 1;
  }
  // A name that was listed is kept even if it cannot be examined, so that the reason is reported.
  const found = paths.filter((path) => endsInWildcard || host.files.stat(path).kind !== "unknown");
  return found.length > 0 ? found : [operand];
}

/** Does to operands what the system's shell has left undone. */
export function expanded(host: Host, operands: string[]): string[] {
  if (host.platform !== "windows") return operands;
  const all: string[] = [];
  for (const operand of operands) {
    for (const path of matchingPaths(host, operand)) all.push(path);
  }
  return all;
}
