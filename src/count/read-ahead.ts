// The ranges of a compressed file are read by several threads at once, and so out of order. While storage
// is slow, the main thread reads the file for them, once and in order, into a buffer that they copy from.
// The page cache would not do, since some mounts bypass it.
//
// The buffer is a ring, in which each byte stands at its offset in the file, modulo the size.

import type { Stretch } from "../inputs/stretch.ts";
import type { Job } from "../kernel/job-fields.ts";
import { INPUT_SIZE } from "../kernel/protocol/limits.ts";
import { READ_AHEAD } from "../kernel/protocol/storage.ts";
import type { Engine } from "./engine.ts";

export class ReadAhead {
  private readonly engine: Engine;
  private readonly stretch: Stretch;
  private readonly threads: number;
  private readonly bytesPerThread: number;
  /** That of the buffer; zero while it is closed. */
  private size = 0;
  /** The offset up to which the file has been read. */
  private end = 0;
  /** The file has ended, or cannot be read. A failure is left for a job to meet and report. */
  private hasStopped = false;

  /** `bytesPerThread` is a multiple of INPUT_SIZE, and at most READ_AHEAD_PER_THREAD. */
  constructor(engine: Engine, stretch: Stretch, threads: number, bytesPerThread: number) {
    this.engine = engine;
    this.stretch = stretch;
    this.threads = threads;
    this.bytesPerThread = bytesPerThread;
  }

  isOn(): boolean {
    return this.size > 0 && !this.hasStopped;
  }

  /** Whether storage has turned slow, or quick. The caller should then let its jobs finish, and switch over. */
  wantsToSwitch(): boolean {
    return !this.hasStopped && this.engine.pacer.readsAhead() !== this.isOn();
  }

  /** No job may be in the queue, here or in `close`. */
  switchOver(): void {
    const { queue, storage } = this.engine.host;
    const size = this.threads * this.bytesPerThread;
    if (this.size > 0) {
      this.close();
      return;
    }
    // A host may have a buffer only once it has threads.
    queue.share(this.threads);
    this.hasStopped = !storage.openReadAhead(size);
    this.size = this.hasStopped ? 0 : size;
    this.end = 0;
  }

  close(): void {
    if (this.size > 0) this.engine.host.storage.closeReadAhead();
    this.size = 0;
  }

  /** Whether a job that reads up to this offset may be added yet. */
  covers(offset: number): boolean {
    return !this.isOn() || this.end >= offset;
  }

  /** The job's `members` must be its own. */
  offerTo(job: Job): void {
    const { members } = job;
    members.bufferSize = this.size;
    if (this.size > 0) job.sizeClass = READ_AHEAD;
  }

  /** Makes one read, and returns true; unless that would overwrite a byte at or after `neededFrom`. */
  readMore(neededFrom: number): boolean {
    const { host, pacer } = this.engine;
    const position = Math.max(this.end, neededFrom);
    const { stretch } = this;
    const left = stretch.isPartOfFile() ? Math.max(stretch.end - position, 0) : INPUT_SIZE;
    const most = Math.min(INPUT_SIZE - (position % INPUT_SIZE), left);
    if (!this.isOn() || position + most > neededFrom + this.size) return false;
    const { length, wait } = host.storage.readAhead(
      stretch.fd,
      position,
      most,
      position % this.size,
    );
    pacer.pace.observeReadAhead(most, wait);
    if (length > 0) this.end = position + length;
    else this.hasStopped = true;
    return true;
  }
}
