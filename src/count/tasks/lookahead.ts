// Bounds the work that is done before its turn. The task that is first never asks, so a run always gets further.

import { MOST_DEPTH } from "../../inputs/archive/allowance.ts";
import type { Engine } from "../engine.ts";

const MEGABYTE = 1024 * 1024;

/** The weight of a task that holds an open file, or unpacks a stream of any length. */
export const HEAVY = 8 * MEGABYTE;

/** For each thread. Each depth of archives has its own, or the outer ones would leave none for those in them. */
const MOST_RESERVED = 1.5 * HEAVY;
/** For each thread, what the entries that wait for their turn may take in all. */
const MOST_WAITING = 8 * MEGABYTE;

export class Lookahead {
  /** The memory that listed entries take, besides their bytes. */
  private waiting = 0;
  private readonly engine: Engine;
  private reserved: Float64Array | undefined = undefined;

  constructor(engine: Engine) {
    this.engine = engine;
  }

  addWaiting(bytes: number): void {
    this.waiting += bytes;
  }

  hasRoomToWait(): boolean {
    return this.waiting < MOST_WAITING || this.waiting < MOST_WAITING * this.engine.threadsAhead(0);
  }

  hasRoomFor(depth: number, weight: number): boolean {
    const threads = this.engine.threadsAhead(0);
    const { reserved } = this;
    const taken = reserved === undefined ? 0 : (reserved[depth] ?? 0);
    return threads > 1 && taken + weight <= threads * MOST_RESERVED;
  }

  /** A negative weight gives room back. */
  reserve(depth: number, weight: number): void {
    const reserved = this.reserved ?? new Float64Array(MOST_DEPTH + 1);
    this.reserved = reserved;
    reserved[depth] = (reserved[depth] ?? 0) + weight;
  }
}
