// One header of a tar, as POSIX's pax and GNU tar's manual describe it.

import { TAR_BLOCK as BLOCK } from "../../kernel/protocol/limits.ts";
import { wholeNumber } from "../../text/ascii.ts";

// Where its fields are.
const SIZE = 124;
const TYPE = 156;
const MAGIC = 257;
const PREFIX = 345;

const SPACE = 0x20;
const ZERO = 0x30;

/** Negative if the field is no number. */
function octalAt(header: Buffer, start: number, length: number): number {
  let at = start;
  let value = 0;
  while (at < start + length && header[at] === SPACE) at++;
  for (; at < start + length; at++) {
    const byte = header[at] ?? 0;
    if (byte === 0 || byte === SPACE) break;
    if (byte < ZERO || byte > ZERO + 7) return -1;
    value = 8 * value + byte - ZERO;
  }
  return value;
}

/** Negative if it is damaged. GNU tar writes a size from 8 GiB on in base 256, after a byte of 0x80. */
export function sizeIn(header: Buffer): number {
  if (header[SIZE] !== 0x80) return octalAt(header, SIZE, 12);
  let size = 0;
  for (let at = SIZE + 1; at < SIZE + 12; at++) size = 256 * size + (header[at] ?? 0);
  return size;
}

export function typeIn(header: Buffer): string {
  return header.toString("latin1", TYPE, TYPE + 1);
}

export function beforeNul(text: string): string {
  const end = text.indexOf("\0");
  return end < 0 ? text : text.slice(0, end);
}

/** It ends at a NUL, if it has one. */
export function textAt(header: Buffer, start: number, longest: number): string {
  const nul = header.indexOf(0, start);
  return header.toString(
    "latin1",
    start,
    nul < 0 ? start + longest : Math.min(nul, start + longest),
  );
}

export function pathIn(header: Buffer): string {
  const name = textAt(header, 0, 100);
  // GNU's own format has other fields in the place of the prefix, and a space in the place of this NUL.
  if (header[PREFIX] === 0 || header.toString("latin1", MAGIC, MAGIC + 6) !== "ustar\0")
    return name;
  // star keeps times in the end of that field, and signs the header.
  const isFromStar = header.toString("latin1", BLOCK - 4, BLOCK) === "tar\0";
  return `${textAt(header, PREFIX, isFromStar ? 131 : 155)}/${name}`;
}

/** What the headers before an entry's own say about it. */
export class Overrides {
  isPending = false;
  path = "";
  /** A sparse entry in pax has a made-up path, and its true one here. */
  sparsePath = "";
  /** So has an entry that continues from another volume. */
  continuedPath = "";
  size = -1;
  isSparse = false;

  /** Of the records that hold for a whole volume, only that one bears on a count. */
  readGlobalPax(records: string): void {
    const global = new Overrides();
    if (!global.readPax(records) || global.continuedPath === "") return;
    this.continuedPath = global.continuedPath;
    this.isPending = true;
  }

  /** Takes in pax's records, each "LENGTH KEY=VALUE\n". Returns false if one is damaged. */
  readPax(records: string): boolean {
    for (let at = 0; at < records.length && records.charAt(at) !== "\0"; ) {
      const space = records.indexOf(" ", at);
      const end = at + wholeNumber(records.slice(at, Math.max(space, at)));
      const equals = records.indexOf("=", at);
      if (equals <= space || equals >= end || records.charAt(end - 1) !== "\n") return false;
      const key = records.slice(space + 1, equals);
      const value = records.slice(equals + 1, end - 1);
      if (key === "path") this.path = beforeNul(value);
      if (key === "size") this.size = wholeNumber(value);
      if (key === "size" && value !== "" && this.size < 0) return false;
      if (key === "GNU.sparse.name") this.sparsePath = beforeNul(value);
      if (key === "GNU.volume.filename") this.continuedPath = beforeNul(value);
      if (key.startsWith("GNU.sparse.") || key === "SUN.holesdata") this.isSparse = true;
      at = end;
    }
    return true;
  }
}
