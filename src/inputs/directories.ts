// Gives the files of the directories among a run's names, and each file once.

import type { Host } from "../host/host.ts";
import type { Options } from "../options/options.ts";
import type { Settings } from "../options/settings.ts";
import { hasArchiveEnding } from "./archive/endings.ts";
import type { Input } from "./input.ts";
import type { DirectoryOperand } from "./walk/directory-operand.ts";
import type { EntryFilter } from "./walk/entry-filter.ts";
import type { WalkLog } from "./walk/log.ts";
import { Overlap } from "./walk/overlap.ts";
import { Walk } from "./walk/walk.ts";

export class Directories {
  readonly walk: Walk;

  private readonly options: Options;
  private readonly log: WalkLog;
  private readonly overlap: Overlap;

  /** `quietFilter` must report no errors, since it looks at what the walks will look at again. */
  constructor(host: Host, settings: Settings, quietFilter: EntryFilter, log: WalkLog) {
    this.options = settings.options;
    this.log = log;
    this.overlap = new Overlap(host, settings.options.recursive, quietFilter);
    this.walk = new Walk(host, settings, quietFilter.globs, this.overlap, log);
  }

  /** Call it as soon as it is known that the run names this directory. */
  add(input: Input): void {
    this.overlap.add(this.log.addDirectory(input.name, input.operand));
  }

  /** Makes the walk give the files of a directory that has been added. */
  start(input: Input): void {
    this.walk.start(this.log.directoryOf(input));
  }

  /** What becomes of a named file: it stays as it is, turns into a repeat, or is left to a walk (undefined). */
  withoutOverlap(input: Input): Input | undefined {
    const { name, info } = input;
    const { log } = this;
    if (input.origin !== "operand" || input.refusal !== "" || info.kind === "other") return input;
    let finder: DirectoryOperand | undefined;
    for (const { directory, reason } of this.overlap.walksMeetingFile(name, info.kind === "file")) {
      if (reason === 0) {
        if (finder === undefined || directory.operand < finder.operand) finder = directory;
      } else if (directory.given === 0 || this.options.skipsBinary) {
        // This takes memory, and matters only to the note on a directory that gives no file.
        log.excuse(directory, name, reason);
      }
    }
    const named = finder === undefined ? undefined : log.namedFile(input);
    // A name that comes again is counted again.
    if (finder === undefined || named?.isLeftToWalk === true) return input;
    if (named !== undefined) named.isLeftToWalk = true;
    log.overlaps++;
    finder.named++;
    const isEntered = this.options.archives && hasArchiveEnding(name);
    if (!this.options.skipsBinary || info.kind !== "file" || isEntered) return undefined;
    const isKnown = !log.isStreamed && finder.operand < input.operand;
    return { ...input, origin: isKnown ? "found before" : "found too", operand: finder.operand };
  }

  /** Tells each walk which of the subdirectories that it left out were named. Call it at the end. */
  finish(): void {
    const all = this.log.allDirectories();
    if (all.length < 2) return;
    for (const named of all) {
      for (const { directory, reason } of this.overlap.walksMeetingDirectory(named)) {
        if (reason !== 0) this.log.excuse(directory, named.path, reason);
      }
    }
  }
}
