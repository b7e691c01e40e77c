// --json: one object, streamed a file a line. A comma leads the line it belongs to, so that each
// can be written whole as soon as its file is counted.

import * as Encoding from "../kernel/protocol/encoding.ts";
import type { Options } from "../options/options.ts";
import { decodeAt, INVALID } from "../text/decode.ts";
import { digits, isControl } from "../text/escape.ts";
import { type Counts, type Group, printCounts } from "./counts.ts";
import { whyUnexpected } from "./expectation.ts";
import type { Cause } from "./notes/notes.ts";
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

function noteObject({ code, kept, name, text }: Cause): string {
  return `{"code":"${code}","count":${kept},${nameFields(name)},"message":${jsonString(text).text}}`;
}

export class Json {
  private readonly options: Options;
  private readonly output: Output;
  private readonly errors: string[] = [];
  private comma = " ";

  constructor(options: Options, output: Output) {
    this.options = options;
    this.output = output;
  }

  start(): void {
    this.output.line('{"files":[');
  }

  printFile(name: string, counts: Counts, codes: string[]): void {
    const notes = codes.length === 0 ? "" : `,"notes":["${codes.join('","')}"]`;
    this.printItem(`${nameFields(name)},${this.fieldsOf(counts, true)}${notes}`);
  }

  addError(name: string, reason: string): void {
    this.errors.push(`${nameFields(name)},"message":${jsonString(reason).text}`);
  }

  printGroups(groups: Group[]): void {
    this.startList('],"groups":[');
    for (const { name, counts } of groups) {
      const files = this.options.fileCount ? "" : `"files":${counts.files},`;
      this.printItem(`${nameFields(name)},${files}${this.fieldsOf(counts, true)}`);
    }
  }

  /** `isTotalHeld` means that --expect applies to the total. */
  finish(total: Counts, isTotalHeld: boolean, causes: Cause[]): void {
    const { errors } = this;
    const start =
      this.options.total === "never" ? "]," : `],"total":{${this.fieldsOf(total, isTotalHeld)}},`;
    const notes =
      causes.length === 0 ? "" : `"notes":[${causes.map((cause) => noteObject(cause)).join(",")}],`;
    this.startList(`${start}${notes}"errors":[${errors.length === 0 ? "]}" : ""}`);
    for (const error of errors) this.printItem(error);
    if (errors.length > 0) this.output.line("]}");
  }

  private fieldsOf(counts: Counts, isHeld: boolean): string {
    const fields = printCounts(this.options, counts, ",", (key, value) => `"${key}":${value}`);
    return isHeld && whyUnexpected(this.options, counts) !== ""
      ? `${fields},"unexpected":true`
      : fields;
  }

  private startList(line: string): void {
    this.output.line(line);
    this.comma = " ";
  }

  private printItem(fields: string): void {
    this.output.line(`${this.comma}{${fields}}`);
    this.comma = ",";
  }
}
