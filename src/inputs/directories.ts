// Gives the files of the directories among a run's names, and each file once.

import type { Host } from "../host/host.ts";
import type { Settings } from "../options/settings.ts";
import { item } from "../text/item.ts";
import type { Input } from "./input.ts";
import type { Sieve } from "./walk/entry-filter.ts";
import type { Filters } from "./walk/filters.ts";
import type { WalkLog } from "./walk/log.ts";
import { Overlap } from "./walk/overlap.ts";
import { Walk } from "./walk/walk.ts";

export class Directories {
  readonly walk: Walk;

  private readonly skipsBinary: boolean;
  private readonly log: WalkLog;
  private readonly overlap: Overlap;
  /** The named files that have been left to a walk. A name that comes again is counted again. */
  private readonly leftToWalks = new Set<string>();
  private started = 0;

  /** `sieve` must report nothing: it looks at what the walks will look at again. */
  constructor(
    host: Host,
    settings: Settings,
    filters: Filters | undefined,
    sieve: Sieve,
    log: WalkLog,
  ) {
    this.skipsBinary = settings.options.skipsBinary;
    this.log = log;
    this.overlap = new Overlap(host, settings.options.recursive, sieve);
    this.walk = new Walk(host, settings, filters, this.overlap, log);
  }

  /** As soon as it is known that the run names it. */
  add(operand: string): void {
    this.overlap.add(this.log.addVisit(operand));
  }

  /** In the order that they were added. */
  startNext(): void {
    this.walk.start(item(this.log.visits, this.started));
    this.started++;
  }

  /** Whether a walk counts this named file in its stead. Only `remembers` keeps its name. */
  takes(input: Input, remembers: boolean): boolean {
    const { name, info } = input;
    if (input.origin !== "operand" || input.refusal !== "" || info.kind === "other") return false;
    const finder = this.overlap.finderOf(name, info.kind === "file");
    if (finder === undefined) return false;
    if (remembers) {
      const key = this.overlap.keyFor(name);
      if (this.leftToWalks.has(key)) return false;
      this.leftToWalks.add(key);
    }
    const { log } = this;
    log.hasOverlap = true;
    finder.named++;
    if (!this.skipsBinary || info.kind !== "file") return true;
    input.finder = finder.number;
    return false;
  }

  finish(): void {
    if (this.log.visits.length < 2) return;
    for (const visit of this.log.visits) this.overlap.excuse(visit);
  }
}
