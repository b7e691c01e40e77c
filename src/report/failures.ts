// The words for what went wrong with an input.

import { EDEADLK, ENOMEM, EOVERFLOW, reasonFor } from "../host/errors.ts";
import type { Input } from "../inputs/input.ts";
import * as Format from "../kernel/protocol/format.ts";
import * as Sign from "../kernel/protocol/sign.ts";
import * as Status from "../kernel/protocol/status.ts";
import type { Tally } from "../kernel/tally.ts";
import type { Settings } from "../options/settings.ts";
import { lowerCase } from "../text/ascii.ts";
import { formatOf } from "../text/formats.ts";
import { quotedIfNeeded } from "../text/shell-quote.ts";
import { advice } from "./notes/advice.ts";

/** The input's name as messages show it. */
export function labelFor(settings: Settings, input: Input): string {
  const name = input.origin === "implied stdin" ? "standard input" : input.name;
  return quotedIfNeeded(name, settings.locale);
}

const DOCUMENT_ENDINGS = [".docx", ".xlsx", ".pptx", ".odt", ".ods", ".odp", ".epub"];

function refusalOf(settings: Settings, input: Input, format: number, signs: number): string {
  const { name, unpacker } = formatOf(format);
  const kind = format === Format.XZ ? " with these filters or settings" : "";
  const skipping =
    input.origin === "directory" && format === Format.ZIP ? "-I passes over it; or " : "";
  const isNamedSo = DOCUMENT_ENDINGS.some((ending) => lowerCase(input.name).endsWith(ending));
  if (format === Format.ZIP && (isNamedSo || (signs & Sign.DOCUMENT) !== 0)) {
    return `Cannot unpack a zip that is a document; ${skipping}extract its text first`;
  }
  return `Cannot unpack ${name}${kind}; ${skipping}${advice(settings, input, unpacker, 0)}`;
}

export function reasonOfError(settings: Settings, errno: number): string {
  const mayBeInCloud = errno === EDEADLK && settings.platform === "macos";
  return (
    reasonFor(errno) + (mayBeInCloud ? ": it may be only in iCloud, so download it first" : "")
  );
}

/** For a tally whose status is a failure. */
export function reasonOf(
  settings: Settings,
  input: Input,
  { status, detail, signs }: Tally,
): string {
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
