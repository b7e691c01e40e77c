// Passes the host's timings to the decision in pace.ts, and that decision back to the host.

import type { FileInfo, Host } from "../host/host.ts";
import { Pace } from "./pace.ts";

/** Fewer small files than this are over before more threads could help. */
const FILES_WORTH_TIMING = 8;

export class Pacer {
  readonly pace = new Pace();
  private readonly host: Host;
  /** With -j the threads are the user's choice, and the timings serve only --debug. */
  private readonly isInCharge: boolean;
  private hasStarted = false;

  constructor(host: Host, threadsAsked: number) {
    this.host = host;
    this.isInCharge = threadsAsked === 0;
  }

  /** Until this is called nothing is timed, since even reading the clock would show in a short run. */
  start(): void {
    if (this.hasStarted) return;
    this.hasStarted = true;
    this.host.storage.watch((timings) => {
      this.pace.observe(timings);
      this.apply();
    });
    this.apply();
  }

  readsAhead(): boolean {
    return this.isInCharge && this.pace.readsAhead();
  }

  /** A host that starts the timing when it is given many names, as each can be a round trip. */
  watchingHost(): Host {
    const { host } = this;
    const statAll = (paths: string[], threads: number): (() => FileInfo[]) => {
      if (paths.length >= FILES_WORTH_TIMING) this.start();
      return host.threads.statAll(paths, threads);
    };
    return { ...host, threads: { ...host.threads, statAll } };
  }

  private apply(): void {
    if (this.isInCharge) this.host.storage.setPace(this.pace.isInOrder, this.pace.readers);
  }
}
