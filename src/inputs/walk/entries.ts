// A directory's entries in byte order of their names. They stay in one buffer, since a million
// strings would be slow to sort and large to hold; and they are sorted by radix only as far as they
// have been asked for, so that other threads can count the first while the rest are put in order.

import { ENTRY_FILE, type Listing } from "../../host/host.ts";
import { item } from "../../text/item.ts";

/** This many names, or fewer, are sorted by insertion. */
const FEW = 12;
const ALREADY_SORTED = -1;

export class Entries {
  /** The ENTRY_ value of the name that `next` last gave. */
  kind = 0;

  private readonly bytes: Buffer;
  /** Where each name starts. */
  private readonly order: Uint32Array;
  private readonly spare: Uint32Array;
  private readonly counts: Uint32Array;
  /** A stack of the stretches of `order` still to sort: where each ends, and the bytes its names share. */
  private readonly ends: number[] = [];
  private readonly depths: number[] = [];
  private given = 0;
  private sorted = 0;

  constructor(listing: Listing) {
    const { bytes, count } = listing;
    this.bytes = bytes;
    this.order = new Uint32Array(count);
    this.spare = new Uint32Array(count > FEW ? count : 0);
    this.counts = new Uint32Array(count > FEW ? 256 : 0);
    let start = 1;
    for (let index = 0; index < count; index++) {
      this.order[index] = start;
      start = bytes.indexOf(0, start) + 2;
    }
    this.ends.push(count);
    this.depths.push(0);
  }

  /** The next name, or "" if there is none. */
  next(): string {
    if (this.given === this.order.length) return "";
    while (this.given === this.sorted) this.refine();
    const start = this.order[this.given] ?? 0;
    this.given++;
    this.kind = this.bytes[start - 1] ?? 0;
    return this.bytes.toString("latin1", start, this.bytes.indexOf(0, start));
  }

  /** Sorts the next stretch a little further: fully if it is short, and otherwise by one more byte. */
  private refine(): void {
    const end = item(this.ends, this.ends.length - 1);
    const depth = item(this.depths, this.depths.length - 1);
    this.ends.pop();
    this.depths.pop();
    if (depth !== ALREADY_SORTED && end - this.sorted > FEW) {
      this.distribute(this.sorted, end, this.sharedLength(this.sorted, end, depth));
      return;
    }
    if (depth !== ALREADY_SORTED) this.insertEach(this.sorted, end, depth);
    this.sorted = end;
  }

  /** How many bytes these names all start with, which is at least `known`. */
  private sharedLength(start: number, end: number, known: number): number {
    const { bytes, order } = this;
    const first = order[start] ?? 0;
    let shared = bytes.indexOf(0, first) - first;
    for (let at = start + 1; at < end && shared > known; at++) {
      const name = order[at] ?? 0;
      let length = known;
      while (length < shared && (bytes[name + length] ?? 0) === (bytes[first + length] ?? 0))
        length++;
      shared = length;
    }
    return shared;
  }

  /** One pass of radix sort, by the byte at `depth`. Each bucket goes on the stack, the lowest on top. */
  private distribute(start: number, end: number, depth: number): void {
    const { bytes, order, spare, counts } = this;
    let lowest = 255;
    let highest = 0;
    for (let at = start; at < end; at++) {
      const name = order[at] ?? 0;
      const byte = bytes[name + depth] ?? 0;
      spare[at] = name;
      counts[byte] = (counts[byte] ?? 0) + 1;
      if (byte < lowest) lowest = byte;
      if (byte > highest) highest = byte;
    }
    // Each count becomes where its names go.
    let boundary = end;
    for (let byte = highest; byte >= lowest; byte--) {
      const count = counts[byte] ?? 0;
      if (count === 0) continue;
      this.ends.push(boundary);
      this.depths.push(byte === 0 ? ALREADY_SORTED : depth + 1);
      boundary -= count;
      counts[byte] = boundary;
    }
    for (let at = start; at < end; at++) {
      const name = spare[at] ?? 0;
      const byte = bytes[name + depth] ?? 0;
      const place = counts[byte] ?? 0;
      order[place] = name;
      counts[byte] = place + 1;
    }
    for (let byte = lowest; byte <= highest; byte++) counts[byte] = 0;
  }

  private insertEach(start: number, end: number, depth: number): void {
    const { bytes, order } = this;
    for (let next = start + 1; next < end; next++) {
      const name = order[next] ?? 0;
      let place = next;
      for (; place > start; place--) {
        const other = order[place - 1] ?? 0;
        let at = depth;
        while (
          (bytes[name + at] ?? 0) === (bytes[other + at] ?? 0) &&
          (bytes[name + at] ?? 0) !== 0
        )
          at++;
        if ((bytes[other + at] ?? 0) <= (bytes[name + at] ?? 0)) break;
        order[place] = other;
      }
      order[place] = name;
    }
  }
}

/** The same listing without its regular files. */
export function withoutFiles({ error, bytes }: Listing): Listing {
  const others = Buffer.allocUnsafe(bytes.length);
  let used = 0;
  let count = 0;
  for (let start = 0; start < bytes.length; ) {
    const end = bytes.indexOf(0, start) + 1;
    if (bytes[start] !== ENTRY_FILE) {
      used += bytes.copy(others, used, start, end);
      count++;
    }
    start = end;
  }
  return { error, count, bytes: others.subarray(0, used) };
}

/** The ENTRY_ value of this name, or zero if it is not listed. */
export function kindIn(listing: Listing, name: string): number {
  const wanted = Buffer.from(`${name}\0`, "latin1");
  const { bytes } = listing;
  for (let at = bytes.indexOf(wanted, 1); at > 0; at = bytes.indexOf(wanted, at + 1)) {
    if (at === 1 || bytes[at - 2] === 0) return bytes[at - 1] ?? 0;
  }
  return 0;
}
