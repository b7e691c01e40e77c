// The ranges of a compressed file are read by several threads at once, and so out of order. While
// storage is slow, the main thread first reads each range in order, which leaves it in the page cache.

import { INPUT_SIZE } from "../kernel/protocol/limits.ts";
import type { Engine } from "./engine.ts";

export class ReadAhead {
  private readonly engine: Engine;
  private readonly fd: number;
  private position = 0;
  private hasCheckedCache = false;
  /** Some mounts bypass the page cache. Reading ahead there would only fetch everything twice. */
  private isCached = true;

  constructor(engine: Engine, fd: number) {
    this.engine = engine;
    this.fd = fd;
  }

  isNeeded(): boolean {
    return this.isCached && this.engine.pacer.readsAhead();
  }

  /** Reads whatever part of this stretch it has not read before. Returns whether all of it is now cached. */
  cover(from: number, to: number): boolean {
    const { host, pacer, watcher } = this.engine;
    this.position = Math.max(this.position, from);
    while (this.position < to && this.isNeeded()) {
      const wait = host.storage.readAhead(this.fd, this.position, INPUT_SIZE);
      pacer.pace.observeReadAhead(INPUT_SIZE, wait);
      this.position += INPUT_SIZE;
      if (wait > 0 && !this.hasCheckedCache) this.checkCache();
      watcher.working();
    }
    return this.isCached && this.position >= to;
  }

  /** Reads a byte again, to see whether it was cached. One stall can be chance, so it takes two to say no. */
  private checkCache(): void {
    const { storage } = this.engine.host;
    const last = this.position - 1;
    this.hasCheckedCache = true;
    this.isCached =
      storage.readAhead(this.fd, last, 1) === 0 || storage.readAhead(this.fd, last, 1) === 0;
  }
}
