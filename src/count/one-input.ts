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
  MODE_WIDTH,
  MODE_WORDS,
} from "../kernel/protocol.ts";
import { emptyTally, type Tally } from "../kernel/tally.ts";
import type { Engine } from "./engine.ts";
import { countRanges, SPLIT_SIZE } from "./ranges.ts";

const PAGE_SIZE = 4096;

export function needsOnlySize(mode: number): boolean {
  if ((mode & (MODE_LINES | MODE_LOGICAL_LINES | MODE_WORDS | MODE_WIDTH)) !== 0) return false;
  return (mode & MODE_CHARS) === 0 || (mode & (MODE_ENCODING | MODE_ANY_MARK)) === BYTES;
}

function countStream(engine: Engine, fd: number): Tally {
  const { kernel } = engine.host;
  engine.used("read");
  kernel.begin(engine.mode);
  let length = 0;
  do {
    length = kernel.feed(fd);
    engine.watcher.advanced(Math.max(length, 0));
  } while (length > 0);
  const tally = kernel.end();
  if (length < 0) tally.error = -length;
  return tally;
}

/** Files in /proc and /sys claim a whole number of pages; any other size is true. */
export function isPlainSize(size: number): boolean {
  return size % PAGE_SIZE !== 0 || size > Number.MAX_SAFE_INTEGER;
}

function hasLastByteAt(engine: Engine, fd: number, size: number): boolean {
  if (size === 0) return false;
  const job = {
    path: "",
    fd,
    mode: BYTES,
    from: size - 1,
    to: size + 1,
    context: 0,
    isLast: false,
  };
  return engine.run([job], 0)[0]?.bytes === 1;
}

export function fromSize(engine: Engine, bytes: number): Tally {
  engine.used("file size");
  const tally = emptyTally();
  if (bytes > Number.MAX_SAFE_INTEGER) {
    tally.error = EOVERFLOW;
  } else {
    tally.bytes = bytes;
    tally.chars = bytes;
  }
  return tally;
}

/** Counts without moving the offset, or gives undefined if plain reads are as good. */
function countInPlace(engine: Engine, fd: number, origin: number, size: number): Tally | undefined {
  if (needsOnlySize(engine.mode)) {
    const isUsable = isPlainSize(size) || hasLastByteAt(engine, fd, size);
    return isUsable ? fromSize(engine, Math.max(size - origin, 0)) : undefined;
  }
  const isWorthSplitting = size - origin >= SPLIT_SIZE && engine.threadsFor(size - origin) > 1;
  return isWorthSplitting ? countRanges(engine, fd, origin, size) : undefined;
}

/** `isShared` means that others use the offset: it may not be zero, and must end up at the end. */
export function countOpenInput(
  engine: Engine,
  fd: number,
  info: FileInfo,
  isShared: boolean,
): Tally {
  const { files } = engine.host;
  if (info.kind !== "file" || (isShared && info.size < SPLIT_SIZE)) return countStream(engine, fd);
  const origin = isShared ? files.skip(fd, 0) : 0;
  const tally = origin < 0 ? undefined : countInPlace(engine, fd, origin, info.size);
  if (tally === undefined) return countStream(engine, fd);
  if (isShared) files.skip(fd, tally.bytes);
  return tally;
}
