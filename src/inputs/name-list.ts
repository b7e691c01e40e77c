// The lists behind --files0-from and --files-from.

import type { Files } from "../host/host.ts";
import * as Encoding from "../kernel/protocol/encoding.ts";
import * as Mode from "../kernel/protocol/mode.ts";
import { encodeUtf8, INVALID } from "../text/decode.ts";
import { TextReader } from "./text-reader.ts";

/** Far longer than any path that can be opened; it stops a wrong file from filling memory. */
const LONGEST_NAME = 128 * 1024;

const NUL = 0x00;
const LF = 0x0a;

function isBlank(line: string): boolean {
  for (let index = 0; index < line.length; index++) {
    if (!" \t".includes(line.charAt(index))) return false;
  }
  return true;
}

function withoutReturn(line: string): string {
  return line.endsWith("\r") ? line.slice(0, -1) : line;
}

export class NameList {
  readonly reader: TextReader;
  private readonly isByLine: boolean;
  private hasStarted = false;

  constructor(files: Files, fd: number, isByLine: boolean, beforeRead: () => void) {
    this.reader = new TextReader(files, fd, Encoding.UTF8, beforeRead);
    this.isByLine = isByLine;
  }

  next(): string | undefined {
    if (!this.isByLine) return this.reader.until(NUL, LONGEST_NAME);
    if (!this.hasStarted && this.reader.detectMark(Mode.ANY_MARK)) this.reader.next();
    this.hasStarted = true;
    for (let line = this.nextLine(); line !== undefined; line = this.nextLine()) {
      const name = withoutReturn(line);
      if (!isBlank(name)) return name;
    }
    return undefined;
  }

  /** The next name, and those after it that have already arrived. It waits only for the first. */
  nextFew(): string[] {
    const first = this.next();
    if (first === undefined) return [];
    const names = [first];
    const { reader, isByLine } = this;
    const terminator = isByLine ? LF : NUL;
    while (reader.encoding === Encoding.UTF8 && reader.holds(terminator)) {
      const entry = reader.until(terminator, LONGEST_NAME) ?? "";
      if (!isByLine) names.push(entry);
      else if (!isBlank(withoutReturn(entry))) names.push(withoutReturn(entry));
    }
    return names;
  }

  /** PowerShell redirects in UTF-16; the names in such a list are meant as UTF-8. */
  private nextLine(): string | undefined {
    if (this.reader.encoding === Encoding.UTF8) return this.reader.until(LF, LONGEST_NAME);
    let line = "";
    for (let next = this.reader.next(); next !== undefined; next = this.reader.next()) {
      if (next.codePoint === LF) return line;
      const codePoint = next.codePoint === INVALID ? 0xfffd : next.codePoint;
      if (line.length < LONGEST_NAME) line += encodeUtf8(codePoint);
    }
    return line === "" ? undefined : line;
  }
}
