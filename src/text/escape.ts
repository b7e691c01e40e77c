// Makes bytes safe to show: nothing that could move the cursor or reorder a line gets through.

import * as Encoding from "../kernel/protocol/encoding.ts";
import { decodeAt, INVALID } from "./decode.ts";

/** In upper case, with leading zeros. scriptc's Number.toString takes no radix. */
export function digits(value: number, radix: number, width: number): string {
  let text = "";
  for (let rest = value; rest > 0 || text.length < width; rest = Math.floor(rest / radix)) {
    text = "0123456789ABCDEF".charAt(rest % radix) + text;
  }
  return text;
}

/** C0 and C1 controls, the line and paragraph separators, and the bidirectional controls. */
export function isControl(codePoint: number): boolean {
  if (codePoint < 0xa0) return codePoint < 0x20 || codePoint >= 0x7f;
  return (
    codePoint === 0x061c ||
    codePoint === 0x200e ||
    codePoint === 0x200f ||
    (codePoint >= 0x2028 && codePoint <= 0x202e) ||
    (codePoint >= 0x2066 && codePoint <= 0x2069)
  );
}

/** `\n` and its kin, or "" for a control that has no such name. */
export function letterEscape(codePoint: number): string {
  return codePoint >= 7 && codePoint <= 13 ? `\\${"abtnvfr".charAt(codePoint - 7)}` : "";
}

export interface Piece {
  text: string;
  /** The text stands for unprintable bytes, in backslash escapes. */
  isEscaped: boolean;
}

/** A piece for each character. */
export function escapedPieces(bytes: string, encoding: number): Piece[] {
  const pieces: Piece[] = [];
  for (let at = 0; at < bytes.length; ) {
    const { codePoint, length } = decodeAt(bytes, at, encoding);
    const isEscaped = codePoint === INVALID || isControl(codePoint);
    let text = isEscaped ? letterEscape(codePoint) : bytes.slice(at, at + length);
    if (text === "") {
      for (let index = 0; index < length; index++) {
        text += `\\${digits(bytes.charCodeAt(at + index), 8, 3)}`;
      }
    }
    pieces.push({ text, isEscaped });
    at += length;
  }
  return pieces;
}

/** Text from the command line, for a message. */
export function escapedText(bytes: string): string {
  return escapedPieces(bytes, Encoding.UTF8)
    .map((piece) => piece.text)
    .join("");
}

export function quotedValue(bytes: string): string {
  return `'${escapedText(bytes)}'`;
}
