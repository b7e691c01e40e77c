// --json: one object, streamed a file a line. A comma leads the line it belongs to, so that each
// can be written whole as soon as its file is counted.

import * as Encoding from "../kernel/protocol/encoding.ts";
import type { Options } from "../options/options.ts";
import { decodeAt, INVALID } from "../text/decode.ts";
import { digits, isControl } from "../text/escape.ts";
import { type Counts, type Layout, printCounts } from "./layout.ts";
import type { Output } from "./output.ts";

const REPLACEMENT = "\\uFFFD";
const QUOTE = 0x22;
const BACKSLASH = 0x5c;

interface JsonString {
  text: string;
  isExact: boolean;
}

function jsonString(bytes: string): JsonString {
  let text = "";
  let isExact = true;
  let plainFrom = 0;
  for (let at = 0; at < bytes.length; ) {
    const { codePoint, length } = decodeAt(bytes, at, Encoding.UTF8);
    let escaped = "";
    if (codePoint === INVALID) escaped = REPLACEMENT;
    else if (isControl(codePoint)) escaped = `\\u${digits(codePoint, 16, 4)}`;
    else if (codePoint === QUOTE || codePoint === BACKSLASH) escaped = `\\${bytes.charAt(at)}`;
    if (escaped !== "") {
      text += bytes.slice(plainFrom, at) + escaped;
      plainFrom = at + length;
    }
    if (codePoint === INVALID) isExact = false;
    at += length;
  }
  return { text: `"${text}${bytes.slice(plainFrom)}"`, isExact };
}

/** JSON cannot hold bytes that are not UTF-8, so such a name is given exactly in a second field. */
function nameFields(name: string): string {
  const { text, isExact } = jsonString(name);
  if (isExact) return `"name":${text}`;
  return `"name":${text},"nameBase64":"${Buffer.from(name, "latin1").toString("base64")}"`;
}

export function jsonLayout(options: Options, output: Output): Layout {
  const errors: string[] = [];
  let comma = " ";
  const fields = (counts: Counts): string =>
    printCounts(options, counts, ",", (key, value) => `"${key}":${value}`);

  return {
    started: () => output.line('{"files":['),
    counted: (input, counts, notes) => {
      const codes =
        notes.length === 0 ? "" : `,"notes":[${notes.map((note) => `"${note.code}"`).join(",")}]`;
      output.line(`${comma}{${nameFields(input.name)},${fields(counts)}${codes}}`);
      comma = ",";
    },
    failed: (name, reason) => {
      errors.push(`{${nameFields(name)},"message":${jsonString(reason).text}}`);
    },
    grouped: (groups, _total) => {
      output.line('],"groups":[');
      for (const group of groups) {
        output.line(
          `${comma}{${nameFields(group.name)},"files":${group.files},${fields(group.counts)}}`,
        );
        comma = ",";
      }
    },
    finished: (total, _inputCount) => {
      const start = options.total === "never" ? "]," : `],"total":{${fields(total)}},`;
      if (errors.length === 0) {
        output.line(`${start}"errors":[]}`);
        return;
      }
      output.line(`${start}"errors":[`);
      errors.forEach((error, index) => {
        output.line((index === 0 ? " " : ",") + error);
      });
      output.line("]}");
    },
  };
}
