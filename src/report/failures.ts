// The words for what went wrong with an input.

import { EDEADLK, reasonFor } from "../host/errors.ts";
import type { Input } from "../inputs/input.ts";
import {
  BAD_CHECKSUM,
  CUT_OFF,
  DAMAGED,
  GARBAGE,
  INDEX_TOO_LARGE,
  NEEDS_DICTIONARY,
  NO_ZSTD,
  REFUSED,
  WINDOW_TOO_LARGE,
  XZ,
  ZIP,
} from "../kernel/protocol.ts";
import type { Settings } from "../options/settings.ts";
import { quotedIfNeeded } from "../text/shell-quote.ts";
import { fileType } from "./file-types.ts";
import { advice } from "./notes/advice.ts";

/** The input's name as messages show it. */
export function labelFor(settings: Settings, input: Input): string {
  const name = input.origin === "implied stdin" ? "standard input" : input.name;
  return quotedIfNeeded(name, settings.locale);
}

export function isRefusal(error: number): boolean {
  return error >= REFUSED + XZ && error <= REFUSED + ZIP;
}

/** `error` is as in a tally. */
export function reasonOf(settings: Settings, input: Input, error: number): string {
  if (error === CUT_OFF) return "Compressed data is cut off";
  if (error === BAD_CHECKSUM) return "Compressed data fails its checksum";
  if (error === GARBAGE) return "Compressed data is followed by garbage";
  if (error === DAMAGED) return "Compressed data is damaged";
  if (error === NEEDS_DICTIONARY) return "Compressed data needs a zstd dictionary";
  if (error === INDEX_TOO_LARGE) return "Its names total more than 16 MiB and 16 times its size";
  if (error === WINDOW_TOO_LARGE) {
    return `The zstd window is over 128 MiB; ${advice(settings, input, "zstdcat --long=31", 0)}`;
  }
  if (error === NO_ZSTD) {
    return `This Node has no zstd, which came in 22.15; ${advice(settings, input, "zstdcat", 0)}`;
  }
  if (error === EDEADLK && settings.platform === "macos") {
    return `${reasonFor(error)}: it may be only in iCloud, so download it first`;
  }
  if (!isRefusal(error)) return reasonFor(error);
  const { name, unpacker } = fileType(error - REFUSED);
  const skipping =
    input.origin === "directory" && error === REFUSED + ZIP ? "-I passes over it; or " : "";
  return `Cannot unpack ${name}; ${skipping}${advice(settings, input, unpacker, 0)}`;
}

/** `error` is zero if the name itself was refused. */
export function failureMessage(settings: Settings, input: Input, error: number): string {
  return error === 0
    ? input.refusal
    : `${labelFor(settings, input)}: ${reasonOf(settings, input, error)}`;
}
