// Says when a count is probably not the one the user meant, and which flag mends it.

import { BYTES, LOOKS_BINARY, UTF8 } from "../kernel/protocol.ts";
import type { Tally } from "../kernel/tally.ts";
import type { Options } from "../options/options.ts";
import { encodingName, upperCase } from "../text/encodings.ts";

function unmarkedNote(encoding: number): string {
  const name = encodingName(encoding);
  return `looks like ${upperCase(name)} without a byte-order mark; try --encoding=${name}`;
}

function invalidNote(tally: Tally): string {
  const name = upperCase(encodingName(tally.encoding));
  const mend = tally.encoding === UTF8 ? "--encoding=windows-1252" : "--encoding";
  return `invalid ${name} was not counted as characters; if the text has another encoding, name it, as with ${mend}`;
}

export function notesFor(options: Options, tally: Tally): string[] {
  const notes: string[] = [];
  const isReadAsBytes = tally.encoding === UTF8 || tally.encoding === BYTES;
  if (isReadAsBytes && tally.looksLike !== UTF8) {
    const isUnmarked = tally.looksLike !== LOOKS_BINARY && options.encoding === undefined;
    if (isUnmarked) notes.push(unmarkedNote(tally.looksLike));
    return notes;
  }
  if (tally.lines === 0 && tally.hasReturn) {
    notes.push("lines end in CR only, and were not counted; try --logical-lines");
  }
  if (tally.invalid > 0) notes.push(invalidNote(tally));
  return notes;
}
