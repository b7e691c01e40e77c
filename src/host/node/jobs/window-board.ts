// The gzip windows that go to and from the workers, in shared memory. Few jobs have one, so there is not a
// place for each. The ranges of one file are too few at a time to meet in a place, and any other job that
// finds its place taken goes on without.

import { NO_BYTES } from "../../../kernel/job-fields.ts";
import { GZIP_WINDOW } from "../../../kernel/protocol/limits.ts";

const PLACES = 64;
const ROOM = 2 * GZIP_WINDOW;
/** Each place has two cells: one more than the number of the job that holds it, and the window's length. */
const CELLS_SIZE = 4 * 2 * PLACES;

export const WINDOW_BOARD_SIZE = CELLS_SIZE + PLACES * ROOM;

export class WindowBoard {
  private readonly cells: Int32Array;
  private readonly bytes: Uint8Array;

  constructor(memory: SharedArrayBuffer, start: number) {
    this.cells = new Int32Array(memory, start, 2 * PLACES);
    this.bytes = new Uint8Array(memory, start + CELLS_SIZE);
  }

  /** Returns false if another job holds the place. */
  put(job: number, window: Uint8Array): boolean {
    const place = job & (PLACES - 1);
    Atomics.compareExchange(this.cells, 2 * place, 0, job + 1);
    if (!this.isHeldBy(job)) return false;
    this.bytes.set(window, place * ROOM);
    Atomics.store(this.cells, 2 * place + 1, window.length);
    return true;
  }

  get(job: number): Uint8Array {
    if (!this.isHeldBy(job)) return NO_BYTES;
    const place = job & (PLACES - 1);
    return this.bytes.subarray(
      place * ROOM,
      place * ROOM + Atomics.load(this.cells, 2 * place + 1),
    );
  }

  free(job: number): void {
    Atomics.compareExchange(this.cells, 2 * (job & (PLACES - 1)), job + 1, 0);
  }

  private isHeldBy(job: number): boolean {
    return Atomics.load(this.cells, 2 * (job & (PLACES - 1))) === ((job + 1) | 0);
  }
}
