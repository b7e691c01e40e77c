// Finds a zip's central directory, from the records at the end of the file (APPNOTE 4.3.14 to 4.3.16).

import type { ByteReader } from "./byte-reader.ts";
import { isAllZeros } from "./reader.ts";

/** The first part of a split zip starts with this, and so does one that turned out to need no second. */
const SPLIT_MARK = 0x08074b50;
const END = 0x06054b50;
const END_SIZE = 22;
const END64 = 0x06064b50;
const END64_SIZE = 56;
const LOCATOR = 0x07064b50;
const LOCATOR_SIZE = 20;
/** The longest comment, and as many zeros again. bsdtar pads a zip with up to 10 KiB. */
const LONGEST_TAIL = 2 * 65536;

const SPLIT = "Cannot read one part of a split zip; join the parts first, as zip -s 0 does";
export const DAMAGED_DIRECTORY = "The zip's directory is damaged";
export const NO_DIRECTORY = "The zip's directory is missing, so it may be cut off";

export function u64At(bytes: Buffer, at: number): number {
  return bytes.readUInt32LE(at) + 2 ** 32 * bytes.readUInt32LE(at + 4);
}

export class Directory {
  /** Why there is none, as a message; or "". */
  problem = "";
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
  const after = at + END_SIZE + tail.readUInt16LE(at + 20);
  return after <= tail.length && isAllZeros(tail.subarray(after));
}

/**
 * Its place in `tail`, which starts so far into the input; or -1. If more than zeros follow its comment, it must
 * be where it says that it is, so that a stored zip in a cut-off one is not taken for the whole.
 */
function lastEndRecord(tail: Buffer, tailOffset: number): number {
  let followed = -1;
  for (let at = tail.length - END_SIZE; at >= 0; at--) {
    if (tail[at] !== 0x50 || tail.readUInt32LE(at) !== END) continue;
    if (isAtEnd(tail, at)) return at;
    const stated = tail.readUInt32LE(at + 12) + tail.readUInt32LE(at + 16);
    if (followed < 0 && stated === tailOffset + at) followed = at;
  }
  return followed;
}

/** The offset of the zip64 record that a locator leads to, or -1. With bytes before the zip, it is not where that says. */
function end64Before(reader: ByteReader, locator: number, stated: number): number {
  for (const offset of [stated, locator - END64_SIZE]) {
    if (offset < 0 || offset + END64_SIZE > locator) continue;
    const record = bytesAt(reader, offset, END64_SIZE);
    if (record.length === END64_SIZE && record.readUInt32LE(0) === END64) return offset;
  }
  return -1;
}

/** `origin` is the offset at which the input starts. `signature` is the one that it starts with, or zero if that is no zip's. */
export function findDirectory(reader: ByteReader, origin: number, signature: number): Directory {
  const directory = lastDirectory(reader, origin);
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

function lastDirectory(reader: ByteReader, origin: number): Directory {
  const directory = new Directory();
  const tailStart = Math.max(reader.size - LONGEST_TAIL, origin);
  const tail = bytesAt(reader, tailStart, Math.max(reader.size - tailStart, 0));
  const at = lastEndRecord(tail, tailStart - origin);
  directory.problem = NO_DIRECTORY;
  if (at < 0) return directory;
  directory.endsWell = isAtEnd(tail, at);
  let disk = tail.readUInt16LE(at + 4);
  let size = tail.readUInt32LE(at + 12);
  let offset = tail.readUInt32LE(at + 16);
  directory.entries = tail.readUInt16LE(at + 10);
  directory.end = tailStart + at;
  const locator = at - LOCATOR_SIZE;
  // The locator's count of disks is not looked at, since OneDrive writes zero there.
  const hasLocator = locator >= 0 && tail.readUInt32LE(locator) === LOCATOR;
  const end64 = hasLocator
    ? end64Before(reader, tailStart + locator, origin + u64At(tail, locator + 8))
    : -1;
  if (end64 >= 0) {
    const record = bytesAt(reader, end64, END64_SIZE);
    disk = record.readUInt32LE(16);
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
