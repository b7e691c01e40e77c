// Counts one open input, by the cheapest method that is exact for it.

import { EOVERFLOW } from "../host/errors.ts";
import type { FileInfo } from "../host/host.ts";
import {
  BYTES,
  MODE_ANY_MARK,
  MODE_CHARS,
  MODE_ENCODING,
  MODE_LINES,
  MODE_LOGICAL_LINES,
  MODE_RECORDS,
  MODE_SKIP_BINARY,
  MODE_UNPACK,
  MODE_WIDTH,
  MODE_WORDS,
  STREAM,
  TO_END,
} from "../kernel/protocol.ts";
import { emptyTally, type Tally } from "../kernel/tally.ts";
import type { Engine } from "./engine.ts";
import { countRanges, SPLIT_SIZE } from "./ranges.ts";

const PAGE_SIZE = 4096;
const NEEDS_CONTENT =
  MODE_LINES |
  MODE_LOGICAL_LINES |
  MODE_RECORDS |
  MODE_WORDS |
  MODE_WIDTH |
  MODE_UNPACK |
  MODE_SKIP_BINARY;

export function needsOnlySize(mode: number): boolean {
  if ((mode & NEEDS_CONTENT) !== 0) return false;
  return (mode & MODE_CHARS) === 0 || (mode & (MODE_ENCODING | MODE_ANY_MARK)) === BYTES;
}

function countStream(engine: Engine, fd: number, mode: number): Tally {
  engine.used("read");
  return engine.run({ path: "", fd, mode, delimiter: engine.delimiter, from: STREAM, to: TO_END });
}

/** Files in /proc and /sys claim a whole number of pages; any other size is true. */
export function isPlainSize(size: number): boolean {
  return size % PAGE_SIZE !== 0 || size > Number.MAX_SAFE_INTEGER;
}

function hasLastByteAt(engine: Engine, fd: number, size: number): boolean {
  if (size === 0) return false;
  return (
    engine.run({ path: "", fd, mode: BYTES, delimiter: 0, from: size - 1, to: size + 1 }).bytes ===
    1
  );
}

export function fromSize(engine: Engine, bytes: number): Tally {
  engine.used("file size");
  const tally = emptyTally();
  if (bytes > Number.MAX_SAFE_INTEGER) {
    tally.error = EOVERFLOW;
  } else {
    tally.bytes = bytes;
    tally.chars = bytes;
    tally.stored = bytes;
  }
  return tally;
}

/** Counts with no need of the offset, or gives undefined if plain reads are as good. */
function countInPlace(
  engine: Engine,
  fd: number,
  mode: number,
  origin: number,
  size: number,
): Tally | undefined {
  if (needsOnlySize(mode)) {
    const isUsable = isPlainSize(size) || hasLastByteAt(engine, fd, size);
    return isUsable ? fromSize(engine, Math.max(size - origin, 0)) : undefined;
  }
  const isWorthSplitting = size - origin >= SPLIT_SIZE && engine.threadsFor(size - origin) > 1;
  return isWorthSplitting ? countRanges(engine, fd, mode, origin, size) : undefined;
}

/** `hasOffset` means that the offset may not be zero, and must end up after what was counted. */
export function countOpenInput(
  engine: Engine,
  fd: number,
  mode: number,
  info: FileInfo,
  hasOffset: boolean,
): Tally {
  const { files } = engine.host;
  if (info.kind !== "file" || (hasOffset && info.size < SPLIT_SIZE))
    return countStream(engine, fd, mode);
  const origin = hasOffset ? files.seek(fd, STREAM) : 0;
  if (origin < 0) return countStream(engine, fd, mode);
  const tally = countInPlace(engine, fd, mode, origin, info.size);
  if (hasOffset) files.seek(fd, origin + (tally === undefined ? 0 : tally.stored));
  return tally ?? countStream(engine, fd, mode);
}
