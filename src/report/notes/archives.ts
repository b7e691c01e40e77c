// Notes on archives, and on names that promise one or promise compression.

import { hasTarEnding, isDocument } from "../../inputs/archive/endings.ts";
import type { Input } from "../../inputs/input.ts";
import * as Format from "../../kernel/protocol/format.ts";
import * as Next from "../../kernel/protocol/next.ts";
import * as Sign from "../../kernel/protocol/sign.ts";
import type { Tally } from "../../kernel/tally.ts";
import { formatOf } from "../../text/formats.ts";
import { type InputNote, NAME, type Note, note } from "./note.ts";

export function isArchive(input: Input, tally: Tally): boolean {
  return (
    tally.looksLike === Format.TAR ||
    (tally.looksLike === Format.ZIP && !isDocument(input.name, tally.signs))
  );
}

export function notCompressedNote(): InputNote {
  return note("not-compressed", NAME, ({ input, tally }) => {
    const { looksLike, signs, next } = tally;
    const isKnown =
      isArchive(input, tally) ||
      looksLike === Format.LFS_POINTER ||
      formatOf(looksLike).kind === "compressed";
    const isEmptyTar = (signs & Sign.ZEROS) !== 0 && hasTarEnding(input.name);
    if (next === Next.SKIP || isKnown || isEmptyTar) return "";
    return "is named as compressed data or an archive, but is neither, and was counted as stored";
  });
}

export function hardLinksNote(): Note {
  return {
    code: "hard-links",
    text: "holds hard links, which were not counted; to count them too, extract it first",
  };
}

export function noEndBlocksNote(): Note {
  return { code: "no-end-block", text: "lacks a tar's end blocks, so it may be cut off" };
}
