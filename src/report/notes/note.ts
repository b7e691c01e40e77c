// What a note is. Each has a row in src/options/note-codes.ts, and is put into words by a file of this folder.

import type { Input } from "../../inputs/input.ts";
import type { Tally } from "../../jobs/tally.ts";
import * as Format from "../../kernel/protocol/format.ts";
import * as Mode from "../../kernel/protocol/mode.ts";
import * as Sign from "../../kernel/protocol/sign.ts";
import { noteTable } from "../../options/note-codes.ts";
import type { Settings } from "../../options/settings.ts";

/** An input that has been read, and either counted or passed over by -I. */
export interface Subject {
  settings: Settings;
  input: Input;
  tally: Tally;
}

// The clues that a note can rest on. Most inputs have none, and are never run past the notes.
/** It looks like anything but plain text. */
export const FORMAT = 1;
/** The kernel set a sign that has no clue of its own. */
export const SIGN = 2;
export const LONE_RETURN = 4;
/** Its encoding was checked. */
export const DIAGNOSIS = 8;
/** It was read as CSV, or checked as JSON Lines. */
export const RECORDS = 16;
/** Under -z, its name promises what was not unpacked. */
export const NAME = 32;
/** -r has no operand, and standard input is empty. */
export const NO_INPUT = 64;
/** It has the sign OPEN_LINE, BINARY or NUL. */
export const LAST_RESORT = 128;

const LAST_RESORT_SIGNS = Sign.OPEN_LINE | Sign.BINARY | Sign.NUL;
/** These only bear on notes that rest on another clue. */
const OPENING_SIGNS = Sign.STARTS_AS_MARKUP | Sign.STARTS_AS_JSON | Sign.STARTS_AS_ARRAY;

export function cluesIn({ looksLike, signs, loneReturns, mode }: Tally): number {
  let clues = looksLike === Format.PLAIN ? 0 : FORMAT;
  if (signs !== 0 && (signs & ~(LAST_RESORT_SIGNS | OPENING_SIGNS)) !== 0) clues += SIGN;
  if (signs !== 0 && (signs & LAST_RESORT_SIGNS) !== 0) clues += LAST_RESORT;
  if (loneReturns !== 0) clues += LONE_RETURN;
  if ((mode & Mode.DIAGNOSE) !== 0) clues += DIAGNOSIS;
  return (mode & (Mode.RECORDS | Mode.CHECK_JSON)) === 0 ? clues : clues + RECORDS;
}

export interface InputNote {
  code: string;
  /** The note is tried only on an input that has one of these. */
  clues: number;
  /** Returns the note's text, which ends in its advice; or "" if the note does not apply. */
  say: (subject: Subject) => string;
}

export function note(code: string, clues: number, say: (subject: Subject) => string): InputNote {
  return { code, clues, say };
}

/** A note as it is given. */
export interface Note {
  code: string;
  /** The path or glob that it is about; or "". */
  name: string;
  text: string;
  isHint: boolean;
}

const hints = new Map<string, boolean>();

export function noteOn(name: string, code: string, text: string): Note {
  if (hints.size === 0) for (const row of noteTable()) hints.set(row.code, row.isHint);
  const isHint = hints.get(code);
  if (isHint === undefined) throw new Error(`internal error: ${code} is not in the table of notes`);
  return { code, name, text, isHint };
}
