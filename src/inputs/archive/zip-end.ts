// Finds a zip's central directory, from the records at the end of the file (APPNOTE 4.3.14 to 4.3.16).

import type { ByteReader } from "./byte-reader.ts";
import { u16At, u32At, u64At } from "./numbers.ts";
import { isAllZeros } from "./reader.ts";

/** The first part of a split zip starts with this, and so does one that turned out to need no second. */
const SPLIT_MARK = 0x08074b50;
export const CENTRAL = 0x02014b50;
const END = 0x06054b50;
const END_SIZE = 22;
const END64 = 0x06064b50;
const END64_SIZE = 56;
const LOCATOR = 0x07064b50;
const LOCATOR_SIZE = 20;
/** The records, the longest comment, and as much padding or garbage again. bsdtar pads a zip with up to 10 KiB. */
const LONGEST_TAIL = LOCATOR_SIZE + END_SIZE + 2 * 65536;

const SPLIT = "Cannot read one part of a split zip; extract it first, with 7-Zip";
export const DAMAGED_DIRECTORY = "The zip's directory is damaged";
export const NO_DIRECTORY = "The zip's directory is missing, so it may be cut off";

export class Directory {
  /** Why there is none, as a message; or "". */
  problem = NO_DIRECTORY;
  /** Offsets in the file. */
  start = 0;
  end = 0;
  /** What to add to an offset that the zip states. */
  shift = 0;
  entries = 0;
  /** Its comment is whole, and only zeros follow that. */
  endsWell = true;
}

function bytesAt(reader: ByteReader, offset: number, length: number): Buffer {
  reader.moveToward(offset);
  reader.need(length);
  return reader.peek(length);
}

function isAtEnd(tail: Buffer, at: number): boolean {
  const after = at + END_SIZE + u16At(tail, at + 20);
  return after <= tail.length && isAllZeros(tail.subarray(after));
}

/** The offset of the zip64 record that a locator leads to, or -1. With bytes before the zip, it is not where that says. */
function end64Before(reader: ByteReader, locator: number, stated: number): number {
  for (const offset of [stated, locator - END64_SIZE]) {
    if (offset < 0 || offset + END64_SIZE > locator) continue;
    const record = bytesAt(reader, offset, END64_SIZE);
    if (record.length === END64_SIZE && u32At(record, 0) === END64) return offset;
  }
  return -1;
}

/** `origin` is the offset at which the input starts. `signature` is the one that it starts with, or zero if that is no zip's. */
export function findDirectory(reader: ByteReader, origin: number, signature: number): Directory {
  const directory = lastDirectory(reader, origin, signature === 0 || signature === SPLIT_MARK);
  if (signature === SPLIT_MARK && directory.problem !== "") directory.problem = SPLIT;
  // So it is with two zips in one file, and with one of over 4 GiB that lacks zip64.
  if (
    signature !== 0 &&
    signature !== SPLIT_MARK &&
    directory.problem === "" &&
    directory.shift > origin
  )
    directory.problem = "The zip's directory covers only a part of it";
  return directory;
}

/**
 * An end record that more than zeros follow must lead to a directory. In a file that starts as a zip it must also be
 * where it says that it is, so that a stored zip in a cut-off one is not taken for the whole.
 */
function lastDirectory(reader: ByteReader, origin: number, mayHavePrefix: boolean): Directory {
  const tailStart = Math.max(reader.size - LONGEST_TAIL, origin);
  const tail = bytesAt(reader, tailStart, Math.max(reader.size - tailStart, 0));
  let followed = new Directory();
  for (let at = tail.length - END_SIZE; at >= 0; at--) {
    if (tail[at] !== 0x50 || u32At(tail, at) !== END) continue;
    if (followed.problem === "" && !isAtEnd(tail, at)) continue;
    const directory = directoryAt(reader, origin, tail, tailStart, at);
    if (directory.endsWell) return directory;
    if (directory.problem !== "") continue;
    const first = bytesAt(reader, directory.start, 4);
    const hasEntry = first.length === 4 && u32At(first, 0) === CENTRAL;
    if (directory.shift === origin || (mayHavePrefix && hasEntry)) followed = directory;
  }
  return followed;
}

/** By the end record that is so far into `tail`. */
function directoryAt(
  reader: ByteReader,
  origin: number,
  tail: Buffer,
  tailStart: number,
  at: number,
): Directory {
  const directory = new Directory();
  directory.endsWell = isAtEnd(tail, at);
  let disk = u16At(tail, at + 4);
  let size = u32At(tail, at + 12);
  let offset = u32At(tail, at + 16);
  directory.entries = u16At(tail, at + 10);
  directory.end = tailStart + at;
  const locator = at - LOCATOR_SIZE;
  // The locator's count of disks is not looked at, since OneDrive writes zero there.
  const hasLocator = locator >= 0 && u32At(tail, locator) === LOCATOR;
  const end64 = hasLocator
    ? end64Before(reader, tailStart + locator, origin + u64At(tail, locator + 8))
    : -1;
  if (end64 >= 0) {
    const record = bytesAt(reader, end64, END64_SIZE);
    disk = u32At(record, 16);
    size = u64At(record, 40);
    offset = u64At(record, 48);
    directory.entries = u64At(record, 32);
    directory.end = end64;
  }
  directory.start = directory.end - size;
  directory.shift = directory.start - offset;
  directory.problem = disk !== 0 ? SPLIT : directory.shift < origin ? DAMAGED_DIRECTORY : "";
  return directory;
}
