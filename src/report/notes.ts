// Says when a count is probably not the one the user meant, and which flag mends it.

import { BYTES, LOOKS_BINARY, MODE_ENCODING, UTF8 } from "../kernel/protocol.ts";
import type { Tally } from "../kernel/tally.ts";
import type { Options } from "../options/options.ts";
import { upperCase } from "../text/ascii.ts";
import { encodingName } from "../text/encodings.ts";

function unmarkedNote(encoding: number): string {
  const name = encodingName(encoding);
  return `looks like ${upperCase(name)} without a byte-order mark; try --encoding=${name}`;
}

function invalidNote(tally: Tally): string {
  const name = upperCase(encodingName(tally.mode & MODE_ENCODING));
  const mend = (tally.mode & MODE_ENCODING) === UTF8 ? "--encoding=windows-1252" : "--encoding";
  return `invalid ${name} was not counted as characters; if the text has another encoding, name it, as with ${mend}`;
}

export function notesFor(options: Options, tally: Tally): string[] {
  const notes: string[] = [];
  const isReadAsBytes =
    (tally.mode & MODE_ENCODING) === UTF8 || (tally.mode & MODE_ENCODING) === BYTES;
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
