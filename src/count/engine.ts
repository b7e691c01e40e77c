// What every way of counting shares: the host's queue of jobs, and the decision to use threads.

import type { FileInfo, Host } from "../host/host.ts";
import { threadsDeserved } from "../inputs/work.ts";
import { type CsvSettings, type Job, NOT_A_MEMBER_RANGE } from "../kernel/job-fields.ts";
import { LONGEST_PREFIX, MOST_PREFIXES, SPLIT_SIZE } from "../kernel/protocol/limits.ts";
import * as Mode from "../kernel/protocol/mode.ts";
import { STREAM } from "../kernel/protocol/position.ts";
import * as Quoting from "../kernel/protocol/quoting.ts";
import * as Sign from "../kernel/protocol/sign.ts";
import {
  LARGE_FILE,
  NOT_STORED,
  SMALL_FILE,
  SMALL_SIZE,
  UNSIZED_FILE,
} from "../kernel/protocol/storage.ts";
import type { Tally } from "../kernel/tally.ts";
import type { Settings } from "../options/settings.ts";
import { item } from "../text/item.ts";
import type { Pacer } from "./pacer.ts";

/** A compressed byte takes at least this many times as long as a plain one. */
const UNPACKING_COST = 16;

/** The kernel counts the records up to the header in 32 bits. */
const LAST_HEADER = 0x3fffffff;

export interface Watcher {
  /** Called often while work goes on, so that a long run can show how far it has come. */
  working: () => void;
  /** What comes next may take long, so anything ready should be shown now. */
  pausing: () => void;
}

/**
 * The jobs of one user of the queue, such as the scheduler, or the ranges of one file. The queue holds
 * one list's jobs at a time. When another list needs it, those are finished and their tallies wait here.
 */
export class JobList {
  /** The jobs that have been added, and whose tallies have not been asked for. */
  pending = 0;
  /** The tallies of the oldest of those, if they have already left the queue. */
  readonly finished: Tally[] = [];
}

export function sizeClassOf({ kind, size }: FileInfo, mode: number): number {
  if (kind !== "file") return NOT_STORED;
  // Little or nothing is read of these, whatever their size.
  if ((mode & (Mode.BY_SIZE | Mode.ONLY_TEST_BINARY)) !== 0) return SMALL_FILE;
  if (size < 0) return UNSIZED_FILE;
  return size > SMALL_SIZE ? LARGE_FILE : SMALL_FILE;
}

function prefixSlots(prefixes: string[]): string {
  return prefixes
    .map((prefix) => prefix.padEnd(LONGEST_PREFIX, "\0"))
    .join("")
    .padEnd(MOST_PREFIXES * LONGEST_PREFIX, "\0");
}

export class Engine {
  readonly host: Host;
  readonly mode: number;
  readonly pacer: Pacer;
  /** For --debug. */
  readonly methodsUsed: string[] = [];
  watcher: Watcher = { working: () => {}, pausing: () => {} };
  /** The work in the whole run, in bytes, where that is known beforehand. */
  expectedWork = 0;

  private readonly csv: CsvSettings;
  /** Zero leaves it to the processor. */
  private readonly threadsAsked: number;
  /** The list whose jobs are in the queue. */
  private queued = new JobList();
  private workAdded = 0;
  private bytesCounted = 0;

  constructor(host: Host, { mode, options, showsNotes }: Settings, pacer: Pacer) {
    this.host = host;
    this.mode = mode;
    this.pacer = pacer;
    this.csv = {
      delimiter: options.delimiter,
      quoting: options.quoting,
      headerNumber: showsNotes ? Math.min(Math.max(options.skippedRecords, 1), LAST_HEADER) : 0,
      headerFields: 0,
      checksLines: showsNotes && options.quoting === Quoting.UNKNOWN,
    };
    this.threadsAsked = options.threads;
    if (options.comments.length > 0) host.queue.setPrefixes(prefixSlots(options.comments));
  }

  /** A job for an input from its start. It is taken for a large file until its `sizeClass` is set. */
  jobFor(path: string, fd: number, mode: number, from: number, to: number): Job {
    const { csv } = this;
    const members = NOT_A_MEMBER_RANGE;
    return { path, fd, sizeClass: LARGE_FILE, mode, from, to, isAlone: false, csv, members };
  }

  /** A job for a later range of a file, which is read in the way that the file's head settled. */
  rangeFor(fd: number, head: Tally, from: number, to: number): Job {
    const job = this.jobFor("", fd, head.mode | Mode.RESUME, from, to);
    const { delimiter, quoting, headerFields } = head.table;
    job.csv = { ...this.csv, delimiter, quoting, headerFields };
    return job;
  }

  /** How many threads the run deserves, now that `work` more bytes are in sight. */
  threadsFor(work: number): number {
    const total = Math.max(this.expectedWork, Math.max(this.workAdded, this.bytesCounted) + work);
    const cost = (this.mode & Mode.UNPACK) === 0 ? 1 : UNPACKING_COST;
    return threadsDeserved(this.host, this.threadsAsked, total * cost);
  }

  add(list: JobList, job: Job, work: number): void {
    if (list !== this.queued) {
      this.emptyQueue();
      this.queued = list;
    }
    this.host.queue.add(job);
    list.pending++;
    this.workAdded += work;
  }

  /** Lets other threads at the jobs in the queue, if the run deserves any. */
  share(workToCome: number): void {
    const jobs = this.jobsInQueue();
    if (jobs > 1) this.host.queue.share(Math.min(jobs, this.threadsFor(workToCome)));
  }

  /** The tally of the list's oldest pending job. */
  next(list: JobList): Tally {
    const { finished } = list;
    // The watcher can lead to `finishReading`, which may finish this very job.
    while (finished.length === 0 && !this.host.queue.work()) this.watcher.working();
    list.pending--;
    return finished.length === 0 ? this.take() : item(finished.splice(0, 1), 0);
  }

  /** Runs the job with no other beside it. */
  runAlone(job: Job): Tally {
    const list = new JobList();
    job.isAlone = true;
    this.add(list, job, 0);
    return this.next(list);
  }

  /** Finishes every job in the queue, and so leaves no file open. The tallies wait in their list. */
  emptyQueue(): void {
    this.share(0);
    while (this.jobsInQueue() > 0) if (!this.workOnOldest()) this.watcher.working();
  }

  /** The same, for use in the middle of a walk. It does not call the watcher, which could re-enter that. */
  finishReading(): void {
    while (this.jobsInQueue() > 0) this.workOnOldest();
  }

  /** The least size at which a file that is read on its own is split. */
  splitSize(): number {
    return (this.mode & Mode.UNPACK) === 0 ? SPLIT_SIZE : SPLIT_SIZE / 4;
  }

  /** Records, for --debug, how a job that started at `from` got this tally. */
  recordMethodOf(tally: Tally, from: number): void {
    const reading = from === STREAM ? "read" : "pread";
    this.recordMethod((tally.signs & Sign.BY_SIZE) === 0 ? reading : "file size");
  }

  recordMethod(method: string): void {
    if (!this.methodsUsed.includes(method)) this.methodsUsed.push(method);
  }

  private jobsInQueue(): number {
    return this.queued.pending - this.queued.finished.length;
  }

  /** Returns whether the oldest job in the queue is done. Its tally then waits in its list. */
  private workOnOldest(): boolean {
    if (!this.host.queue.work()) return false;
    this.queued.finished.push(this.take());
    return true;
  }

  private take(): Tally {
    const tally = this.host.queue.take();
    if ((tally.signs & Sign.BY_SIZE) === 0) this.bytesCounted += tally.stored;
    return tally;
  }
}
