// Quotes file names as GNU wc does, so that they can be pasted into a shell.

import { escapedPieces, type Piece } from "./escape.ts";

const SHELL_SYNTAX = '!"$&()*;<=>?[\\^`|';

function needsQuotes(name: string, pieces: Piece[]): boolean {
  if (name === "" || name === "{" || name === "}") return true;
  if (name.startsWith("#") || name.startsWith("~")) return true;
  // A colon is quoted because it also ends the name in a message.
  return pieces.some((piece) => piece.isEscaped || `${SHELL_SYNTAX} ':`.includes(piece.text));
}

function fitsDoubleQuotes(pieces: Piece[]): boolean {
  return pieces.every((piece, index) => {
    const unfit = index === 0 ? `${SHELL_SYNTAX}{}` : `${SHELL_SYNTAX}{}#~`;
    return !piece.isEscaped && !unfit.includes(piece.text);
  });
}

export function alwaysQuoted(name: string, encoding: number): string {
  const pieces = escapedPieces(name, encoding);
  if (name.includes("'") && fitsDoubleQuotes(pieces)) return `"${name}"`;
  let quoted = "'";
  let inEscapes = false;
  for (const piece of pieces) {
    if (piece.text === "'") quoted += "'\\''";
    else if (piece.isEscaped === inEscapes) quoted += piece.text;
    else quoted += (piece.isEscaped ? "'$'" : "''") + piece.text;
    inEscapes = piece.isEscaped;
  }
  return `${quoted}'`;
}

export function quotedIfNeeded(name: string, encoding: number): string {
  return needsQuotes(name, escapedPieces(name, encoding)) ? alwaysQuoted(name, encoding) : name;
}
