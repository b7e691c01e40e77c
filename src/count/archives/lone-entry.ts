// Counts an entry with nothing else in the queue: one that is split, one of a stream, or one with a layer of its own.

import type { ByteReader } from "../../inputs/archive/byte-reader.ts";
import type { Entry } from "../../inputs/archive/entry.ts";
import type { Tally } from "../../jobs/tally.ts";
import * as Next from "../../kernel/protocol/next.ts";
import * as Status from "../../kernel/protocol/status.ts";
import type { Engine } from "../engine.ts";
import { type Counting, countOpen } from "../open-input.ts";
import { ALL, FedInput, unpacking } from "./fed-input.ts";

/** For a zip's entry that is itself compressed. The unpacker takes off the zip's layer, and the job the other. */
function layered(engine: Engine, entry: Entry, flags: number): Counting {
  const content = unpacking(engine, entry);
  const fed = new FedInput(engine, content, ALL, flags, false);
  entry.isLayered = true;
  return (): Tally | undefined => {
    const tally = fed.advance();
    if (tally === undefined || !content.hasEnded || entry.fault !== Status.OK) return tally;
    entry.fault =
      content.status === Status.OK ? entry.statusOf(engine.host.unpacker.tally()) : content.status;
    entry.faultDetail = content.detail;
    return tally;
  };
}

function streamed(engine: Engine, bytes: ByteReader, entry: Entry, flags: number): Counting {
  const fed = new FedInput(engine, bytes, entry.end - entry.start, flags, false);
  return (): Tally | undefined => {
    const tally = fed.advance();
    if (tally !== undefined && fed.left > 0 && bytes.hasEnded && bytes.available() === 0)
      bytes.blame(entry);
    return tally;
  };
}

/** `bytes` is its archive's reader. `isLayered` means that a queued job has already found a layer in it. */
export function countEntryAlone(
  engine: Engine,
  bytes: ByteReader,
  entry: Entry,
  flags: number,
  isLayered: boolean,
): Counting {
  if (!entry.isWithinReach()) return streamed(engine, bytes, entry, flags);
  let counting = isLayered ? layered(engine, entry, flags) : countOpen(engine, entry, flags, false);
  return (): Tally | undefined => {
    const tally = counting();
    if (tally === undefined || tally.next !== Next.OPEN_LAYER) return tally;
    counting = layered(engine, entry, flags);
    return undefined;
  };
}
