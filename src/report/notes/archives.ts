// Notes on archives, and on inputs that seem to be packed and were not unpacked.

import { hasTarEnding, isDocument } from "../../inputs/archive/endings.ts";
import type { ArchiveState } from "../../inputs/archive/reader.ts";
import { type Input, isFound } from "../../inputs/input.ts";
import type { Tally } from "../../jobs/tally.ts";
import * as Format from "../../kernel/protocol/format.ts";
import * as Next from "../../kernel/protocol/next.ts";
import * as Sign from "../../kernel/protocol/sign.ts";
import { formatOf } from "../../text/formats.ts";
import { type InputNote, LAST_RESORT, NAME, type Note, note, noteOn } from "./note.ts";

export function isArchive(input: Input, tally: Tally): boolean {
  return (
    tally.looksLike === Format.TAR ||
    (tally.looksLike === Format.ZIP && !isDocument(input.name, tally.signs))
  );
}

function isEmptyTar(input: Input, tally: Tally): boolean {
  return (tally.signs & Sign.ZEROS) !== 0 && hasTarEnding(input.name);
}

export function notCompressedNote(): InputNote {
  return note("not-compressed", NAME, ({ input, tally }) => {
    const { looksLike, next } = tally;
    const isKnown =
      isArchive(input, tally) ||
      looksLike === Format.LFS_POINTER ||
      formatOf(looksLike).kind === "compressed";
    if (next === Next.SKIP || isKnown || isEmptyTar(input, tally)) return "";
    return "is named as compressed data or an archive, but is neither, and was counted as stored";
  });
}

/** One check for every format that count does not know, such as brotli. */
export function unknownPackingNote(): InputNote {
  return note("not-compressed", LAST_RESORT, ({ settings, input, tally }) => {
    const isStoredBinary = (tally.signs & Sign.BINARY) !== 0 && tally.unpackedFormat === 0;
    if (!settings.options.decompress || isFound(input) || !isStoredBinary) return "";
    if (tally.json !== undefined && (tally.signs & Sign.STARTS_AS_JSON) !== 0) return "";
    // Under -zc a tar or a PDF has no other note, but it is no such format either.
    if (formatOf(tally.looksLike).kind === "document" || isEmptyTar(input, tally)) return "";
    return "is binary data that -z does not know, and was counted as stored; if it is compressed, unpack it first";
  });
}

/** For an archive that has been read to its end. */
export function archiveNotes(name: string, state: ArchiveState, hasRepeat: boolean): Note[] {
  const notes: Note[] = [];
  const add = (code: string, text: string): void => {
    notes.push(noteOn(name, code, text));
  };
  if (state.hasHardLinks)
    add(
      "hard-links",
      "holds hard links, which were not counted; to count them too, extract it first",
    );
  if (state.lacksEndBlocks) add("no-end-block", "lacks a tar's end blocks, so it may be cut off");
  if (hasRepeat)
    add(
      "repeated-name",
      "holds a name more than once, and each was counted; to count only the last, extract it first",
    );
  return notes;
}
