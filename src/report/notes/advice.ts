// Commands that, pasted into a shell, give the count that was asked for.

import { isDescriptor } from "../../inputs/descriptor-names.ts";
import type { Input } from "../../inputs/input.ts";
import * as Encoding from "../../kernel/protocol/encoding.ts";
import * as Format from "../../kernel/protocol/format.ts";
import type { Options } from "../../options/options.ts";
import type { Settings } from "../../options/settings.ts";
import { formatOf } from "../../text/formats.ts";
import { printing, shellWord } from "../../text/shell-words.ts";
import type { Subject } from "./note.ts";

export const ICONV = "iconv -f ENCODING -t UTF-8";
/** It must also be told where to write, after the name. */
export const PDFTOTEXT = "pdftotext";

export function pandoc(format: string): string {
  return `pandoc -f ${format} -t plain --wrap=none`;
}

function writesUtf8(filter: string): boolean {
  return filter === ICONV || filter === PDFTOTEXT || filter.startsWith("pandoc ");
}

/**
 * The command that runs this program with the user's options. It leaves out those that make no sense for a
 * single input, or for the output of `filter`.
 */
function counter(settings: Settings, filter: string): string {
  const { options, locale } = settings;
  const words = [shellWord(settings.command, locale)];
  for (const option of options.given) {
    const isForMany =
      option.startsWith("--files0-from=") ||
      option.startsWith("--files-from=") ||
      option.startsWith("--group=");
    const isOutdated = writesUtf8(filter) && option.startsWith("--encoding=");
    if (!isForMany && !isOutdated) words.push(shellWord(option, locale));
  }
  if (writesUtf8(filter) && locale !== Encoding.UTF8) words.push("--encoding=utf-8");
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
  const operand = filter === formatOf(Format.ZIP).unpacker ? literalToUnzip(path) : path;
  if (!operand.endsWith("\n"))
    return `${filter} ${shellWord(operand, locale)}${filter === PDFTOTEXT ? " -" : ""}`;
  return `${printing(operand)} | xargs -0 ${filter === PDFTOTEXT ? `-I{} ${filter} {} -` : filter}`;
}

/** Whether an archive's files can be counted as one stream. Under --skip-header only the first would lose its header. */
export function canJoinFiles(settings: Settings): boolean {
  return settings.options.skippedRecords === 0;
}

export function canBeReadAgain({ origin, name, info }: Input): boolean {
  return (
    origin === "directory" || (origin === "operand" && info.kind === "file" && !isDescriptor(name))
  );
}

/**
 * The end of a message, which says how to count the input after passing it through the command `filter`.
 * `outer` is a compressed format that must be unpacked before that, or zero.
 */
export function advice(settings: Settings, input: Input, filter: string, outer: number): string {
  // tar would take a name with a colon for another machine's.
  const takesName =
    outer === 0 && (filter !== formatOf(Format.TAR).unpacker || !canBeReadAgain(input));
  const first = takesName ? filter : outer === 0 ? "cat" : formatOf(outer).unpacker;
  const rest = takesName ? "" : ` | ${filter}${filter === PDFTOTEXT ? " - -" : ""}`;
  const needsFile =
    filter === formatOf(Format.ZIP).unpacker || filter === formatOf(Format.SEVEN_ZIP).unpacker;
  if (needsFile && !canJoinFiles(settings)) return "extract its files, and count those";
  if (needsFile && (outer !== 0 || !canBeReadAgain(input))) {
    return `save that to a file, and count what '${filter}' prints of it`;
  }
  if (!canBeReadAgain(input)) return `pipe it through '${first}${rest}' first`;
  return `try: ${reading(first, input.name, settings.locale)}${rest} | ${counter(settings, filter)}`;
}

export function throughFilter({ settings, input, tally }: Subject, filter: string): string {
  return advice(settings, input, filter, tally.unpackedFormat);
}

function isOnlyInput({ operands, nulList, lineList }: Options, input: Input): boolean {
  if (input.origin === "directory" || nulList !== undefined || lineList !== undefined) return false;
  // On Windows, one operand may have been a wildcard.
  return operands.length === 0 || (operands.length === 1 && operands[0] === input.name);
}

/**
 * The end of a message, which advises options that suit this input. They would misread other inputs, so if
 * the run has several, it gives a command for this one alone.
 */
export function withOptions({ settings, input }: Subject, options: string): string {
  if (isOnlyInput(settings.options, input)) return `try ${options}`;
  if (!canBeReadAgain(input)) return `count it alone, with ${options}`;
  return `try: ${reading(`${counter(settings, "")} ${options}`, input.name, settings.locale)}`;
}
