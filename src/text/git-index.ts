// Reads the paths in git's index, as gitformat-index(5) lays it out.

const HEADER_SIZE = 12;
const STAT_SIZE = 40;
const HAS_MORE_FLAGS = 0x4000;
/** A longer name has this in place of its length. */
const LONGEST_STATED = 0xfff;

/** Undefined if the entries do not fit a hash of this size. */
function entryPaths(bytes: Buffer, hashSize: number): string[] | undefined {
  const isCompressed = bytes.readUInt32BE(4) === 4;
  const count = bytes.readUInt32BE(8);
  const paths: string[] = [];
  let previous = "";
  for (let entry = HEADER_SIZE; paths.length < count; ) {
    let at = entry + STAT_SIZE + hashSize;
    if (at + 6 > bytes.length) return undefined;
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
    if (end < 0 || dropped > previous.length) return undefined;
    previous = previous.slice(0, previous.length - dropped) + bytes.toString("latin1", at, end);
    if (Math.min(previous.length, LONGEST_STATED) !== (flags & LONGEST_STATED)) return undefined;
    paths.push(previous);
    entry = isCompressed ? end + 1 : end + 8 - ((end - entry) % 8);
  }
  return paths;
}

/** In byte order; undefined if it is no index. */
export function indexedPaths(bytes: Buffer): string[] | undefined {
  if (bytes.length < HEADER_SIZE || bytes.toString("latin1", 0, 4) !== "DIRC") return undefined;
  // SHA-1, or else SHA-256.
  return entryPaths(bytes, 20) ?? entryPaths(bytes, 32);
}
