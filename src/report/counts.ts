import type { Options } from "../options/options.ts";

export interface Counts {
  files: number;
  lines: number;
  words: number;
  chars: number;
  bytes: number;
  width: number;
}

export interface Group {
  name: string;
  counts: Counts;
}

export function noCounts(): Counts {
  return { files: 0, lines: 0, words: 0, chars: 0, bytes: 0, width: 0 };
}

export function addCounts(sum: Counts, more: Counts): void {
  sum.files += more.files;
  sum.lines += more.lines;
  sum.words += more.words;
  sum.chars += more.chars;
  sum.bytes += more.bytes;
  sum.width = Math.max(sum.width, more.width);
}

/** The counts that were asked for, in their fixed order, each printed by `print`. */
export function printCounts(
  options: Options,
  counts: Counts,
  separator: string,
  print: (key: string, value: number) => string,
): string {
  let text = "";
  if (options.fileCount) text += separator + print("files", counts.files);
  if (options.lines) text += separator + print("lines", counts.lines);
  if (options.words) text += separator + print("words", counts.words);
  if (options.chars) text += separator + print("chars", counts.chars);
  if (options.bytes) text += separator + print("bytes", counts.bytes);
  if (options.width) text += separator + print("maxLineLength", counts.width);
  return text.slice(separator.length);
}
