// The lists behind --files0-from and --files-from.

import type { Files } from "../host/host.ts";
import * as Encoding from "../kernel/protocol/encoding.ts";
import * as Mode from "../kernel/protocol/mode.ts";
import { TextReader } from "./text-reader.ts";

/** Far longer than any path that can be opened; it stops a wrong file from filling memory. */
const LONGEST_NAME = 128 * 1024;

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
  /** The start of a name whose end has not come yet. */
  private unfinished = "";

  constructor(files: Files, fd: number, isByLine: boolean) {
    this.reader = new TextReader(files, fd, Encoding.UTF8, () => {});
    this.isByLine = isByLine;
  }

  /** Waits for the next name, and gives it with those that have come with it. It gives none at the end. */
  nextNames(): string[] {
    const { reader, isByLine } = this;
    if (isByLine && !this.hasStarted && reader.detectMark(Mode.ANY_MARK)) reader.next();
    this.hasStarted = true;
    const names: string[] = [];
    while (names.length === 0) {
      const text = reader.nextText();
      if (text === "" && this.unfinished === "") break;
      const entries = (this.unfinished + text).split(isByLine ? "\n" : "\0");
      this.unfinished = text === "" ? "" : (entries.pop() ?? "").slice(0, LONGEST_NAME);
      for (const entry of entries) {
        const name = isByLine ? withoutReturn(entry) : entry;
        if (!isByLine || !isBlank(name)) names.push(name.slice(0, LONGEST_NAME));
      }
    }
    return names;
  }
}
