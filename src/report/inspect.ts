// --inspect: a row for each character, in tab-separated columns.

import type { Host } from "../host/host.ts";
import { closeInput, type Input, openInput } from "../inputs/input.ts";
import { Source } from "../inputs/source.ts";
import { TextReader } from "../inputs/text-reader.ts";
import * as Encoding from "../kernel/protocol/encoding.ts";
import * as Mode from "../kernel/protocol/mode.ts";
import type { Settings } from "../options/settings.ts";
import { BYTE_ORDER_MARK, encodeUtf8, INVALID } from "../text/decode.ts";
import { digits, isControl, letterEscape } from "../text/escape.ts";
import { isAsciiSeparator, nonAsciiSeparators } from "../text/separators.ts";
import { failureMessage, labelFor, reasonOfError } from "./failures.ts";
import type { Output } from "./output.ts";

function isInvisible(codePoint: number): boolean {
  return (
    codePoint === BYTE_ORDER_MARK ||
    (codePoint >= 0x200b && codePoint <= 0x200d) ||
    (codePoint >= 0x2060 && codePoint <= 0x206f)
  );
}

function shown(codePoint: number, bytes: string): string {
  if (codePoint === INVALID) return eachByte(bytes, (byte) => `\\x${digits(byte, 16, 2)}`, "");
  if (!isControl(codePoint) && !isInvisible(codePoint)) return encodeUtf8(codePoint);
  const named = letterEscape(codePoint);
  return named !== "" ? named : `\\u${digits(codePoint, 16, 4)}`;
}

function eachByte(bytes: string, print: (byte: number) => string, separator: string): string {
  const texts: string[] = [];
  for (let index = 0; index < bytes.length; index++) texts.push(print(bytes.charCodeAt(index)));
  return texts.join(separator);
}

function row(codePoint: number, bytes: string, note: string): string {
  const number = codePoint === INVALID ? "-" : `U+${digits(codePoint, 16, 4)}`;
  const binary = eachByte(bytes, (byte) => digits(byte, 2, 8), " ");
  const columns = `${shown(codePoint, bytes)}\t${number}\t${bytes.length}\t${binary}`;
  return note === "" ? columns : `${columns}\t${note}`;
}

/** Returns the errno that ended the input, or zero. */
function inspectOpen(host: Host, settings: Settings, output: Output, fd: number): number {
  const separators = nonAsciiSeparators((settings.mode & Mode.POSIX) !== 0);
  const reader = new TextReader(host.files, fd, settings.mode, () => output.flush());
  let isMarkSkipped = reader.detectMark(settings.mode);
  for (let next = reader.next(); next !== undefined; next = reader.next()) {
    const { codePoint } = next;
    let note = "";
    if (codePoint === INVALID) note = reader.encoding === Encoding.BYTES ? "" : "invalid";
    else if (isAsciiSeparator(codePoint) || separators.includes(codePoint)) note = "whitespace";
    else if (isMarkSkipped) note = "byte-order mark";
    else if (codePoint === BYTE_ORDER_MARK) note = "byte-order mark, counted as a character";
    output.line(row(codePoint, reader.lastBytes, note));
    isMarkSkipped = false;
  }
  return reader.error;
}

function inspectInput(host: Host, settings: Settings, output: Output, input: Input): number {
  output.flush();
  const fd = openInput(host, input);
  if (fd < 0) return -fd;
  const error = inspectOpen(host, settings, output, fd);
  closeInput(host, input, fd);
  return error;
}

export function inspectAll(host: Host, settings: Settings, output: Output): void {
  // Each input is closed before the next is found, so there is no reading to finish.
  const source = new Source(host, settings, () => {});
  source.open();
  const { scan } = source;
  do {
    for (let input = scan.next(); input !== undefined; input = scan.next()) {
      if (input.refusal !== "") {
        output.fail(input.refusal);
        continue;
      }
      if (scan.count !== 1) output.line(`==> ${labelFor(settings, input)} <==`);
      const error = inspectInput(host, settings, output, input);
      if (error !== 0) output.fail(failureMessage(settings, input, reasonOfError(settings, error)));
    }
    output.flush();
  } while (source.awaitNames());
  if (source.problem() !== "") output.fail(source.problem());
}
