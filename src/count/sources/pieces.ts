import { NO_BYTES } from "../../jobs/job.ts";
import { item } from "../../text/item.ts";

/** Bytes that have been unpacked and not yet read, in the buffers that they were written to. */
export class Pieces {
  size = 0;
  /** How many bytes have ever been taken. */
  taken = 0;

  private readonly buffers: Buffer[] = [];

  add(piece: Buffer): void {
    if (piece.length > 0) this.buffers.push(piece);
    this.size += piece.length;
  }

  /** Up to so many bytes of the oldest piece. */
  take(most: number): Buffer {
    const { buffers } = this;
    if (buffers.length === 0) return NO_BYTES;
    const oldest = item(buffers, 0);
    const length = Math.min(most, oldest.length);
    if (length === oldest.length) buffers.splice(0, 1);
    else buffers[0] = oldest.subarray(length);
    this.size -= length;
    this.taken += length;
    return oldest.subarray(0, length);
  }
}
