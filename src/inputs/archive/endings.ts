// What a file's name says about whether it is an archive.

import * as Sign from "../../kernel/protocol/sign.ts";
import { lowerCase } from "../../text/ascii.ts";

// A space follows each ending. They are strings so that no run builds a list as it starts.
const TAR_ENDINGS = ".tar .tgz .tbz .tbz2 .txz .tzst ";
const UNPACKED_ENDINGS = ".gz .zst .xz .bz2 ";
const REFUSED_ENDINGS = ".lz4 .lzma .lz .z ";
const FOREIGN_ARCHIVE_ENDINGS = ".7z .rar ";
const DOCUMENT_ENDINGS = ".docx .xlsx .pptx .odt .ods .odp .epub ";
const PACKAGE_ENDINGS = ".jar .war .whl .nupkg ";

const LONGEST_ENDING = 6;

/** From the last dot on, in lower case; or "" if that is none of those above by its length. */
function endingOf(name: string): string {
  const end = name.slice(-LONGEST_ENDING);
  const dot = end.lastIndexOf(".");
  return dot < 0 ? "" : lowerCase(end.slice(dot));
}

function isAmong(ending: string, endings: string): boolean {
  return ending !== "" && endings.includes(`${ending} `);
}

export function hasTarEnding(name: string): boolean {
  const ending = endingOf(name);
  if (!isAmong(ending, UNPACKED_ENDINGS)) return isAmong(ending, TAR_ENDINGS);
  return endingOf(name.slice(0, -ending.length)) === ".tar";
}

export function hasArchiveEnding(name: string): boolean {
  return endingOf(name) === ".zip" || hasTarEnding(name);
}

export function hasPlainTarEnding(name: string): boolean {
  return endingOf(name) === ".tar";
}

/** That of an archive that -a cannot enter. */
export function hasForeignArchiveEnding(name: string): boolean {
  return isAmong(endingOf(name), FOREIGN_ARCHIVE_ENDINGS);
}

/** That of a zip that is entered only if it is named. */
export function hasPackageEnding(name: string): boolean {
  return isAmong(endingOf(name), PACKAGE_ENDINGS);
}

/** The name less its last ending, if that is a compressed format's; or "". */
export function withoutPackedEnding(name: string): string {
  const ending = endingOf(name);
  const isPacked = isAmong(ending, UNPACKED_ENDINGS) || isAmong(ending, REFUSED_ENDINGS);
  return isPacked ? name.slice(0, -ending.length) : "";
}

/** Whether a zip with this name and these Sign flags is a document, and so is not entered. */
export function isDocument(name: string, signs: number): boolean {
  const ending = endingOf(name);
  if (hasArchiveEnding(name) || hasPackageEnding(name)) return false;
  return isAmong(ending, DOCUMENT_ENDINGS) || (signs & Sign.DOCUMENT) !== 0;
}

/** Whether it is named as an archive, or as compressed data. */
export function promisesPacking(name: string): boolean {
  const ending = endingOf(name);
  return (
    ending === ".zip" ||
    ending === ".lz4" ||
    isAmong(ending, UNPACKED_ENDINGS) ||
    isAmong(ending, TAR_ENDINGS)
  );
}
