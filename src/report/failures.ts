// The words for what went wrong with an input.

import { EDEADLK, ENOMEM, EOVERFLOW, reasonFor } from "../host/errors.ts";
import { isDocument } from "../inputs/archive/endings.ts";
import { type Input, isFound } from "../inputs/input.ts";
import * as Format from "../kernel/protocol/format.ts";
import * as Status from "../kernel/protocol/status.ts";
import type { Settings } from "../options/settings.ts";
import { formatOf } from "../text/formats.ts";
import { quotedIfNeeded } from "../text/shell-quote.ts";
import { advice, archiveAdvice } from "./notes/advice.ts";

export function shownName(input: Input): string {
  return input.origin === "implied stdin" ? "standard input" : input.name;
}

/** The input's name as messages show it. */
export function labelFor(settings: Settings, input: Input): string {
  return quotedIfNeeded(shownName(input), settings.locale);
}

function refusalOf(settings: Settings, input: Input, format: number, signs: number): string {
  const { name, unpacker } = formatOf(format);
  const kind = format === Format.XZ ? " with these filters or settings" : "";
  if (format !== Format.ZIP)
    return `Cannot unpack ${name}${kind}; ${advice(settings, input, unpacker, 0)}`;
  const skipping = isFound(input) ? "-I passes over it; or " : "";
  if (isDocument(input.name, signs))
    return `Cannot unpack a zip that is a document; ${skipping}extract its text first`;
  return `Cannot unpack zip; ${skipping}${archiveAdvice(settings, input, format, 0)}`;
}

export function reasonOfError(settings: Settings, errno: number): string {
  const mayBeInCloud = errno === EDEADLK && settings.platform === "macos";
  return (
    reasonFor(errno) + (mayBeInCloud ? ": it may be only in iCloud, so download it first" : "")
  );
}

/** For a Status that is a failure, with its detail and any Sign flags. */
export function reasonOf(
  settings: Settings,
  input: Input,
  status: number,
  detail: number,
  signs: number,
): string {
  if (status === Status.ENTRY_CUT_OFF) return "The archive is cut off in this entry";
  if (status === Status.ENTRY_BAD_CHECKSUM) return "The entry fails its checksum";
  if (status === Status.ENTRY_WRONG_LENGTH) return "The entry is not of its stated length";
  if (status === Status.SYSTEM_ERROR) return reasonOfError(settings, detail);
  if (status === Status.REFUSED) return refusalOf(settings, input, detail, signs);
  if (status === Status.NO_MEMORY) return reasonFor(ENOMEM);
  if (status === Status.PAST_EXACT) return reasonFor(EOVERFLOW);
  if (status === Status.CUT_OFF) return "Compressed data is cut off";
  if (status === Status.BAD_CHECKSUM) return "Compressed data fails its checksum";
  if (status === Status.GARBAGE) return "Compressed data is followed by garbage";
  if (status === Status.NEEDS_DICTIONARY) return "Compressed data needs a zstd dictionary";
  if (status === Status.WINDOW_TOO_LARGE) return "The zstd window is over 2 GiB";
  if (status === Status.WRONG_LENGTH) return "Compressed data is not of its stated length";
  if (status === Status.NO_ZSTD) {
    return `This Node has no zstd, which came in 22.15; ${advice(settings, input, "zstdcat", 0)}`;
  }
  return "Compressed data is damaged";
}

export function failureMessage(settings: Settings, input: Input, reason: string): string {
  return `${labelFor(settings, input)}: ${reason}`;
}
