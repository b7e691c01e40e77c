// The words for what went wrong with an input.

import { EDEADLK, reasonFor } from "../host/errors.ts";
import type { Input } from "../inputs/input.ts";
import * as Failure from "../kernel/protocol/failure.ts";
import * as Format from "../kernel/protocol/format.ts";
import * as Sign from "../kernel/protocol/sign.ts";
import type { Settings } from "../options/settings.ts";
import { lowerCase } from "../text/ascii.ts";
import { quotedIfNeeded } from "../text/shell-quote.ts";
import { fileType } from "./file-types.ts";
import { advice } from "./notes/advice.ts";

/** The input's name as messages show it. */
export function labelFor(settings: Settings, input: Input): string {
  const name = input.origin === "implied stdin" ? "standard input" : input.name;
  return quotedIfNeeded(name, settings.locale);
}

export function isRefusal(error: number): boolean {
  return error >= Failure.REFUSED + Format.XZ && error <= Failure.REFUSED + Format.ZIP;
}

const DOCUMENT_ENDINGS = [".docx", ".xlsx", ".pptx", ".odt", ".ods", ".odp", ".epub"];

function refusalOf(settings: Settings, input: Input, format: number, signs: number): string {
  const { name, unpacker } = fileType(format);
  const kind = format === Format.XZ ? " with these filters or settings" : "";
  const skipping =
    input.origin === "directory" && format === Format.ZIP ? "-I passes over it; or " : "";
  const isNamedSo = DOCUMENT_ENDINGS.some((ending) => lowerCase(input.name).endsWith(ending));
  if (format === Format.ZIP && (isNamedSo || (signs & Sign.DOCUMENT) !== 0)) {
    return `Cannot unpack a zip that is a document; ${skipping}extract its text first`;
  }
  return `Cannot unpack ${name}${kind}; ${skipping}${advice(settings, input, unpacker, 0)}`;
}

/** `error` and `signs` are as in a tally. */
export function reasonOf(settings: Settings, input: Input, error: number, signs: number): string {
  if (error === Failure.CUT_OFF) return "Compressed data is cut off";
  if (error === Failure.BAD_CHECKSUM) return "Compressed data fails its checksum";
  if (error === Failure.GARBAGE) return "Compressed data is followed by garbage";
  if (error === Failure.DAMAGED) return "Compressed data is damaged";
  if (error === Failure.NEEDS_DICTIONARY) return "Compressed data needs a zstd dictionary";
  if (error === Failure.INDEX_TOO_LARGE)
    return "Its names total more than 16 MiB and 16 times its size";
  if (error === Failure.WINDOW_TOO_LARGE) return "The zstd window is over 2 GiB";
  if (error === Failure.WRONG_LENGTH) return "Compressed data is not of its stated length";
  if (error === Failure.NO_ZSTD) {
    return `This Node has no zstd, which came in 22.15; ${advice(settings, input, "zstdcat", 0)}`;
  }
  if (error === EDEADLK && settings.platform === "macos") {
    return `${reasonFor(error)}: it may be only in iCloud, so download it first`;
  }
  return isRefusal(error)
    ? refusalOf(settings, input, error - Failure.REFUSED, signs)
    : reasonFor(error);
}

export function failureMessage(settings: Settings, input: Input, reason: string): string {
  return `${labelFor(settings, input)}: ${reason}`;
}
