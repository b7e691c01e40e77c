import { item } from "../text/item.ts";

/** Dropped items leave the array in batches of at least this many. */
const LEAST_TO_MOVE = 1024;

/** Gives its items back in the order that they came. Each has a number, which counts from the first that ever came. */
export class Fifo<T> {
  /** The next number, and that of the oldest item. */
  added = 0;
  taken = 0;

  private items: T[] = [];
  /** The number of the array's first element. */
  private base = 0;
  /** It takes the place of what has been dropped, so that the memory is freed. */
  private readonly blank: T;

  constructor(blank: T) {
    this.blank = blank;
  }

  size(): number {
    return this.added - this.taken;
  }

  at(number: number): T {
    return item(this.items, number - this.base);
  }

  replace(number: number, other: T): void {
    this.items[number - this.base] = other;
  }

  add(newest: T): void {
    this.items.push(newest);
    this.added++;
  }

  dropOldest(): void {
    this.items[this.taken - this.base] = this.blank;
    this.taken++;
    const dropped = this.taken - this.base;
    if (dropped < LEAST_TO_MOVE || dropped < this.size()) return;
    this.items = this.items.slice(dropped);
    this.base = this.taken;
  }
}
