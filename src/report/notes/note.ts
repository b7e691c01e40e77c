// What a note is. To add one, add an entry to archives.ts, content.ts, encodings.ts, records.ts or trees.ts.

import type { Input } from "../../inputs/input.ts";
import type { WalkLog } from "../../inputs/walk/log.ts";
import * as Format from "../../kernel/protocol/format.ts";
import * as Mode from "../../kernel/protocol/mode.ts";
import * as Sign from "../../kernel/protocol/sign.ts";
import type { Tally } from "../../kernel/tally.ts";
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
/** The kernel set a sign other than OPEN_LINE. */
export const SIGN = 2;
export const LONE_RETURN = 4;
/** Its encoding was checked. */
export const DIAGNOSIS = 8;
/** It was read as CSV. */
export const RECORDS = 16;
/** Under -z, its name promises what was not unpacked. */
export const NAME = 32;

export function cluesIn({ looksLike, signs, loneReturns, mode }: Tally): number {
  let clues = looksLike === Format.PLAIN ? 0 : FORMAT;
  if (signs !== 0 && signs !== Sign.OPEN_LINE) clues += SIGN;
  if (loneReturns !== 0) clues += LONE_RETURN;
  if ((mode & Mode.DIAGNOSE) !== 0) clues += DIAGNOSIS;
  return (mode & Mode.RECORDS) === 0 ? clues : clues + RECORDS;
}

export interface InputNote {
  /** Names the cause. Scripts find it in the JSON, so it must never change. */
  code: string;
  /** The note is tried only on an input that has one of these. It is zero if its caller decides that. */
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
  text: string;
}

/** What is said of a path or a glob. */
export interface Remark {
  about: string;
  text: string;
}

/** Given once the walks have ended, and never in the JSON. */
export interface TreeNote {
  code: string;
  /**
   * The note is shown only on a terminal, since what it describes is too often intended to be put in a
   * script's log.
   */
  isForTerminal: boolean;
  say: (log: WalkLog, settings: Settings) => Remark[];
}
