// The ranges of a compressed file are read by several threads at once, and so out of order. While storage
// is slow, the main thread reads the file for them, once and in order, into a buffer that they copy from.
// The page cache would not do, since some mounts bypass it.
//
// The buffer is a ring, in which each byte stands at its offset in the file, modulo the size.

import { INPUT_SIZE } from "../kernel/protocol/limits.ts";
import type { Engine } from "./engine.ts";

export class ReadAhead {
  /** That of the buffer; zero while it is closed. */
  size = 0;
  /** The offset up to which the file has been read. */
  end = 0;
  /** The file has ended, or cannot be read. A failure is left for a job to meet and report. */
  hasStopped = false;

  private readonly engine: Engine;
  private readonly fd: number;

  constructor(engine: Engine, fd: number) {
    this.engine = engine;
    this.fd = fd;
  }

  isWanted(): boolean {
    return !this.hasStopped && this.engine.pacer.readsAhead();
  }

  /** No job may be in the queue, here or in `close`. */
  open(size: number): void {
    this.hasStopped = !this.engine.host.storage.openReadAhead(size);
    this.size = this.hasStopped ? 0 : size;
    this.end = 0;
  }

  close(): void {
    if (this.size > 0) this.engine.host.storage.closeReadAhead();
    this.size = 0;
  }

  /** Makes one read, and returns true; unless that would overwrite a byte at or after `neededFrom`. */
  readMore(neededFrom: number): boolean {
    const { host, pacer } = this.engine;
    const position = Math.max(this.end, neededFrom);
    const most = INPUT_SIZE - (position % INPUT_SIZE);
    if (this.hasStopped || position + most > neededFrom + this.size) return false;
    const { length, wait } = host.storage.readAhead(this.fd, position, most, position % this.size);
    pacer.pace.observeReadAhead(most, wait);
    if (length > 0) this.end = position + length;
    else this.hasStopped = true;
    return true;
  }
}
