// Reads the values that options take.

import { UTF8 } from "../kernel/protocol.ts";
import { upperCase } from "../text/ascii.ts";
import { decodeAt } from "../text/decode.ts";
import { type Encoding, encodings, findEncoding } from "../text/encodings.ts";
import { quotedValue } from "../text/escape.ts";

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

export function encodingNames(): string[] {
  return encodings().map((encoding) => encoding.name);
}

export function parseEncoding(value: string): Encoding {
  const encoding = findEncoding(value);
  if (encoding !== undefined) return encoding;
  throw badValue("invalid", value, "encoding", `one of: ${encodingNames().join(", ")}`);
}

export function parseThreads(value: string): number {
  let threads = 0;
  for (let index = 0; index < value.length && threads >= 0; index++) {
    const digit = "0123456789".indexOf(value.charAt(index));
    threads = digit < 0 ? -1 : threads * 10 + digit;
  }
  if (threads >= 1) return threads;
  throw badValue("invalid", value, "threads", "a whole number of threads, 1 or more");
}

/** Returns its bytes, the last lowest. */
export function parseDelimiter(value: string): number {
  const bytes = upperCase(value) === "TAB" || value === "\\t" ? "\t" : value;
  if (bytes === "" || decodeAt(bytes, 0, UTF8).length < bytes.length || '"\r\n'.includes(bytes)) {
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
