// How far the archives of a run have been read, for the progress line. The host counts only the reads of its
// jobs and of the unpacker.

import type { Queue } from "../../host/host.ts";
import type { ByteReader } from "../../inputs/archive/byte-reader.ts";

export class ArchiveProgress {
  private readonly queue: Queue;
  /** Those of the file in hand. */
  private readers: ByteReader[] = [];
  /** What to add to the host's count for the archives that have been left. */
  private correction = 0;
  /** What `bytesRead` must give once the file in hand is done. */
  private goal = 0;

  constructor(queue: Queue) {
    this.queue = queue;
  }

  bytesRead(): number {
    let bytes = this.queue.bytesRead() + this.correction;
    for (const reader of this.readers) bytes += reader.filled;
    return bytes;
  }

  /** The reader has not read yet, and stands at the start of the archive. */
  watch(reader: ByteReader): void {
    if (this.readers.length === 0) this.goal = this.bytesRead() + reader.size - reader.position;
    this.readers.push(reader);
  }

  /** An archive counts for its size, though parts of it are passed over and others are read twice. */
  leaveArchive(): void {
    if (this.readers.length > 0) this.correction = this.goal - this.queue.bytesRead();
    this.readers = [];
  }
}
