// Commands that, pasted into a shell, give the count that was asked for.

import { hasArchiveEnding } from "../../inputs/archive/endings.ts";
import { isDescriptor } from "../../inputs/descriptor-names.ts";
import { type Input, isFound } from "../../inputs/input.ts";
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
      option.startsWith("--group=") ||
      option.startsWith("--expect=");
    const isOutdated = writesUtf8(filter) && option.startsWith("--encoding=");
    // The JSON's notes are the same whatever these say.
    const isForShow =
      option === "-q" || option.startsWith("--total=") || option.startsWith("--threads=");
    if (!isForMany && !isOutdated && !(options.json && isForShow))
      words.push(shellWord(option, locale));
  }
  if (writesUtf8(filter) && locale !== Encoding.UTF8) words.push("--encoding=utf-8");
  return words.join(" ");
}

function reading(filter: string, name: string, locale: number): string {
  const operand = name.startsWith("-") ? `./${name}` : name;
  if (!operand.endsWith("\n"))
    return `${filter} ${shellWord(operand, locale)}${filter === PDFTOTEXT ? " -" : ""}`;
  return `${printing(operand)} | xargs -0 ${filter === PDFTOTEXT ? `-I{} ${filter} {} -` : filter}`;
}

export function canBeReadAgain({ origin, name, info }: Input): boolean {
  return (
    origin === "directory" || (origin === "operand" && info.kind === "file" && !isDescriptor(name))
  );
}

/**
 * The end of a message, which says how to count the input after passing it through the command `filter`.
 * That is "" if there is none. `outer` is a compressed format that must be unpacked before that, or zero.
 */
export function advice(settings: Settings, input: Input, filter: string, outer: number): string {
  if (filter === "" || input.origin === "entry") return "extract it first";
  const takesName = outer === 0;
  const first = takesName ? filter : formatOf(outer).unpacker;
  const rest = takesName ? "" : ` | ${filter}${filter === PDFTOTEXT ? " - -" : ""}`;
  if (!canBeReadAgain(input)) return `pipe it through '${first}${rest}' first`;
  return `try: ${reading(first, input.name, settings.locale)}${rest} | ${counter(settings, filter)}`;
}

/** The end of a message, which says how to count the files in a zip or a tar. `outer` is as for `advice`. */
export function archiveAdvice(
  settings: Settings,
  input: Input,
  format: number,
  outer: number,
): string {
  const isPackedZip = format === Format.ZIP && outer !== 0;
  if (input.origin === "entry")
    return settings.options.nested || isPackedZip ? "extract it first" : "try -A";
  if (isPackedZip) return "unpack it to a file, and count that with -a";
  if (isFound(input) && !hasArchiveEnding(input.name)) return "name it too, with -a";
  // A command for this input alone would drop the others.
  if (!canBeReadAgain(input) || !isOnlyInput(settings.options, input)) return "try -a";
  const command = counter(settings, "") + (settings.options.archives ? "" : " -a");
  return `try: ${reading(command, input.name, settings.locale)}`;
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
