// Finds a path that an archive holds twice, in bounded memory.

import type { Queue } from "../../host/host.ts";
import * as Routine from "../../kernel/protocol/routine.ts";
import { u16At, u32At } from "./numbers.ts";

/** Later paths are compared with these, but not with each other. */
const MOST_REMEMBERED = 65536;

export class SeenPaths {
  private readonly queue: Queue;
  private readonly hash = Buffer.alloc(8);
  /** A hash's last 16 bits pick a place, and the first free slot from there holds the other 48. A Map is much slower. */
  private readonly slots = new Float64Array(3 * MOST_REMEMBERED);
  private readonly filled: number[] = [];
  private hasRepeat = false;

  constructor(queue: Queue) {
    this.queue = queue;
  }

  add(path: string): void {
    const { hash, slots, filled } = this;
    if (this.hasRepeat) return;
    this.takeHashOf(path);
    const key = 1 + 65536 * u32At(hash, 0) + u16At(hash, 4);
    let at = 2 * u16At(hash, 6);
    while ((slots[at] ?? 0) !== 0 && (slots[at] ?? 0) !== key) at++;
    this.hasRepeat = (slots[at] ?? 0) === key;
    if (filled.length === MOST_REMEMBERED) return;
    slots[at] = key;
    filled.push(at);
  }

  /** Returns whether a path came twice, and forgets them all. */
  endArchive(): boolean {
    const { slots, filled, hasRepeat } = this;
    while (filled.length > 0) slots[filled.pop() ?? 0] = 0;
    this.hasRepeat = false;
    return hasRepeat;
  }

  /** In a path that is too long for one routine, the hash of the start stands for the start. */
  private takeHashOf(path: string): void {
    this.queue.runRoutine(
      Routine.HASH,
      Buffer.from(path.slice(0, Routine.ROOM), "latin1"),
      this.hash,
    );
    if (path.length > Routine.ROOM)
      this.takeHashOf(this.hash.toString("latin1") + path.slice(Routine.ROOM));
  }
}
