import type { FileInfo, Host, Job } from "../host/host.ts";
import { threadsDeserved } from "../inputs/work.ts";
import {
  CHECKS_HEADER,
  CHECKS_LINES,
  LARGE_FILE,
  LONGEST_PREFIX,
  MODE_BY_SIZE,
  MODE_RESUME,
  MODE_UNPACK,
  MOST_PREFIXES,
  NOT_STORED,
  PACKING_ALONE,
  SIGN_BY_SIZE,
  SMALL_FILE,
  SMALL_SIZE,
  SPLIT_SIZE,
  STREAM,
  UNSIZED_FILE,
} from "../kernel/protocol.ts";
import type { Tally } from "../kernel/tally.ts";
import type { Settings } from "../options/settings.ts";
import { item } from "../text/item.ts";
import type { Pacer } from "./pacer.ts";

/** A compressed byte takes at least this many times as long as a plain one. */
const UNPACKING_COST = 16;

/** The kernel counts down to it in 32 bits. */
const LAST_HEADER = 0x3fffffff;

export interface Watcher {
  /** Called often while work goes on, so that a long run can show how far it has come. */
  working: () => void;
  /** What comes next may take long, so anything ready should be shown now. */
  pausing: () => void;
}

export function sizeClassOf({ kind, size }: FileInfo, mode: number): number {
  if (kind !== "file") return NOT_STORED;
  // A file that is counted by its size is opened but not read, whatever that size is.
  if ((mode & MODE_BY_SIZE) !== 0) return SMALL_FILE;
  if (size < 0) return UNSIZED_FILE;
  return size > SMALL_SIZE ? LARGE_FILE : SMALL_FILE;
}

/** What the ways of counting share: the host's queue, the mode, and the decision to use threads. */
export class Engine {
  readonly host: Host;
  readonly mode: number;
  readonly watcher: Watcher;
  readonly pacer: Pacer;
  /** For --debug. */
  readonly methodsUsed: string[] = [];
  /** The work in the whole run, in bytes, where that is known beforehand. */
  expectedWork = 0;
  /** The jobs that have been added, and whose tallies have not been taken. */
  pending = 0;

  private readonly delimiter: number;
  private readonly checks: number;
  /** Zero leaves it to the processor. */
  private readonly threadsAsked: number;
  /** Of the oldest pending jobs, once `finishReading` has taken them from the queue. */
  private readonly finished: Tally[] = [];
  private workAdded = 0;
  private bytesCounted = 0;

  constructor(host: Host, { mode, options, showsNotes }: Settings, watcher: Watcher, pacer: Pacer) {
    this.host = host;
    this.mode = mode;
    this.delimiter = options.delimiter;
    const header = Math.min(Math.max(options.skippedRecords, 1), LAST_HEADER);
    this.checks = showsNotes
      ? header * CHECKS_HEADER + (options.quoting === 0 ? CHECKS_LINES : 0)
      : 0;
    this.threadsAsked = options.threads;
    this.watcher = watcher;
    this.pacer = pacer;
    if (options.comments.length === 0) return;
    host.queue.setPrefixes(
      options.comments
        .map((prefix) => prefix.padEnd(LONGEST_PREFIX, "\0"))
        .join("")
        .padEnd(MOST_PREFIXES * LONGEST_PREFIX, "\0"),
    );
  }

  /** A job for an input from its start. It is taken for a large file until its `sizeClass` is set. */
  jobFor(path: string, fd: number, mode: number, from: number, to: number): Job {
    const { delimiter, checks } = this;
    return { path, fd, mode, delimiter, from, to, packing: 0, checks, sizeClass: LARGE_FILE };
  }

  /** A job for a range after the head, to be read as that settled. */
  rangeFor(fd: number, head: Tally, from: number, to: number): Job {
    const job = this.jobFor("", fd, head.mode | MODE_RESUME, from, to);
    job.delimiter = head.delimiter;
    job.checks = head.table.headerFields * CHECKS_HEADER + (this.checks & CHECKS_LINES);
    return job;
  }

  /** How many threads the run deserves, now that `work` more bytes are in sight. */
  threadsFor(work: number): number {
    const total = Math.max(this.expectedWork, Math.max(this.workAdded, this.bytesCounted) + work);
    const cost = (this.mode & MODE_UNPACK) === 0 ? 1 : UNPACKING_COST;
    return threadsDeserved(this.host, this.threadsAsked, total * cost);
  }

  add(job: Job, work: number): void {
    this.host.queue.add(job);
    this.pending++;
    this.workAdded += work;
  }

  /** Lets other threads at the pending jobs, if the run deserves any. */
  share(workToCome: number): void {
    if (this.pending < 2) return;
    this.host.queue.share(Math.min(this.pending, this.threadsFor(workToCome)));
  }

  /** The tally of the oldest pending job. */
  next(): Tally {
    const { queue } = this.host;
    while (this.finished.length === 0 && !queue.work()) this.watcher.working();
    this.pending--;
    const tally = this.finished.length === 0 ? queue.take() : item(this.finished, 0);
    if (this.finished.length > 0) this.finished.shift();
    if ((tally.signs & SIGN_BY_SIZE) === 0) this.bytesCounted += tally.stored;
    return tally;
  }

  /** Leaves no file open. It may be called at any time, since it delivers nothing. */
  finishReading(): void {
    const { queue } = this.host;
    while (this.finished.length < this.pending) if (queue.work()) this.finished.push(queue.take());
  }

  /** Only when no job is pending. */
  run(job: Job): Tally {
    job.packing += PACKING_ALONE;
    this.add(job, 0);
    return this.next();
  }

  /** The least size at which a file that is read on its own is split. */
  splitSize(): number {
    return (this.mode & MODE_UNPACK) === 0 ? SPLIT_SIZE : SPLIT_SIZE / 4;
  }

  /** `from` is as in the job that gave the tally. */
  usedFor(tally: Tally, from: number): void {
    const reading = from === STREAM ? "read" : "pread";
    this.used((tally.signs & SIGN_BY_SIZE) === 0 ? reading : "file size");
  }

  used(method: string): void {
    if (!this.methodsUsed.includes(method)) this.methodsUsed.push(method);
  }
}
