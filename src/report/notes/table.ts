// Every note that an input can get, in the order that they are given.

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
