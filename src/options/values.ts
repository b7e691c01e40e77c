// Reads the values that options take.

import * as Encoding from "../kernel/protocol/encoding.ts";
import { LONGEST_PREFIX, MOST_PREFIXES } from "../kernel/protocol/limits.ts";
import * as Quoting from "../kernel/protocol/quoting.ts";
import { upperCase, wholeNumber } from "../text/ascii.ts";
import { decodeAt } from "../text/decode.ts";
import { encodings, findEncoding, type NamedEncoding } from "../text/encodings.ts";
import { quotedValue } from "../text/escape.ts";
import { noteCodes } from "./note-codes.ts";

export class UsageError extends Error {}

export const TOTAL_MODES = ["auto", "always", "only", "never"];

function badValue(kind: string, value: string, long: string, accepted: string): UsageError {
  return new UsageError(`${kind} argument ${quotedValue(value)} for '--${long}'\nUse ${accepted}.`);
}

export function parseTotal(value: string): string {
  const matches = TOTAL_MODES.filter((mode) => mode.startsWith(value));
  if (matches.length === 1) return matches[0] ?? "";
  const kind = matches.length === 0 ? "invalid" : "ambiguous";
  throw badValue(kind, value, "total", `one of: ${TOTAL_MODES.join(", ")}`);
}

/** In the order of the kernel's Quoting values. */
export const QUOTING_RULES = ["standard", "spaced", "backslash", "none", "escaped"];

export function quotingName(rule: number): string {
  return QUOTING_RULES[rule - Quoting.STANDARD] ?? "";
}

export function parseQuoting(value: string): number {
  const index = QUOTING_RULES.indexOf(value);
  if (index >= 0) return Quoting.STANDARD + index;
  throw badValue("invalid", value, "quoting", `one of: ${QUOTING_RULES.join(", ")}`);
}

export function encodingNames(): string[] {
  return encodings().map((encoding) => encoding.name);
}

export function parseEncoding(value: string): NamedEncoding {
  const encoding = findEncoding(value);
  if (encoding !== undefined) return encoding;
  throw badValue("invalid", value, "encoding", `one of: ${encodingNames().join(", ")}`);
}

export function parseThreads(value: string): number {
  const threads = wholeNumber(value);
  if (threads >= 1) return threads;
  throw badValue("invalid", value, "threads", "a whole number of threads, 1 or more");
}

export function parseSkippedRecords(value: string): number {
  const records = wholeNumber(value);
  if (records >= 0) return records;
  throw badValue("invalid", value, "skip-header", "a whole number of records");
}

/** The value of --expect. Both ends are included. */
export interface Expected {
  least: number;
  most: number;
  asTyped: string;
}

export function parseExpected(value: string): Expected {
  const dots = value.indexOf("..");
  const from = dots < 0 ? value : value.slice(0, dots);
  const to = dots < 0 ? value : value.slice(dots + 2);
  const least = from === "" ? 0 : wholeNumber(from);
  const most = to === "" ? Infinity : wholeNumber(to);
  if (from + to !== "" && least >= 0 && least <= most) return { least, most, asTyped: value };
  throw badValue("invalid", value, "expect", "N, N.., ..M or N..M, in digits, with N at most M");
}

export function addPrefix(prefixes: string[], value: string): void {
  if (
    value === "" ||
    " \t\v\f".includes(value.charAt(0)) ||
    value.includes("\n") ||
    value.includes("\r")
  ) {
    throw badValue(
      "invalid",
      value,
      "comment",
      "text that has no line end, and starts with no space",
    );
  }
  if (!prefixes.includes(value)) prefixes.push(value);
  if (value.length > LONGEST_PREFIX || prefixes.length > MOST_PREFIXES) {
    throw badValue(
      "invalid",
      value,
      "comment",
      `at most ${MOST_PREFIXES} prefixes, of up to ${LONGEST_PREFIX} bytes each`,
    );
  }
}

export function allowNotes(allowed: string[], value: string): void {
  const codes = noteCodes();
  for (const code of value.split(",")) {
    if (!codes.includes(code))
      throw badValue("invalid", code, "allow", `any of: ${codes.join(", ")}`);
    allowed.push(code);
  }
}

export const GROUP_KEYS = ["extension", "directory"];

export interface GroupKey {
  isExtension: boolean;
  /** For a directory. */
  levels: number;
}

export function parseGroup(value: string): GroupKey {
  const colon = value.indexOf(":");
  const key = colon < 0 ? value : value.slice(0, colon);
  const levels = colon < 0 ? 1 : wholeNumber(value.slice(colon + 1));
  if (key !== "" && colon < 0 && "extension".startsWith(key)) return { isExtension: true, levels };
  if (key !== "" && levels >= 0 && "directory".startsWith(key))
    return { isExtension: false, levels };
  throw badValue("invalid", value, "group", "extension, directory, or directory:N for N levels");
}

/** Returns the delimiter's UTF-8 bytes as one number, with the last byte lowest. */
export function parseDelimiter(value: string): number {
  const bytes = upperCase(value) === "TAB" || value === "\\t" ? "\t" : value;
  if (
    bytes === "" ||
    decodeAt(bytes, 0, Encoding.UTF8).length < bytes.length ||
    '"\r\n'.includes(bytes)
  ) {
    throw badValue(
      "invalid",
      value,
      "delimiter",
      "'tab', or one character that is not a quote or a line end",
    );
  }
  let packed = 0;
  for (let index = 0; index < bytes.length; index++)
    packed = packed * 256 + bytes.charCodeAt(index);
  return packed;
}

/** The reverse of `parseDelimiter`. */
export function delimiterName(packed: number): string {
  let bytes = "";
  for (let rest = packed; rest > 0; rest = Math.floor(rest / 256)) {
    bytes = String.fromCharCode(rest % 256) + bytes;
  }
  return bytes === "\t" ? "tab" : bytes;
}
