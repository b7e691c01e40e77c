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
  /** The names that `awaitName` has read, and `takeArrived` has not yet given. */
  private arrived: string[] = [];

  constructor(files: Files, fd: number, isByLine: boolean) {
    this.reader = new TextReader(files, fd, Encoding.UTF8, () => {});
    this.isByLine = isByLine;
  }

  next(): string | undefined {
    let entry = this.nextEntry();
    while (entry !== undefined && this.isByLine && isBlank(entry)) entry = this.nextEntry();
    return entry;
  }

  /** Waits for the next name, and also reads those that have come with it. Returns false at the end. */
  awaitName(): boolean {
    const first = this.next();
    if (first === undefined) return false;
    this.arrived = [first];
    while (this.reader.holds(this.isByLine ? LF : NUL)) {
      const entry = this.nextEntry() ?? "";
      if (!this.isByLine || !isBlank(entry)) this.arrived.push(entry);
    }
    return true;
  }

  takeArrived(): string[] {
    const names = this.arrived;
    this.arrived = [];
    return names;
  }

  private nextEntry(): string | undefined {
    if (!this.isByLine) return this.reader.until(NUL, LONGEST_NAME);
    if (!this.hasStarted && this.reader.detectMark(Mode.ANY_MARK)) this.reader.next();
    this.hasStarted = true;
    const line = this.nextLine();
    return line === undefined ? undefined : withoutReturn(line);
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
