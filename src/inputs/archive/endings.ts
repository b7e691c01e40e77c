// What a file's name says about whether it is an archive.

import * as Sign from "../../kernel/protocol/sign.ts";
import { lowerCase } from "../../text/ascii.ts";
import { packingWithEnding } from "../../text/formats.ts";

// The compressed formats have their endings in src/text/formats.ts. Here a space follows each ending, and they are
// strings so that no run builds a list as it starts.
const TAR_ENDINGS = ".tar .tgz .tbz .tbz2 .txz .tzst ";
/** Those of compressed data that count cannot tell by its content. */
const UNKNOWN_PACKING_ENDINGS = ".sz .snappy .br .deflate ";
const DOCUMENT_ENDINGS = ".docx .xlsx .pptx .odt .ods .odp .epub ";
const PACKAGE_ENDINGS = ".jar .war .whl .nupkg ";

const LONGEST_ENDING = 8;

/** From the last dot on, in lower case; or "" if that is none of those above by its length. */
function endingOf(name: string): string {
  const end = name.slice(-LONGEST_ENDING);
  const dot = end.lastIndexOf(".");
  return dot < 0 ? "" : lowerCase(end.slice(dot));
}

function isAmong(ending: string, endings: string): boolean {
  return ending !== "" && endings.includes(`${ending} `);
}

function isOfTar(name: string, ending: string): boolean {
  if (isAmong(ending, TAR_ENDINGS)) return true;
  return (
    packingWithEnding(ending)?.kind === "unpacked" &&
    endingOf(name.slice(0, -ending.length)) === ".tar"
  );
}

export function hasTarEnding(name: string): boolean {
  return isOfTar(name, endingOf(name));
}

export function hasArchiveEnding(name: string): boolean {
  const ending = endingOf(name);
  return ending === ".zip" || isOfTar(name, ending);
}

/** That of a format that -z unpacks. */
export function hasUnpackedEnding(name: string): boolean {
  return packingWithEnding(endingOf(name))?.kind === "unpacked";
}

/** That of a format that -z refuses, and knows a command for. */
export function hasRefusedEnding(name: string): boolean {
  const packing = packingWithEnding(endingOf(name));
  return packing !== undefined && packing.kind === "compressed" && packing.unpacker !== "";
}

export function hasPlainTarEnding(name: string): boolean {
  return endingOf(name) === ".tar";
}

/** That of an archive that -a cannot enter. */
export function hasForeignArchiveEnding(name: string): boolean {
  return packingWithEnding(endingOf(name))?.unpacker === "";
}

/** That of a zip that is entered only if it is named, or under -A. */
export function hasPackageEnding(name: string): boolean {
  return isAmong(endingOf(name), PACKAGE_ENDINGS);
}

/** The name less its last ending, if that is a zip's or a compressed format's; or "". */
export function withoutPackedEnding(name: string): string {
  const ending = endingOf(name);
  const isPacked =
    ending === ".zip" ||
    packingWithEnding(ending) !== undefined ||
    isAmong(ending, UNKNOWN_PACKING_ENDINGS);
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
  if (ending === ".zip" || isAmong(ending, TAR_ENDINGS)) return true;
  return (packingWithEnding(ending)?.unpacker ?? "") !== "";
}
