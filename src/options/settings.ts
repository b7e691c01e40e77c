// Settles what a run is to do, from its name, options and environment.

import { type Host, STDERR, STDIN } from "../host/host.ts";
import * as Encoding from "../kernel/protocol/encoding.ts";
import * as Mode from "../kernel/protocol/mode.ts";
import { lowerCase } from "../text/ascii.ts";
import { localeEncoding } from "../text/encodings.ts";
import { alwaysQuoted } from "../text/shell-quote.ts";
import type { Options } from "./options.ts";
import { parseArguments } from "./parse.ts";
import { UsageError } from "./values.ts";

export interface Settings {
  platform: Host["platform"];
  /** What starts this program in a shell. */
  command: string;
  /** The options, with the defaults for the program's name (count, wc or lc) filled in. */
  options: Options;
  expandsDirectories: boolean;
  /** Whether anything is to be learnt by opening a file that a directory lists. */
  opensFoundFiles: boolean;
  /** They may be wanted for standard error, the JSON or the status. */
  looksForNotes: boolean;
  looksForHints: boolean;
  /** Whether a note is due for a name that a filter would have passed over. A sole operand gets none. */
  notesFilteredOperands: boolean;
  /** The locale's encoding, which decides what in a file name is printable. */
  locale: number;
  /** What the kernel is to count; see src/kernel/protocol/mode.ts. */
  mode: number;
}

/** The name that the program was started under, without its directory, `.exe` or `.cjs`. */
export function programName(host: Host): string {
  const isWindows = host.platform === "windows";
  const path = isWindows ? lowerCase(host.program).split("\\").join("/") : host.program;
  const base = path.slice(path.lastIndexOf("/") + 1);
  const name = base.endsWith(".exe") || base.endsWith(".cjs") ? base.slice(0, -4) : base;
  return name === "" ? "count" : name;
}

function optionAgainstInspect(options: Options): string {
  if (options.json) return "--json";
  if (options.nested) return "--nested";
  if (options.archives) return "--archives";
  if (options.decompress) return "--decompress";
  if (options.skipsBinary) return "--skip-binary";
  if (options.strict) return "--strict";
  if (options.expected !== undefined) return "--expect";
  return options.group === undefined ? "" : "--group";
}

function checkCombinations(options: Options, locale: number): void {
  if (options.nulList !== undefined && options.lineList !== undefined) {
    throw new UsageError("--files0-from and --files-from cannot be combined");
  }
  if (options.strict && options.asWc)
    throw new UsageError("--strict needs notes, and wc gives none; run this as count instead");
  if (options.jsonLines && !options.csv && options.comments.length > 0)
    throw new UsageError("--comment and --jsonl cannot be combined: JSON Lines have no comments");
  const flag = options.inspect ? optionAgainstInspect(options) : "";
  if (flag !== "") throw new UsageError(`${flag} and --inspect cannot be combined`);
  const extra = options.operands[0];
  if (extra !== undefined && (options.nulList !== undefined || options.lineList !== undefined)) {
    const list = options.nulList !== undefined ? "--files0-from" : "--files-from";
    const conflict = `file operands cannot be combined with ${list}`;
    throw new UsageError(`extra operand ${alwaysQuoted(extra, locale)}\n${conflict}`);
  }
}

export function countsLinesOnly(name: string, options: Options): boolean {
  return !options.asWc && (name === "lc" || name === "nlc");
}

export function columnCount({ fileCount, lines, words, chars, bytes, width }: Options): number {
  let count = 0;
  for (const isShown of [fileCount, lines, words, chars, bytes, width]) if (isShown) count++;
  return count;
}

function fillDefaults(options: Options, isLinesOnly: boolean): void {
  if (columnCount(options) === 0) {
    options.lines = true;
    options.words = !isLinesOnly;
    options.bytes = !isLinesOnly;
  }
  const isBare = isLinesOnly && !options.json && options.group === undefined;
  if (options.total === "") options.total = isBare ? "only" : "auto";
}

/**
 * An encoding that the user names wins over the byte-order mark of any other. Its own mark is still
 * skipped, and not counted as text.
 */
function encodingMode(options: Options, locale: number): number {
  const { encoding } = options;
  if (encoding === undefined) return locale | (options.asWc ? 0 : Mode.ANY_MARK);
  const ownMark = options.asWc || encoding.code >= Encoding.LATIN1 ? 0 : Mode.MARK << encoding.code;
  return encoding.code | encoding.orderMarks | ownMark;
}

function linesMode(options: Options): number {
  const comments = options.comments.length > 0 ? Mode.COMMENTS : 0;
  const skips = options.skipsBlank ? Mode.SKIP_BLANK | comments : comments;
  if (options.csv)
    return Mode.RECORDS | skips | (options.jsonLines ? Mode.OR_JSON_LINES | Mode.WATCH_OPENING : 0);
  if (options.jsonLines) return Mode.SKIP_BLANK;
  if (options.skipsBlank) return skips;
  return options.logicalLines || comments !== 0 ? Mode.LOGICAL_LINES | comments : Mode.LINES;
}

function countingMode(options: Options): number {
  let mode = options.lines ? linesMode(options) : 0;
  if (options.words) mode |= options.cjk ? Mode.WORDS | Mode.CJK : Mode.WORDS;
  if (options.chars) mode |= Mode.CHARS;
  return options.width ? mode | Mode.WIDTH : mode;
}

/** What the kernel must gather for the notes that could apply to these counts. */
function notesMode(options: Options, counts: number, asksForWords: boolean): number {
  let mode = Mode.SNIFF;
  if ((counts & Mode.LINES) !== 0) mode |= Mode.LONE_RETURNS;
  if (options.lines && (options.csv || options.jsonLines)) mode |= Mode.WATCH_OPENING;
  if (options.lines && options.jsonLines) mode |= Mode.CHECK_JSON;
  if (options.strict) mode |= Mode.FIND_NUL | Mode.COMPARE_EACH;
  if (asksForWords && !options.cjk) mode |= Mode.WATCH_HAN;
  const wantsBytes = options.encoding !== undefined && options.encoding.code === Encoding.BYTES;
  if (wantsBytes || (counts & (Mode.CHARS | Mode.WIDTH | Mode.CJK)) === 0) return mode;
  // Counting characters is also what finds invalid bytes.
  return mode | Mode.DIAGNOSE | (options.width ? Mode.CHARS : 0);
}

/** Throws a UsageError. */
export function readSettings(host: Host, name: string): Settings {
  const isPosix = host.env("POSIXLY_CORRECT") !== undefined;
  const locale = localeEncoding(host.env);
  const options = parseArguments(host.args, isPosix);
  if (name === "wc") options.asWc = true;
  if (!options.help && !options.version) checkCombinations(options, locale);
  const asksForWords = options.words;
  fillDefaults(options, countsLinesOnly(name, options));
  if (
    options.expected !== undefined &&
    columnCount(options) > 1 &&
    !options.help &&
    !options.version
  )
    throw new UsageError("--expect needs one column; choose it with -l, -w, -c or the like");
  const hasList = options.nulList !== undefined || options.lineList !== undefined;
  const hasNames = options.operands.length > 0 || hasList;
  if (options.recursive && !hasNames && host.files.isTerminal(STDIN)) options.operands.push(".");

  const counts = countingMode(options);
  const readsContent = counts !== 0 || options.decompress;
  const hasUseForNotes = !options.asWc && !options.inspect && (!options.quiet || options.json);
  const looksForNotes = options.strict || (hasUseForNotes && readsContent);
  const looksForHints =
    options.strict || (looksForNotes && !options.quiet && host.files.isTerminal(STDERR));
  let mode = encodingMode(options, locale) | counts;
  if (looksForNotes && readsContent) {
    mode |= counts === 0 ? Mode.TELL_FORMAT : notesMode(options, counts, asksForWords);
    if (looksForHints || options.decompress) mode |= Mode.TELL_BINARY;
    if (looksForHints && (counts & Mode.LINES) !== 0) mode |= Mode.WATCH_OPENING;
  }
  const countsOnlyBytes =
    counts === 0 ||
    (counts === Mode.CHARS && (mode & (Mode.ENCODING | Mode.ANY_MARK)) === Encoding.BYTES);
  if (options.decompress) mode |= Mode.UNPACK;
  else if (countsOnlyBytes) mode |= Mode.BY_SIZE;
  return {
    platform: host.platform,
    command: host.platform === "windows" ? name : host.program,
    options,
    expandsDirectories: !options.asWc || options.recursive,
    opensFoundFiles: readsContent || options.bytes || options.skipsBinary,
    looksForNotes,
    looksForHints,
    notesFilteredOperands: looksForNotes && (options.operands.length > 1 || hasList),
    locale,
    mode: isPosix ? mode | Mode.POSIX : mode,
  };
}
