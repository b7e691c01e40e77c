// Notes on CSV records.

import { outcomeOf } from "../../jobs/tables.ts";
import type { Tally } from "../../jobs/tally.ts";
import * as CsvState from "../../kernel/protocol/csv-state.ts";
import * as Mode from "../../kernel/protocol/mode.ts";
import * as Quoting from "../../kernel/protocol/quoting.ts";
import * as Sign from "../../kernel/protocol/sign.ts";
import { delimiterName } from "../../options/values.ts";
import { withOptions } from "./advice.ts";
import { isText } from "./content.ts";
import { whyNotRecords } from "./json-lines.ts";
import { type InputNote, note, RECORDS, type Subject } from "./note.ts";

function isTable(subject: Subject): boolean {
  return (
    (subject.tally.mode & Mode.RECORDS) !== 0 && isText(subject) && whyNotRecords(subject) === ""
  );
}

function isTabOrBar({ table }: Tally): boolean {
  return delimiterName(table.delimiter) === "tab" || delimiterName(table.delimiter) === "|";
}

function ruleToTry(tally: Tally): string {
  const hasEscapedQuote = (tally.signs & Sign.ESCAPED_QUOTE) !== 0;
  if (tally.table.quoting !== Quoting.BACKSLASH) return hasEscapedQuote ? "backslash" : "none";
  if (isTabOrBar(tally)) return "escaped";
  return hasEscapedQuote ? "standard" : "none";
}

function quoteAdvice(subject: Subject): string {
  return withOptions(subject, `--quoting=${ruleToTry(subject.tally)}`);
}

function hasOpenQuote({ table }: Tally): boolean {
  const { state } = outcomeOf(table);
  return state === CsvState.QUOTED || state === CsvState.ESCAPING_IN_QUOTES;
}

/** "" if no quote seems out of place. */
function strayQuote({ tally }: Subject): string {
  const { strays, joinedRows } = outcomeOf(tally.table);
  if (strays > 0) return "text follows a closing quote, so records may have been split or joined";
  return joinedRows > 0 && !hasOpenQuote(tally)
    ? "a record spans lines that each look like a row"
    : "";
}

/** The header's number among the records. */
function headerInUse({ settings }: Subject): number {
  return Math.max(settings.options.skippedRecords, 1);
}

/** The number of the first record that is known to differ from the header, or zero. */
function firstUneven({ table }: Tally): number {
  return table.firstUneven !== 0 ? table.firstUneven : outcomeOf(table).firstUneven;
}

/**
 * Without --strict, only the records near the start are compared one by one. For the rest, the total number of
 * delimiters stands in.
 */
function isUneven(subject: Subject): boolean {
  const { table, lines } = subject.tally;
  if (table.headerFields === 0) return false;
  const expected = (lines - headerInUse(subject)) * (table.headerFields - 1);
  return firstUneven(subject.tally) !== 0 || outcomeOf(table).delimiters !== expected;
}

/** What is wrong with the header, or "". */
function headerFault(subject: Subject): string {
  const { table, signs } = subject.tally;
  if (isUneven(subject)) {
    const fields = table.headerFields;
    return `not every record matches the header, which has ${fields} ${fields === 1 ? "field" : "fields"}`;
  }
  if ((signs & Sign.TITLE_AS_HEADER) !== 0) return "the header looks like a title";
  const isLeftOut = table.hashLines <= subject.settings.options.skippedRecords;
  return table.hashLines < 2 || isLeftOut ? "" : `the first ${table.hashLines} lines start with #`;
}

function hasBlanks({ table }: Tally): boolean {
  return outcomeOf(table).blanks > 0;
}

/**
 * The advice that ends the note, or "". An option that drops lines above the header also changes the
 * header's number, so the advice must then say where the header is.
 */
function unevenAdvice(subject: Subject): string {
  const { tally } = subject;
  const { likelyComments, likelyHeader, blanksAboveLikely } = tally.table;
  const header = headerInUse(subject);
  if (likelyComments >= header && !subject.settings.options.comments.includes("#")) {
    const mend = header > 1 ? "--comment='#' --skip-header" : "--comment='#'";
    return `; if the lines that start with # are comments, ${withOptions(subject, mend)}`;
  }
  if (likelyHeader > header) {
    const number = hasBlanks(tally) ? likelyHeader - blanksAboveLikely : likelyHeader;
    const mend = `${hasBlanks(tally) ? "--skip-blank " : ""}--skip-header=${number}`;
    const aside = number < likelyHeader ? ", blank ones aside" : "";
    return `; if record ${number} is the header${aside}, ${withOptions(subject, mend)}`;
  }
  const mayBeEscaped = isTabOrBar(tally) && tally.table.quoting !== Quoting.ESCAPED;
  if (!mayBeEscaped || (tally.signs & Sign.ESCAPED_LINE_END) === 0) return "";
  return `; if a backslash escapes the line end after it, ${withOptions(subject, "--quoting=escaped")}`;
}

export function recordNotes(): InputNote[] {
  return [
    note("open-quote", RECORDS, (subject) => {
      if (!isTable(subject) || !hasOpenQuote(subject.tally)) return "";
      const text = "a quote never closes, so all that follows it is one record";
      if ((subject.tally.signs & Sign.OPEN_LINE) === 0) return `${text}; ${quoteAdvice(subject)}`;
      return `may be cut off: it has no last line end, and ${text}; if it is whole, ${quoteAdvice(subject)}`;
    }),
    note("stray-quote", RECORDS, (subject) => {
      const text = isTable(subject) ? strayQuote(subject) : "";
      if (text === "") return "";
      if (subject.tally.table.headerFields !== 1) return `${text}; ${quoteAdvice(subject)}`;
      return `${text}; if it has several columns, name what parts them with --delimiter; otherwise ${quoteAdvice(subject)}`;
    }),
    note("blank-records", RECORDS, (subject) => {
      if (!isTable(subject) || !hasBlanks(subject.tally)) return "";
      const blanks = outcomeOf(subject.tally.table).blanks;
      const above = subject.tally.table.blanksAbove;
      const text =
        blanks === 1
          ? "1 record has only blank fields"
          : `${blanks} records have only blank fields`;
      if (above === 0) return `${text}; try --skip-blank`;
      return `${text}; ${withOptions(subject, `--skip-blank --skip-header=${headerInUse(subject) - above}`)}`;
    }),
    note("uneven-records", RECORDS, (subject) => {
      const fault = isTable(subject) ? headerFault(subject) : "";
      if (fault === "" || hasOpenQuote(subject.tally)) return "";
      // With --quoting, the note on a stray quote is a hint, and may not stand in for this one.
      if (subject.settings.options.quoting === 0 && strayQuote(subject) !== "") return "";
      const first = firstUneven(subject.tally);
      const place = first === 0 ? "" : `; the first that differs is record ${first}`;
      return fault + place + unevenAdvice(subject);
    }),
    note("empty-lines", RECORDS, (subject) => {
      if (!isTable(subject) || (subject.tally.signs & Sign.EMPTY_LINE) === 0) return "";
      const text =
        "an empty line was not counted, but in one column that is how databases write a missing value";
      return `${text}; if so, count lines in place of records, and if not, try --skip-blank`;
    }),
  ];
}
