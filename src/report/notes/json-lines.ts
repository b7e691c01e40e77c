// Notes on JSON Lines, and on text that was counted as records and holds none.

import { brokenLines, type JsonLines } from "../../jobs/json-lines.ts";
import * as Mode from "../../kernel/protocol/mode.ts";
import * as Next from "../../kernel/protocol/next.ts";
import * as Sign from "../../kernel/protocol/sign.ts";
import { formatOf } from "../../text/formats.ts";
import { isText } from "./content.ts";
import { type InputNote, note, RECORDS, type Subject } from "./note.ts";

/** The text of the note `not-records`, or "". An input that has it gets no other note on its records. */
export function whyNotRecords(subject: Subject): string {
  const { signs, mode, lines, json } = subject.tally;
  if (!isText(subject)) return "";
  if ((signs & Sign.STARTS_AS_MARKUP) !== 0)
    return "starts as a web page or XML, not as records, so a download may have failed";
  if ((signs & Sign.STARTS_AS_JSON) !== 0 && (mode & Mode.RECORDS) !== 0)
    return "starts as JSON, not as CSV; if it has a record on each line, try --jsonl";
  if (json === undefined || lines !== 1 || brokenLines(json).count > 0) return "";
  if ((signs & Sign.STARTS_AS_ARRAY) === 0) return "";
  return "holds one array, which is one record; jq -c '.[]' writes its items one to a line";
}

function whyBroken(json: JsonLines): string {
  const { count, first, isLastCutOff } = brokenLines(json);
  const fault =
    count === 1
      ? `1 record is not one whole object or array, at line ${first}`
      : `${count} records are not one whole object or array, the first at line ${first}`;
  const cut = isLastCutOff ? "; the last line has no end, so the input may be cut off" : "";
  return fault + cut + (json.broken > 0 ? "; jq -c writes a value a line" : "");
}

export function jsonNotes(): InputNote[] {
  return [
    note("not-records", RECORDS, (subject) => whyNotRecords(subject)),
    note("broken-record", RECORDS, (subject) => {
      const json = subject.tally.json;
      if (json === undefined || brokenLines(json).count === 0 || whyNotRecords(subject) !== "")
        return "";
      // Data of a known format has a note that says so.
      const isUnknown = formatOf(subject.tally.looksLike).kind === "binary";
      return isText(subject) || (isUnknown && subject.tally.next !== Next.SKIP)
        ? whyBroken(json)
        : "";
    }),
  ];
}
