// Looks at the inputs' sizes before they are counted. The width of the columns, the progress line and
// the number of threads all go by their sum.

import type { FileInfo } from "../host/host.ts";
import { item } from "../text/item.ts";
import { type Input, type Inputs, isRepeat, isUnsized } from "./input.ts";
import { InputBuffer } from "./input-buffer.ts";
import { workFor } from "./work.ts";

/** Inputs that would take more memory than this to keep are found a second time instead. */
const MOST_KEPT_BYTES = 48 * 1024 * 1024;

/** Enough to be worth sharing among threads. */
const BATCH_SIZE = 4096;

/** Where no column needs their sizes, the scan gives up after this many inputs. */
const MOST_UNNEEDED = 50_000;

/** It gives up after this many found files too, since they tell their sizes for less once they are open. */
const MOST_EXAMINED_AT_FIRST = 32;

/** Starts to examine the paths, on other threads. The result waits for them, and gives what they found. */
export type Examine = (paths: string[]) => () => FileInfo[];

/** Starts to find the sizes that the batch lacks. The result finishes that, and gives the batch. */
function startSizing(batch: Input[], examine: Examine): () => Input[] {
  const unsized: Input[] = [];
  for (const input of batch) if (isUnsized(input)) unsized.push(input);
  if (unsized.length === 0) return (): Input[] => batch;
  const paths: string[] = [];
  for (const input of unsized) paths.push(input.name);
  const finish = examine(paths);
  return (): Input[] => {
    const infos = finish();
    for (let index = 0; index < infos.length; index++)
      item(unsized, index).info = item(infos, index);
    return batch;
  };
}

/** Takes up to a batch, with no more than `mostUnsized` that lack a size. It is empty only at the end. */
function nextBatch(inputs: Inputs, mostUnsized: number): Input[] {
  const batch: Input[] = [];
  for (let unsized = 0; batch.length < BATCH_SIZE && unsized < mostUnsized; ) {
    const input = inputs();
    if (input === undefined) break;
    batch.push(input);
    if (isUnsized(input)) unsized++;
  }
  return batch;
}

export class SizeScan {
  /** The scan of a streamed list never starts. One that has given up can be completed later. */
  state: "not started" | "given up" | "whole" = "not started";
  // These are sums over the inputs that have been added. A scan that gives up sets them back to zero.
  count = 0;
  regularBytes = 0;
  hasIrregular = false;
  work = 0;

  private readonly examine: Examine;
  /** The inputs that the scan has taken, and that have not been given out yet. */
  private buffer = new InputBuffer();
  private rest: Inputs = () => undefined;

  constructor(examine: Examine) {
    this.examine = examine;
  }

  /** Gives each input in turn, whether or not it was scanned. */
  next(): Input | undefined {
    return this.buffer.next(this.rest);
  }

  /** Gives these inputs without looking ahead at any. */
  passOn(inputs: Inputs): void {
    this.rest = inputs;
  }

  /** Scans all of these inputs if that is cheap, and otherwise gives up. */
  start(inputs: Inputs, hasColumns: boolean): void {
    this.rest = inputs;
    this.state = "whole";
    let examined = 0;
    while (examined <= MOST_EXAMINED_AT_FIRST && (hasColumns || this.count < MOST_UNNEEDED)) {
      const batch = nextBatch(inputs, MOST_EXAMINED_AT_FIRST + 1 - examined);
      if (batch.length === 0) return;
      for (const input of batch) if (isUnsized(input)) examined++;
      this.addAll(startSizing(batch, this.examine)());
      this.buffer.add(batch);
    }
    this.state = "given up";
    this.count = 0;
    this.regularBytes = 0;
    this.hasIrregular = false;
    this.work = 0;
  }

  /** Adds one input, whose size must be known. */
  add(input: Input): void {
    // A repeat is added when its walk gives it.
    if (isRepeat(input) || input.miss !== undefined) return;
    const { kind, size } = input.info;
    this.count++;
    if (kind === "file") {
      this.regularBytes += size;
      this.work += workFor(size);
    } else if (kind !== "unknown") {
      this.hasIrregular = true;
    }
  }

  /**
   * After `start` gave up: adds the `unfinished` inputs, and all that `next` has yet to give.
   * `findAgain` must give those a second time, less so many at the start.
   */
  complete(unfinished: Input[], findAgain: (skipped: number) => Inputs): void {
    const { examine, rest } = this;
    this.state = "whole";
    this.addAll(startSizing(unfinished, examine)());
    const earlierBuffer = this.buffer;
    const buffer = new InputBuffer();
    this.buffer = buffer;
    this.rest = () => earlierBuffer.next(rest);
    let source = this.rest;
    let isKeeping = true;
    let found = 0;
    let finishLast = (): Input[] => [];
    while (true) {
      const keepsLast = isKeeping;
      if (isKeeping && buffer.bytes > MOST_KEPT_BYTES) {
        isKeeping = false;
        source = findAgain(found);
      }
      const batch = nextBatch(source, BATCH_SIZE);
      found += batch.length;
      // Other threads examine each batch while this one records the last and finds the next.
      const last = finishLast();
      finishLast = startSizing(batch, examine);
      this.addAll(last);
      if (keepsLast) buffer.add(last);
      if (batch.length === 0) return;
    }
  }

  private addAll(inputs: Input[]): void {
    for (const input of inputs) this.add(input);
  }
}
