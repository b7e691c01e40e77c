// Every note that an input can get, in the order that they are given.

import { MODE_DIAGNOSE, MODE_RECORDS, SIGN_OPEN_LINE, UTF8 } from "../../kernel/protocol.ts";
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

/** Whether the kernel saw anything that a note could rest on. Most inputs never meet the table. */
export function hasClues(tally: Tally): boolean {
  return (
    tally.looksLike !== UTF8 ||
    (tally.signs !== 0 && tally.signs !== SIGN_OPEN_LINE) ||
    tally.loneReturns !== 0 ||
    (tally.mode & (MODE_DIAGNOSE | MODE_RECORDS)) !== 0
  );
}
