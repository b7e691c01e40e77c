import type { Host, Job } from "../host/host.ts";
import { threadsDeserved, workFor } from "../inputs/work.ts";
import type { Tally } from "../kernel/tally.ts";

export interface Watcher {
  /** More bytes have been counted. */
  advanced: (bytes: number) => void;
  /** What comes next may take long, so anything ready should be shown now. */
  pausing: () => void;
}

/** What the ways of counting share: the host, the mode, and the decision to use threads. */
export class Engine {
  readonly host: Host;
  readonly mode: number;
  readonly watcher: Watcher;
  /** For --debug. */
  readonly methodsUsed: string[] = [];
  threadsUsed = 1;
  /** The work in the whole run, in bytes, where that is known beforehand. */
  expectedWork = 0;

  private readonly threadsAsked: number;
  private workDone = 0;

  /** `threadsAsked` is zero to leave it to the processor. */
  constructor(host: Host, mode: number, threadsAsked: number, watcher: Watcher) {
    this.host = host;
    this.mode = mode;
    this.threadsAsked = threadsAsked;
    this.watcher = watcher;
  }

  /** How many threads the run deserves, now that `work` more bytes are in sight. */
  threadsFor(work: number): number {
    const total = Math.max(this.expectedWork, this.workDone + work);
    return threadsDeserved(this.host, this.threadsAsked, total);
  }

  start(jobs: Job[], work: number): void {
    this.host.threads.start(jobs, Math.min(jobs.length, this.threadsFor(work)));
  }

  finish(): Tally[] {
    const finished = this.host.threads.finish();
    this.threadsUsed = Math.max(this.threadsUsed, finished.threads);
    for (const tally of finished.tallies) this.workDone += workFor(tally.bytes);
    return finished.tallies;
  }

  run(jobs: Job[], work: number): Tally[] {
    this.start(jobs, work);
    return this.finish();
  }

  used(method: string): void {
    if (!this.methodsUsed.includes(method)) this.methodsUsed.push(method);
  }
}
