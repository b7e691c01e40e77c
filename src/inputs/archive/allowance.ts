// The limits on archives inside archives, which keep a small file from standing for an endless amount of work.
//
// The entries of inner archives cost what their headers state. The outermost archive earns the right to that by its own
// entries' sizes. Inner archives may be read out of order, but the place at which the allowance runs out must not depend
// on that. So an entry's cost is only claimed as it is listed, and is charged when its turn comes.

export const MOST_DEPTH = 8;
export const TOO_DEEP = `Lies inside ${MOST_DEPTH} other archives, and was not entered; extract it first`;
export const TOO_LARGE =
  "Its inner archives state far too much for its size, so the rest was not counted; extract it first";

const FREE_BYTES = 256 * 1024 * 1024;
const BYTES_FOR_A_STATED_BYTE = 10_000;

/** Besides its size. */
export const COST_OF_AN_ENTRY = 512;

export class Allowance {
  /** What may be spent up to and including the outermost archive's latest entry. */
  limit = FREE_BYTES;
  claimed = 0;
  isExceeded = false;

  private spent = 0;

  /** The outermost archive has listed an entry that takes so many of its bytes. */
  earn(bytes: number): void {
    this.limit += BYTES_FOR_A_STATED_BYTE * bytes;
  }

  /** `limit` is as it was for the outermost archive's entry that this cost arises in. */
  charge(cost: number, limit: number): void {
    this.spent += cost;
    if (this.spent > limit) this.isExceeded = true;
  }
}
