// What a note is. To add one, add an entry to content.ts, encodings.ts, records.ts or trees.ts.

import type { Input } from "../../inputs/input.ts";
import type { WalkLog } from "../../inputs/walk/log.ts";
import type { Tally } from "../../kernel/tally.ts";
import type { Settings } from "../../options/settings.ts";

/** An input that has been read, and either counted or passed over by -I. */
export interface Subject {
  settings: Settings;
  input: Input;
  tally: Tally;
}

export interface InputNote {
  /** Names the cause. Scripts find it in the JSON, so it must never change. */
  code: string;
  /** Returns the note's text, which ends in its advice; or "" if the note does not apply. */
  say: (subject: Subject) => string;
}

export function note(code: string, say: (subject: Subject) => string): InputNote {
  return { code, say };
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
