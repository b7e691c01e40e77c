// The words for what went wrong with an input.

import { reasonFor } from "../host/errors.ts";
import { type Input, isStdin } from "../inputs/input.ts";
import {
  BAD_CHECKSUM,
  BZIP2,
  CUT_OFF,
  DAMAGED,
  GARBAGE,
  GZIP,
  LZ4,
  NEEDS_DICTIONARY,
  NO_ZSTD,
  REFUSED,
  WINDOW_TOO_LARGE,
  XZ,
  ZIP,
  ZSTD,
} from "../kernel/protocol.ts";
import type { Settings } from "../options/settings.ts";
import { quotedIfNeeded } from "../text/shell-quote.ts";

/** The input's name as messages show it. */
export function labelFor(settings: Settings, input: Input): string {
  const name = input.origin === "implied stdin" ? "standard input" : input.name;
  return quotedIfNeeded(name, settings.locale);
}

export function formatName(format: number): string {
  if (format === GZIP) return "gzip";
  if (format === ZSTD) return "zstd";
  if (format === XZ) return "xz";
  if (format === BZIP2) return "bzip2";
  return format === LZ4 ? "lz4" : "zip";
}

/** The command that prints the content of a format that -z does not unpack. */
export function unpacker(format: number): string {
  if (format === XZ) return "xzcat";
  if (format === BZIP2) return "bzcat";
  return format === LZ4 ? "lz4cat" : "unzip -p";
}

/** The shell command that counts the input after `filter`. */
export function pipeline(settings: Settings, input: Input, filter: string): string {
  const program = quotedIfNeeded(settings.program, settings.locale);
  if (isStdin(input)) {
    // unzip cannot read a pipe.
    return filter === unpacker(ZIP)
      ? `${filter} FILE | ${program}`
      : `... | ${filter} | ${program}`;
  }
  const path = input.name.startsWith("-") ? `./${input.name}` : input.name;
  return `${filter} ${quotedIfNeeded(path, settings.locale)} | ${program}`;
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
  if (error === WINDOW_TOO_LARGE) {
    return `The zstd window is over 128 MiB; try: ${pipeline(settings, input, "zstdcat --long=31")}`;
  }
  if (error === NO_ZSTD) {
    return `This Node has no zstd, which came in 22.15; try: ${pipeline(settings, input, "zstdcat")}`;
  }
  if (!isRefusal(error)) return reasonFor(error);
  const format = error - REFUSED;
  return `Cannot unpack ${formatName(format)}; try: ${pipeline(settings, input, unpacker(format))}`;
}

/** `error` is zero if the name itself was refused. */
export function failureMessage(settings: Settings, input: Input, error: number): string {
  return error === 0
    ? input.refusal
    : `${labelFor(settings, input)}: ${reasonOf(settings, input, error)}`;
}
