// An input that is counted with nothing else in the queue. Under -a, it may turn out to be an archive instead.

import { hasArchiveEnding, isDocument } from "../inputs/archive/endings.ts";
import { closeInput, hasOwnOffset, type Input, isRepeat } from "../inputs/input.ts";
import { Section } from "../inputs/section.ts";
import type { Tally } from "../jobs/tally.ts";
import * as Next from "../kernel/protocol/next.ts";
import * as Status from "../kernel/protocol/status.ts";
import { Archive, type ArchiveRun } from "./archives/archive.ts";
import { type Counting, countOpen } from "./open-input.ts";

/** Whether a job has found an archive, or a layer in an entry, that is to be opened. A repeat is left to its walk. */
export function holdsLayer(input: Input, { next, signs, status }: Tally): boolean {
  if (next !== Next.OPEN_LAYER || isRepeat(input)) return false;
  return status !== Status.REFUSED || !isDocument(input.name, signs);
}

/**
 * It gives the input's tally, and closes it; or it hands the open input to `enter`, and must not be called again.
 * `isLayered` means that a queued job has already found an archive in it.
 */
export function countAlone(
  run: ArchiveRun,
  input: Input,
  fd: number,
  flags: number,
  isLayered: boolean,
  enter: (archive: Archive) => void,
): Counting {
  const { engine } = run;
  const archive = engine.entersArchives ? new Archive(run, input, fd) : undefined;
  let counting: Counting | undefined;
  if (archive?.kind === "other") counting = archive.openStream(flags);
  else if (archive?.kind !== "file" || !(isLayered || hasArchiveEnding(input.name)))
    counting = countOpen(engine, new Section(fd), flags, hasOwnOffset(engine.host, input));
  const ordinary = counting;
  return (): Tally | undefined => {
    const tally = ordinary === undefined ? undefined : ordinary();
    const isArchive = ordinary === undefined || (tally !== undefined && holdsLayer(input, tally));
    if (isArchive && archive !== undefined) enter(archive);
    else if (tally !== undefined) closeInput(engine.host, input, fd);
    return isArchive ? undefined : tally;
  };
}
