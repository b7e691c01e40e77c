// Passes the threads' timings to the decision in pace.ts, and that decision back to the host.

import type { FileInfo, Host } from "../host/host.ts";
import type { ByteReader } from "../inputs/archive/byte-reader.ts";
import { INPUT_SIZE } from "../kernel/protocol/limits.ts";
import { Pace } from "./pace.ts";

/** Fewer small files than this are over before more threads could help. */
const FILES_WORTH_TIMING = 8;

export class Pacer {
  readonly pace = new Pace();
  /** Until then nothing is timed, since even reading the clock would show in a short run. */
  hasStarted = false;

  private readonly host: Host;
  /** With -j the threads are the user's choice, and the timings serve only --debug. */
  private readonly isInCharge: boolean;

  constructor(host: Host, threadsAsked: number) {
    this.host = host;
    this.isInCharge = threadsAsked === 0;
  }

  start(): void {
    this.hasStarted = true;
    this.apply();
  }

  /** Takes in the reports that have come since the last call. */
  catchUp(): void {
    const { storage } = this.host;
    while (this.hasStarted) {
      const timings = storage.nextTimings();
      if (timings === undefined) return;
      this.pace.observe(timings);
      this.apply();
    }
  }

  readsAhead(): boolean {
    return this.isInCharge && this.pace.readsAhead() && this.host.storage.canReadAhead();
  }

  /** Makes one timed read toward the bytes that are `wanted`. The clock's last digit says nothing. */
  readAhead(reader: ByteReader, wanted: number): void {
    const started = Date.now();
    reader.readMore(wanted);
    const milliseconds = Date.now() - started;
    this.pace.observeReadAhead(INPUT_SIZE, milliseconds > 1 ? 1000 * milliseconds : 0);
  }

  /**
   * Makes the first read of a large archive, and times it. Its first job may need no more than that, and would take the
   * storage for quick.
   */
  readFirst(reader: ByteReader): void {
    const started = Date.now();
    reader.need(1);
    const milliseconds = Date.now() - started;
    if (milliseconds <= 1 || !this.hasStarted) return;
    this.pace.observe({ smallHits: 0, smallWait: 0, largeWait: 1000 * milliseconds, largeWork: 0 });
    this.apply();
  }

  wantsOrder(): boolean {
    return this.isInCharge && this.pace.isInOrder;
  }

  isHeldUp(): boolean {
    return this.isInCharge && this.pace.isHeldUp();
  }

  /** A host whose `statAll` keeps to the pace, since each name can be a round trip; it needs only one call to finish. */
  watchingHost(): Host {
    const { host } = this;
    const statAll = (paths: string[], threads: number, _isTimed: boolean): (() => FileInfo[]) => {
      if (paths.length >= FILES_WORTH_TIMING) this.start();
      const finish = host.threads.statAll(paths, threads, this.hasStarted);
      return (): FileInfo[] => {
        while (true) {
          const infos = finish();
          this.catchUp();
          if (infos.length === paths.length) return infos;
        }
      };
    };
    return { ...host, threads: { ...host.threads, statAll } };
  }

  private apply(): void {
    if (this.isInCharge) this.host.storage.setPace(this.pace.isInOrder, this.pace.readers);
  }
}
