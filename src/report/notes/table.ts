// Finds the notes that apply to an input.

import { promisesPacking } from "../../inputs/archive/endings.ts";
import type { Input } from "../../inputs/input.ts";
import type { Tally } from "../../jobs/tally.ts";
import * as Format from "../../kernel/protocol/format.ts";
import * as Mode from "../../kernel/protocol/mode.ts";
import * as Next from "../../kernel/protocol/next.ts";
import * as Sign from "../../kernel/protocol/sign.ts";
import type { Settings } from "../../options/settings.ts";
import { contentNotes, lastNotes } from "./content.ts";
import { encodingNotes } from "./encodings.ts";
import { jsonNotes } from "./json-lines.ts";
import {
  cluesIn,
  FORMAT,
  type InputNote,
  LAST_RESORT,
  NAME,
  NO_INPUT,
  type Note,
  noteOn,
  type Subject,
} from "./note.ts";
import { recordNotes } from "./records.ts";

/** The clues that are worth following for this input. */
export function cluesFor(settings: Settings, input: Input, tally: Tally): number {
  const { options, looksForHints, mode } = settings;
  const isMisnamed =
    options.decompress && tally.unpackedFormat === 0 && promisesPacking(input.name);
  let clues = cluesIn(tally) + (isMisnamed ? NAME : 0);
  if (options.recursive && input.origin === "implied stdin" && tally.stored === 0)
    clues += NO_INPUT;
  if (clues === 0) return 0;
  if (!looksForHints && (tally.signs & Sign.BINARY) === 0) clues &= ~LAST_RESORT;
  // Bytes are bytes whatever they hold, so -zc gets notes only on what it failed to unpack.
  const isMissed =
    tally.next === Next.SKIP || (isMisnamed && tally.looksLike === Format.LFS_POINTER);
  return (mode & Mode.TELL_FORMAT) !== 0 && !isMissed ? clues & ~FORMAT : clues;
}

let table: InputNote[] = [];

/** An input with one of these was not read as its text, so its NULs and its last line say nothing more. */
const MISREAD =
  " compressed compressed-twice needs-unpacker not-compressed not-plain-text no-byte-order-mark mixed-encodings ";

/** Whether a note that has been given keeps the last resort with this code from the input. */
function displaces(given: Note, code: string, { signs }: Tally): boolean {
  if (code === "not-compressed") return given.code !== "broken-record";
  if (MISREAD.includes(` ${given.code} `)) return true;
  // A NUL that only --strict looks for changes no other note.
  const isBinary = given.code === "binary" && (signs & Sign.BINARY) !== 0;
  return code === "open-line" && (isBinary || given.code === "cr-line-ends");
}

/** They are in the order that they are given. */
export function notesFor(subject: Subject, found: number): Note[] {
  if (table.length === 0)
    table = [
      ...contentNotes(),
      ...jsonNotes(),
      ...recordNotes(),
      ...encodingNotes(),
      ...lastNotes(),
    ];
  const notes: Note[] = [];
  for (const { code, clues, say } of table) {
    if ((clues & found) === 0) continue;
    if (clues === LAST_RESORT && notes.some((given) => displaces(given, code, subject.tally)))
      continue;
    const text = say(subject);
    if (text === "") continue;
    const note = noteOn(subject.input.name, code, text);
    // The user has chosen the rule for quotes, and so may know of the strays.
    if (code === "stray-quote") note.isHint = subject.settings.options.quoting !== 0;
    notes.push(note);
  }
  return notes;
}
