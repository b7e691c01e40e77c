import { MAX_JOBS } from "../kernel/protocol/limits.ts";
import { item } from "../text/item.ts";

/** Holds up to MAX_JOBS things, and gives them back in the order that they came. */
export class Ring<T> {
  added = 0;
  taken = 0;

  private readonly items: T[] = [];
  /** It takes the place of what has been dropped, so that the memory is freed. */
  private readonly blank: T;
  private first = 0;

  constructor(blank: T) {
    this.blank = blank;
  }

  size(): number {
    return this.added - this.taken;
  }

  /** The oldest is number zero. */
  at(index: number): T {
    return item(this.items, this.placeOf(index));
  }

  add(newest: T): void {
    this.items[this.placeOf(this.size())] = newest;
    this.added++;
  }

  dropOldest(): void {
    this.items[this.first] = this.blank;
    this.first = this.placeOf(1);
    this.taken++;
  }

  private placeOf(index: number): number {
    const place = this.first + index;
    return place < MAX_JOBS ? place : place - MAX_JOBS;
  }
}
