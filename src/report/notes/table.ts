// Every note that an input can get, in the order that they are given.

import * as Format from "../../kernel/protocol/format.ts";
import * as Mode from "../../kernel/protocol/mode.ts";
import * as Sign from "../../kernel/protocol/sign.ts";
import type { Tally } from "../../kernel/tally.ts";
import { formatNotes, lastNotes, lineNotes } from "./content.ts";
import { encodingNotes } from "./encodings.ts";
import type { InputNote } from "./note.ts";
import { recordNotes } from "./records.ts";

export function inputNotes(): InputNote[] {
  return formatNotes()
    .concat(lineNotes())
    .concat(recordNotes())
    .concat(encodingNotes())
    .concat(lastNotes());
}

/**
 * Whether the kernel saw anything that a note could rest on. Most inputs fail this test, and are never run
 * past the notes. So a new note is silent until what it rests on is tested here too.
 */
export function hasClues(tally: Tally): boolean {
  return (
    tally.looksLike !== Format.PLAIN ||
    (tally.signs !== 0 && tally.signs !== Sign.OPEN_LINE) ||
    tally.loneReturns !== 0 ||
    (tally.mode & (Mode.DIAGNOSE | Mode.RECORDS)) !== 0
  );
}
