// What a file's name says about whether it is an archive.

import { lowerCase } from "../../text/ascii.ts";

const TAR_ENDINGS = ".tar .tgz .tbz .tbz2 .txz .tzst .tar.gz .tar.bz2 .tar.xz .tar.zst";
const DOCUMENT_ENDINGS = ".docx .xlsx .pptx .odt .ods .odp .epub";
const COMPRESSED_ENDINGS = ".gz .zst .xz .bz2 .lz4";

const LONGEST_ENDING = 8;

/** `endings` has a space between each two. They are one string so that no run builds a list as it starts. */
function endsIn(name: string, endings: string): boolean {
  const end = lowerCase(name.slice(-LONGEST_ENDING));
  const dot = end.lastIndexOf(".");
  // Most names are ruled out here.
  if (dot < 0 || !endings.includes(end.slice(dot))) return false;
  return endings.split(" ").some((ending) => end.endsWith(ending));
}

export function hasTarEnding(name: string): boolean {
  return endsIn(name, TAR_ENDINGS);
}

export function hasArchiveEnding(name: string): boolean {
  return endsIn(name, ".zip") || hasTarEnding(name);
}

export function hasDocumentEnding(name: string): boolean {
  return endsIn(name, DOCUMENT_ENDINGS);
}

export function hasCompressedEnding(name: string): boolean {
  return endsIn(name, COMPRESSED_ENDINGS);
}
