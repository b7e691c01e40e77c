// Reads the paths in git's index, as gitformat-index(5) lays it out.

import { EBADMSG, INDEX_TOO_LARGE } from "../../../host/errors.ts";

const ROOM_FOR_NAMES = 16 * 1024 * 1024;
const ROOM_FOR_EACH_BYTE = 16;

const HEADER_SIZE = 12;
const STAT_SIZE = 40;
const HAS_MORE_FLAGS = 0x4000;
/** A longer name has this in place of its length. */
const LONGEST_STATED = 0xfff;

export interface Index {
  /** Why it could not be read, or zero. */
  error: number;
  /** In byte order. In a split index, one that only replaces an entry of the shared one is "". */
  paths: string[];
  /** In a split index, the name of the file with the other paths; otherwise "". */
  sharedName: string;
  /** Which of those are deleted, as an EWAH bitmap. */
  deletions: Buffer;
}

/**
 * Returns the content of the "link" extension, which makes an index split; it is empty if there is none.
 * Returns undefined if the extensions do not exactly fill the buffer.
 */
function linkIn(extensions: Buffer): Buffer | undefined {
  let link: Buffer = Buffer.alloc(0);
  let at = 0;
  while (at + 8 <= extensions.length) {
    const end = at + 8 + extensions.readUInt32BE(at + 4);
    if (extensions.toString("latin1", at, at + 4) === "link")
      link = extensions.subarray(at + 8, end);
    at = end;
  }
  return at === extensions.length ? link : undefined;
}

function linkedIndex(paths: string[], link: Buffer, hashSize: number): Index {
  const hash = link.subarray(0, hashSize).toString("hex");
  const sharedName = hash === "0".repeat(hash.length) ? "" : `sharedindex.${hash}`;
  return { error: 0, paths, sharedName, deletions: link.subarray(hashSize) };
}

function failed(error: number): Index {
  return { error, paths: [], sharedName: "", deletions: Buffer.alloc(0) };
}

/** Fails with EBADMSG if the entries do not fit a hash of this size. */
function parseWith(bytes: Buffer, hashSize: number): Index {
  const isCompressed = bytes.readUInt32BE(4) === 4;
  const count = bytes.readUInt32BE(8);
  const paths: string[] = [];
  // In version 4 each name may extend the last, so a small file can spell out gigabytes.
  let room = Math.max(ROOM_FOR_NAMES, ROOM_FOR_EACH_BYTE * bytes.length);
  let previous = "";
  let entry = HEADER_SIZE;
  while (paths.length < count) {
    let at = entry + STAT_SIZE + hashSize;
    if (at + 6 > bytes.length) return failed(EBADMSG);
    const flags = bytes.readUInt16BE(at);
    at += (flags & HAS_MORE_FLAGS) === 0 ? 2 : 4;
    // Version 4 says how much of the previous path to drop, seven bits at a time.
    let dropped = isCompressed ? -1 : previous.length;
    for (let hasMore = isCompressed; hasMore && at < bytes.length; at++) {
      const byte = bytes.readUInt8(at);
      dropped = (dropped + 1) * 128 + (byte & 0x7f);
      hasMore = byte >= 0x80;
    }
    const end = bytes.indexOf(0, at);
    if (end < 0 || dropped > previous.length) return failed(EBADMSG);
    previous = previous.slice(0, previous.length - dropped) + bytes.toString("latin1", at, end);
    if (Math.min(previous.length, LONGEST_STATED) !== (flags & LONGEST_STATED))
      return failed(EBADMSG);
    room -= previous.length;
    if (room < 0) return failed(INDEX_TOO_LARGE);
    paths.push(previous);
    entry = isCompressed ? end + 1 : end + 8 - ((end - entry) % 8);
  }
  const link = linkIn(bytes.subarray(entry, bytes.length - hashSize));
  return link === undefined ? failed(EBADMSG) : linkedIndex(paths, link, hashSize);
}

export function parseIndex(bytes: Buffer): Index {
  if (bytes.length < HEADER_SIZE || bytes.toString("latin1", 0, 4) !== "DIRC")
    return failed(EBADMSG);
  // The index does not say which hash the repository uses, so SHA-1 is tried, and then SHA-256.
  const index = parseWith(bytes, 20);
  return index.error === EBADMSG ? parseWith(bytes, 32) : index;
}

/** The first `count` bits of an EWAH bitmap, a byte each. */
function bitsOf(bitmap: Buffer, count: number): Buffer {
  const bits = Buffer.alloc(count);
  const end = bitmap.length < 8 ? 0 : Math.min(8 + 8 * bitmap.readUInt32BE(4), bitmap.length);
  let next = 0;
  let literalWords = 0;
  for (let at = 8; at + 8 <= end; at += 8) {
    const high = bitmap.readUInt32BE(at);
    const low = bitmap.readUInt32BE(at + 4);
    const isLiteral = literalWords > 0;
    // Any other word holds a bit, how many words it fills, and how many literal ones follow.
    const length = isLiteral ? 64 : 64 * (low >>> 1);
    for (let bit = 0; bit < length && next < count; bit++) {
      bits[next++] = (isLiteral ? (bit < 32 ? low : high) >>> (bit % 32) : low) & 1;
    }
    literalWords = isLiteral ? literalWords - 1 : high >>> 1;
  }
  return bits;
}

/** The paths that a split index leaves in its shared one. */
export function keptPaths(split: Index, shared: Index): string[] {
  const areDeleted = bitsOf(split.deletions, shared.paths.length);
  return shared.paths.filter((_path, position) => areDeleted[position] === 0);
}
