// Counts one open input, by the cheapest method that is exact for it.

import type { FileInfo } from "../host/host.ts";
import * as Mode from "../kernel/protocol/mode.ts";
import { STREAM, TO_END } from "../kernel/protocol/position.ts";
import type { Tally } from "../kernel/tally.ts";
import { type Engine, sizeClassOf } from "./engine.ts";
import { countRanges } from "./ranges.ts";

function countFrom(engine: Engine, fd: number, mode: number, from: number, info: FileInfo): Tally {
  const job = engine.jobFor("", fd, mode, from, TO_END);
  job.sizeClass = sizeClassOf(info, mode);
  const tally = engine.runAlone(job);
  engine.recordMethodOf(tally, from);
  return tally;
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
  const isBySize = (mode & Mode.BY_SIZE) !== 0;
  const isLarge = info.kind === "file" && info.size >= engine.splitSize();
  if (isBySize && !hasOffset) return countFrom(engine, fd, mode, STREAM, info);
  const isWorthPlacing = isLarge && (isBySize || engine.threadsFor(info.size) > 1);
  const origin = isWorthPlacing && hasOffset ? files.seek(fd, STREAM) : 0;
  if (!isWorthPlacing || origin < 0)
    return countFrom(engine, fd, mode & ~Mode.BY_SIZE, STREAM, info);
  const tally = isBySize
    ? countFrom(engine, fd, mode, origin, info)
    : countRanges(engine, fd, mode, origin, info.size);
  if (hasOffset) files.seek(fd, origin + tally.stored);
  return tally;
}
