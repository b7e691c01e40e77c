// Reads a .gitignore file as git does.

import { compileGlob, type Glob } from "../../../text/glob.ts";
import { GlobList } from "../../../text/glob-list.ts";

export interface IgnoreFile {
  globs: GlobList;
  /** For each glob: whether a match means that the path is kept after all. */
  areNegated: boolean[];
}

function withoutTrailingSpaces(line: string): string {
  if (!line.endsWith(" ")) return line;
  let end = 0;
  for (let at = 0; at < line.length; at++) {
    const character = line.charAt(at);
    if (character === "\\") at++;
    if (character !== " ") end = at + 1;
  }
  return line.slice(0, end);
}

export function parseIgnoreFile(bytes: string): IgnoreFile {
  const globs: Glob[] = [];
  const areNegated: boolean[] = [];
  for (const line of (bytes.startsWith("\xef\xbb\xbf") ? bytes.slice(3) : bytes).split("\n")) {
    const ended = line.endsWith("\r") ? line.slice(0, -1) : line;
    const pattern = withoutTrailingSpaces(
      ended.includes("\0") ? ended.slice(0, ended.indexOf("\0")) : ended,
    );
    if (pattern === "" || pattern.startsWith("#")) continue;
    const isNegated = pattern.startsWith("!");
    globs.push(compileGlob(isNegated ? pattern.slice(1) : pattern, "git"));
    areNegated.push(isNegated);
  }
  return { globs: new GlobList(globs), areNegated };
}
