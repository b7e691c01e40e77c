// Commands that, pasted into a shell, give the count that was asked for.

import type { Input } from "../../inputs/input.ts";
import { SEVEN_ZIP, UTF8, ZIP } from "../../kernel/protocol.ts";
import { unpackedFrom } from "../../kernel/tally.ts";
import type { Settings } from "../../options/settings.ts";
import { printing, shellWord } from "../../text/shell-words.ts";
import { fileType } from "../file-types.ts";

import type { Subject } from "./note.ts";

export const ICONV = "iconv -f ENCODING -t UTF-8";

/** This program with the user's options, less those that a pipe from `filter` makes wrong. */
function counter(settings: Settings, filter: string): string {
  const { options, locale } = settings;
  const words = [shellWord(settings.command, locale)];
  for (const option of options.given) {
    const isList = option.startsWith("--files0-from=") || option.startsWith("--files-from=");
    const isOutdated = filter === ICONV && option.startsWith("--encoding=");
    if (!isList && !isOutdated) words.push(shellWord(option, locale));
  }
  if (filter === ICONV && locale !== UTF8) words.push("--encoding=utf-8");
  return words.join(" ");
}

/** unzip takes even the archive's name for a pattern. */
function literalToUnzip(path: string): string {
  let literal = "";
  for (let at = 0; at < path.length; at++) {
    const character = path.charAt(at);
    if (character === "\\") literal += "[\\\\]";
    else literal += "*?[".includes(character) ? `[${character}]` : character;
  }
  return literal;
}

function reading(filter: string, name: string, locale: number): string {
  const path = name.startsWith("-") ? `./${name}` : name;
  const operand = filter === fileType(ZIP).unpacker ? literalToUnzip(path) : path;
  if (operand.endsWith("\n")) return `${printing(operand)} | xargs -0 ${filter}`;
  return `${filter} ${shellWord(operand, locale)}`;
}

/** A descriptor's name means nothing to another command. */
function canBeReadAgain({ origin, name, info }: Input): boolean {
  const isDescriptor =
    name === "/dev/stdin" || name.startsWith("/dev/fd/") || name.startsWith("/proc/self/fd/");
  return origin === "directory" || (origin === "operand" && info.kind === "file" && !isDescriptor);
}

/**
 * Ends a message: how to count the input once `filter` has changed it. `signs` are its tally's, and
 * say whether it must be unpacked for that.
 */
export function advice(settings: Settings, input: Input, filter: string, signs: number): string {
  const outer = unpackedFrom(signs);
  const first = outer === 0 ? filter : fileType(outer).unpacker;
  const rest = outer === 0 ? "" : ` | ${filter}`;
  const needsFile = filter === fileType(ZIP).unpacker || filter === fileType(SEVEN_ZIP).unpacker;
  if (needsFile && (outer !== 0 || !canBeReadAgain(input))) {
    return `save that to a file, and count what '${filter}' prints of it`;
  }
  if (!canBeReadAgain(input)) return `pipe it through '${first}${rest}' first`;
  return `try: ${reading(first, input.name, settings.locale)}${rest} | ${counter(settings, filter)}`;
}

export function throughFilter({ settings, input, tally }: Subject, filter: string): string {
  return advice(settings, input, filter, tally.signs);
}
