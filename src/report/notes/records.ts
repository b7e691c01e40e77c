// Notes on CSV records.

import {
  ESCAPING_IN_QUOTES,
  LINE_START,
  MODE_QUOTING,
  OUTCOME_STATE,
  OUTCOME_STRAY,
  QUOTED,
  QUOTING_BACKSLASH,
  QUOTING_NONE,
  QUOTING_STANDARD,
} from "../../kernel/protocol.ts";
import { outcomeOf, type Tally } from "../../kernel/tally.ts";
import { delimiterName, quotingName } from "../../options/values.ts";
import { withOptions } from "./advice.ts";
import { isText } from "./content.ts";
import { type InputNote, note } from "./note.ts";

/** The rule that mends most files with this delimiter, unless that is the one that has failed. */
function ruleToTry(tally: Tally): string {
  const delimiter = delimiterName(tally.delimiter);
  const usual = delimiter === "tab" || delimiter === "|" ? QUOTING_NONE : QUOTING_BACKSLASH;
  return quotingName((tally.mode & MODE_QUOTING) === usual ? QUOTING_STANDARD : usual);
}

export function recordNotes(): InputNote[] {
  return [
    note("open-quote", (subject) => {
      const state = outcomeOf(subject.tally, LINE_START) & OUTCOME_STATE;
      if ((state !== QUOTED && state !== ESCAPING_IN_QUOTES) || !isText(subject)) return "";
      const text = "a quote never closes, so all that follows it is one record";
      return `${text}; ${withOptions(subject, `--quoting=${ruleToTry(subject.tally)}`)}`;
    }),
    note("stray-quote", (subject) => {
      const hasStray = (outcomeOf(subject.tally, LINE_START) & OUTCOME_STRAY) !== 0;
      if (!hasStray || subject.settings.options.quoting !== 0 || !isText(subject)) return "";
      const text = "text follows a closing quote, so records may have been split or joined";
      return `${text}; ${withOptions(subject, `--quoting=${ruleToTry(subject.tally)}`)}`;
    }),
  ];
}
