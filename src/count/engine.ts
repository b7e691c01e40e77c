// What every way of counting shares: the host's queue of jobs, and the decision to use threads.
// Nothing here waits for more than a moment, or calls back into the program.

import type { FileInfo, Host } from "../host/host.ts";
import type { Stretch } from "../inputs/stretch.ts";
import { threadsDeserved } from "../inputs/work.ts";
import { type CsvSettings, type Job, NO_BYTES, NOT_A_MEMBER_RANGE } from "../kernel/job-fields.ts";
import { LONGEST_PREFIX, MOST_PREFIXES, SPLIT_SIZE } from "../kernel/protocol/limits.ts";
import * as Mode from "../kernel/protocol/mode.ts";
import { STREAM } from "../kernel/protocol/position.ts";
import * as Quoting from "../kernel/protocol/quoting.ts";
import * as Sign from "../kernel/protocol/sign.ts";
import {
  LARGE_FILE,
  SMALL_FILE,
  SMALL_SIZE,
  UNSIZED_FILE,
  UNTIMED,
} from "../kernel/protocol/storage.ts";
import * as Task from "../kernel/protocol/task.ts";
import type { Tally } from "../kernel/tally.ts";
import type { Settings } from "../options/settings.ts";
import type { Pacer } from "./pacer.ts";

/** A compressed byte takes at least this many times as long as a plain one. */
const UNPACKING_COST = 16;

/** The kernel counts the records up to the header in 32 bits. */
const LAST_HEADER = 0x3fffffff;

/** All that the test of -I goes by. */
const READING = Mode.ENCODING | Mode.ANY_MARK | Mode.UNPACK;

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
  readonly isBySize: boolean;
  readonly unpacks: boolean;
  readonly entersArchives: boolean;
  /** For --debug. */
  readonly methodsUsed: string[] = [];
  /** The work in the whole run, in bytes, where that is known beforehand. */
  expectedWork = 0;
  /** How many jobs are in the queue. Whoever added them must take them all before another adds any. */
  pending = 0;

  private readonly csv: CsvSettings;
  /** Zero leaves it to the processor. */
  private readonly threadsAsked: number;
  private workAdded = 0;
  private bytesCounted = 0;

  constructor(host: Host, { mode, options, showsNotes }: Settings, pacer: Pacer) {
    this.host = host;
    this.mode = mode;
    this.pacer = pacer;
    this.isBySize = (mode & Mode.BY_SIZE) !== 0;
    this.unpacks = (mode & Mode.UNPACK) !== 0;
    this.entersArchives = options.archives;
    this.csv = {
      delimiter: options.delimiter,
      quoting: options.quoting,
      headerNumber: showsNotes ? Math.min(Math.max(options.skippedRecords, 1), LAST_HEADER) : 0,
      headerFields: 0,
      checksLines: showsNotes && options.quoting === Quoting.UNKNOWN,
    };
    this.threadsAsked = options.threads;
    host.queue.prepare(mode, options.comments.length > 0 ? prefixSlots(options.comments) : "");
  }

  /** A job for an input from its start. It is taken for a large file until its `sizeClass` is set. */
  jobFor(stretch: Stretch, task: number, from: number, to: number): Job {
    return {
      path: "",
      fd: stretch.fd,
      sizeClass: LARGE_FILE,
      mode: (task & Task.ONLY_TEST_BINARY) === 0 ? this.mode : this.mode & READING,
      task: stretch.isAllCarried ? task | Task.ONLY_CARRIED : task,
      from,
      to,
      csv: this.csv,
      members: NOT_A_MEMBER_RANGE,
      end: stretch.end,
      method: stretch.method,
      carried: stretch.carried,
    };
  }

  /** A job for a later range of a file, which is read in the way that the file's head settled. */
  rangeFor(stretch: Stretch, head: Tally, from: number, to: number): Job {
    const job = this.jobFor(stretch, Task.RESUME, from, to);
    const { delimiter, quoting, headerFields } = head.table;
    job.mode = head.mode;
    job.carried = NO_BYTES;
    job.csv = { ...this.csv, delimiter, quoting, headerFields };
    return job;
  }

  sizeClassOf({ kind, size }: FileInfo, task: number): number {
    if (kind !== "file") return UNTIMED;
    // Little or nothing is read of these, whatever their size.
    if (this.isBySize || (task & Task.ONLY_TEST_BINARY) !== 0) return SMALL_FILE;
    if (size < 0) return UNSIZED_FILE;
    return size > SMALL_SIZE ? LARGE_FILE : SMALL_FILE;
  }

  /** How many threads the run deserves, now that `work` more bytes are in sight. */
  threadsFor(work: number): number {
    const total = Math.max(this.expectedWork, Math.max(this.workAdded, this.bytesCounted) + work);
    return threadsDeserved(
      this.host,
      this.threadsAsked,
      total * (this.unpacks ? UNPACKING_COST : 1),
    );
  }

  /** The same for the rest of one gzip file. Scouts take half of the gain, so a new thread needs twice the work. */
  threadsForGzip(stored: number): number {
    const worthStarting = threadsDeserved(
      this.host,
      this.threadsAsked,
      (stored * UNPACKING_COST) / 2,
    );
    const deserved = this.threadsFor(stored);
    if (this.threadsAsked > 0) return deserved;
    return Math.min(deserved, Math.max(worthStarting, this.host.queue.threadsUsed()));
  }

  add(job: Job, work: number): void {
    if (!this.pacer.hasStarted || (job.task & Task.ONLY_CARRIED) !== 0) job.sizeClass = UNTIMED;
    this.host.queue.add(job);
    this.pending++;
    this.workAdded += work;
  }

  /** The queue must be empty, and stay so until the job is done. */
  addAlone(job: Job): void {
    job.task |= Task.ALONE;
    this.add(job, 0);
  }

  /** Lets other threads at the jobs in the queue, if the run deserves any. */
  share(workToCome: number): void {
    if (this.pending < 2) return;
    this.host.queue.share(Math.min(this.pending, this.threadsFor(workToCome)));
    this.pacer.catchUp();
  }

  /**
   * Call it while no job can be added. Sharing a gzip file takes twice the processor time, so it pays only once
   * half of the threads would be idle.
   */
  askForHandOver(): void {
    if (!this.unpacks) return;
    const threads = this.threadsFor(Number.MAX_SAFE_INTEGER);
    const { queue } = this.host;
    if (threads > 1 && 2 * queue.unfinished() <= threads) queue.askForHandOver();
  }

  /** Works or waits for a moment. Returns the oldest job's tally, if that is then done. */
  poll(): Tally | undefined {
    const { queue } = this.host;
    const isDone = queue.work();
    this.pacer.catchUp();
    if (!isDone) return undefined;
    this.pending--;
    const tally = queue.take();
    if ((tally.signs & Sign.BY_SIZE) === 0) this.bytesCounted += tally.stored;
    return tally;
  }

  /** The least size at which a file that is read on its own is split. */
  splitSize(): number {
    return this.unpacks ? SPLIT_SIZE / 4 : SPLIT_SIZE;
  }

  /** Records, for --debug, how a job that started at `from` got this tally. */
  recordMethodOf(tally: Tally, from: number): void {
    const reading = from === STREAM ? "read" : "pread";
    const method = (tally.signs & Sign.BY_SIZE) === 0 ? reading : "file size";
    if (!this.methodsUsed.includes(method)) this.methodsUsed.push(method);
  }
}
