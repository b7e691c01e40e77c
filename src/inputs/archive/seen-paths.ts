// Finds a path that an archive holds twice, in bounded memory.

import type { Queue } from "../../host/host.ts";
import * as Errand from "../../kernel/protocol/errand.ts";
import { u16At, u32At } from "./numbers.ts";

/** Later paths are compared with these, but not with each other. */
const MOST_REMEMBERED = 65536;

export class SeenPaths {
  hasRepeat = false;

  private readonly queue: Queue;
  private readonly hash = Buffer.alloc(8);
  /** No number holds all 64 bits of a hash, so its first 48 lead to its last 16. */
  private readonly hashes = new Map<number, number>();

  constructor(queue: Queue) {
    this.queue = queue;
  }

  add(path: string): void {
    const { hash, hashes } = this;
    if (this.hasRepeat) return;
    this.takeHashOf(path);
    const key = 65536 * u32At(hash, 0) + u16At(hash, 4);
    this.hasRepeat = hashes.get(key) === u16At(hash, 6);
    if (hashes.size < MOST_REMEMBERED) hashes.set(key, u16At(hash, 6));
  }

  /** In a path that is too long for one errand, the hash of the start stands for the start. */
  private takeHashOf(path: string): void {
    this.queue.runErrand(Errand.HASH, Buffer.from(path.slice(0, Errand.ROOM), "latin1"), this.hash);
    if (path.length > Errand.ROOM)
      this.takeHashOf(this.hash.toString("latin1") + path.slice(Errand.ROOM));
  }
}
