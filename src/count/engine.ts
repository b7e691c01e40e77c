// What every way of counting shares: the host's queue of jobs, and the decision to use threads.
// Nothing here waits for more than a moment.

import type { FileInfo, Host } from "../host/host.ts";
import { NO_FILE, type Section } from "../inputs/section.ts";
import { threadsDeserved } from "../inputs/work.ts";
import { Job, NO_BYTES } from "../jobs/job.ts";
import type { Tally } from "../jobs/tally.ts";
import * as Encoding from "../kernel/protocol/encoding.ts";
import * as Flag from "../kernel/protocol/flag.ts";
import * as JobField from "../kernel/protocol/job-field.ts";
import {
  INPUT_SIZE,
  LONGEST_PREFIX,
  MAX_JOBS,
  MOST_PREFIXES,
  SPLIT_SIZE,
} from "../kernel/protocol/limits.ts";
import * as Mode from "../kernel/protocol/mode.ts";
import * as Next from "../kernel/protocol/next.ts";
import { STREAM } from "../kernel/protocol/position.ts";
import * as Quoting from "../kernel/protocol/quoting.ts";
import * as Role from "../kernel/protocol/role.ts";
import * as Sign from "../kernel/protocol/sign.ts";
import {
  LARGE_FILE,
  SMALL_FILE,
  SMALL_SIZE,
  UNSIZED_FILE,
  UNTIMED,
} from "../kernel/protocol/storage.ts";
import type { Settings } from "../options/settings.ts";
import { Fifo } from "./fifo.ts";
import type { Pacer } from "./pacer.ts";

/** A compressed byte takes at least this many times as long as a plain one. */
const UNPACKING_COST = 16;

/** Waking a thread for less would cost more than it saves. */
const WORK_TO_SHARE = 512 * 1024;

/** So many tallies are still in the processor's cache when they are delivered. */
const MOST_TAKEN = 64;

/** Each is looked at after every step. */
const MOST_HURRIED = 256;

/** Under a limit of less than this for each thread, nothing is unpacked before its turn. */
const AMPLE_MEMORY = 512 * 1024 * 1024;

/** The kernel counts the records up to the header in 32 bits. */
const LAST_HEADER = 0x3fffffff;

/** All that the test of -I goes by. */
const MODE_OF_TEST = Mode.ENCODING | Mode.ANY_MARK | Mode.UNPACK;

/** As a multiple of one thread's. It is a line through the figures in docs/performance.md. */
function sharedGzipSpeed(threads: number): number {
  return 0.6 + 0.43 * threads;
}

function prefixSlots(prefixes: string[]): string {
  return prefixes
    .map((prefix) => prefix.padEnd(LONGEST_PREFIX, "\0"))
    .join("")
    .padEnd(MOST_PREFIXES * LONGEST_PREFIX, "\0");
}

/** It goes in with a job, and gets that job's tally. So any number of clients can share the queue. */
export class Ticket {
  tally: Tally | undefined = undefined;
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
  /** What the progress figure has besides the jobs' own reads. */
  bytesPassed = 0;
  /** How many jobs have left the queue. */
  jobsDone = 0;
  /** It rises whenever a ticket gets its tally. Until then, nobody who waits need look. */
  news = 0;
  /** It rises whenever this thread does something that may have taken a while. */
  longSteps = 0;
  /** How many large streams are being unpacked. They divide the threads among them. */
  streams = 0;
  /** What the last job that ran its slices here has left of its output. A small archive leaves nearly all. */
  spareOutput: Buffer = NO_BYTES;

  /** It has the fields that every job starts with. */
  private readonly blank = new Job(NO_FILE, Buffer.alloc(8 * JobField.COUNT));
  /** Zero leaves it to the processor. */
  private readonly threadsAsked: number;
  /** One for each job in the queue. */
  private readonly tickets = new Fifo<Ticket>(new Ticket());
  /** The ticket of the job that has been granted the whole queue, until that is done. */
  private granted: Ticket | undefined = undefined;
  /** That job, until the earlier ones are done. */
  private waiting: Job | undefined = undefined;
  /** The numbers of the jobs whose tallies are wanted before those of earlier jobs. */
  private hurried: number[] = [];
  private unsharedWork = 0;
  /** Whether anything has happened since jobs were last shared that could make more threads worthwhile. */
  private isShareDue = false;
  private choosesThreads = true;
  private memoryLimit = 0;
  private workAdded = 0;
  private bytesCounted = 0;

  constructor(host: Host, { mode, options, looksForNotes, looksForHints }: Settings, pacer: Pacer) {
    this.host = host;
    this.mode = mode;
    this.pacer = pacer;
    this.isBySize = (mode & Mode.BY_SIZE) !== 0;
    this.unpacks = (mode & Mode.UNPACK) !== 0;
    this.entersArchives = options.archives;
    const { blank } = this;
    blank.set(JobField.MODE, mode);
    blank.set(JobField.SIZE_CLASS, LARGE_FILE);
    blank.set(JobField.DELIMITER, options.delimiter);
    blank.set(JobField.QUOTING, options.quoting);
    if (looksForNotes) {
      blank.set(JobField.HEADER_NUMBER, Math.min(Math.max(options.skippedRecords, 1), LAST_HEADER));
      blank.set(
        JobField.CHECKS_LINES,
        looksForHints || options.quoting === Quoting.UNKNOWN ? 1 : 0,
      );
    }
    this.threadsAsked = options.threads;
    host.queue.prepare(mode, options.comments.length > 0 ? prefixSlots(options.comments) : "");
  }

  /** A job for an input from its start. It is taken for a large file until its size class is set. */
  jobFor(section: Section, role: number, flags: number, from: number, to: number): Job {
    const job = new Job(section.fd, Buffer.from(this.blank.fields));
    job.carried = section.carried;
    if (role === Role.TEST) job.set(JobField.MODE, this.mode & MODE_OF_TEST);
    job.set(JobField.ROLE, role);
    job.set(JobField.FLAGS, section.isAllCarried ? flags | Flag.ONLY_CARRIED : flags);
    if (!section.isShown) job.ask(Flag.UNSHOWN);
    if ((flags & Flag.PASS_ON) !== 0) job.set(JobField.MODE, Mode.UNPACK | Encoding.BYTES);
    job.set(JobField.FROM, from);
    job.set(JobField.TO, to);
    job.set(JobField.END, section.end);
    job.set(JobField.METHOD, section.method);
    return job;
  }

  /** A job for a later range of a file, which is read in the way that the file's head settled. */
  rangeFor(section: Section, role: number, head: Tally, from: number, to: number): Job {
    const job = this.jobFor(section, role, 0, from, to);
    job.carried = NO_BYTES;
    job.set(JobField.MODE, role === Role.PLAIN_RANGE ? head.mode : head.mode | Mode.UNPACK);
    job.set(JobField.FORMAT, head.unpackedFormat);
    job.set(JobField.STREAM_SETTING, head.streamSetting);
    job.set(JobField.DELIMITER, head.table.delimiter);
    job.set(JobField.QUOTING, head.table.quoting);
    job.set(JobField.HEADER_FIELDS, head.table.headerFields);
    return job;
  }

  sizeClassOf({ kind, size }: FileInfo, role: number): number {
    if (kind !== "file") return UNTIMED;
    // Little or nothing is read of these, whatever their size.
    if (this.isBySize || role === Role.TEST) return SMALL_FILE;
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

  /**
   * Starts the threads for the rest of one gzip file, and says how many there are. Scouts take half of the gain, so a
   * new one needs twice the work.
   */
  threadsForGzip(stored: number): number {
    const { host, threadsAsked } = this;
    const worthStarting = threadsDeserved(host, threadsAsked, (stored * UNPACKING_COST) / 2);
    const most =
      threadsAsked > 0 ? threadsAsked : Math.max(worthStarting, host.queue.threadsUsed());
    const wanted = Math.min(this.threadsFor(stored), most);
    return Math.min(wanted, host.queue.share(wanted));
  }

  /** How many threads may unpack what is not yet needed. It is one where that could take memory that the rest needs. */
  threadsAhead(work: number): number {
    const threads = this.threadsFor(work);
    if (threads === 1) return 1;
    if (this.memoryLimit === 0) this.memoryLimit = this.host.storage.memoryLimit();
    return this.memoryLimit >= threads * AMPLE_MEMORY ? threads : 1;
  }

  pending(): number {
    return this.tickets.size();
  }

  /** What `jobsDone` will be once all the jobs so far are done. */
  jobsAdded(): number {
    return this.tickets.added;
  }

  isIdle(): boolean {
    return this.tickets.size() === 0;
  }

  /** For work that is done outside the queue. Later work may deserve threads for it. */
  addWork(work: number): void {
    this.workAdded += work;
  }

  /** Whether a job can be submitted without waiting. */
  hasRoom(): boolean {
    return this.tickets.size() < MAX_JOBS && this.granted === undefined;
  }

  isGranted(): boolean {
    return this.granted !== undefined;
  }

  /** If there is no room for the job, it works until there is. `work` is in bytes, as for `threadsFor`. */
  submit(job: Job, work: number, ticket: Ticket): void {
    while (!this.hasRoom()) this.work();
    this.add(job, ticket);
    this.workAdded += work;
    this.unsharedWork += work;
    if (this.unsharedWork < WORK_TO_SHARE) return;
    this.share();
    this.longSteps++;
  }

  /**
   * For the job that was submitted last, if another job may follow from its tally. Its ticket then gets that as soon as it
   * is done, so that no thread idles behind an earlier job that takes long.
   */
  hurry(): void {
    if (this.hurried.length < MOST_HURRIED) this.hurried.push(this.tickets.added - 1);
  }

  /**
   * Grants the queue to one job, which then has this thread and all the memory. It starts once the earlier jobs are
   * done, and later ones wait for it. That is for a job that has been short of memory, or could not be run again.
   */
  submitAlone(job: Job, ticket: Ticket): void {
    while (this.isGranted()) this.work();
    job.ask(Flag.ALONE);
    this.share();
    if (this.isIdle()) this.add(job, ticket);
    else this.waiting = job;
    this.granted = ticket;
  }

  /** Lets other threads at the jobs in the queue, if the run deserves any. */
  share(): void {
    this.unsharedWork = 0;
    if (!this.isShareDue || !this.choosesThreads || this.pending() < 2) return;
    this.isShareDue = false;
    this.host.queue.share(Math.min(this.pending(), this.threadsFor(0)));
    this.pacer.catchUp();
  }

  /** The same, for a caller that has chosen how many threads there should be, and has other work for this one. */
  shareAmong(threads: number): void {
    if (this.isGranted() && this.waiting === undefined) return;
    this.choosesThreads = false;
    this.host.queue.share(Math.min(threads, this.pending() + 1));
  }

  /**
   * Call it while no job can be added. Sharing a gzip file takes twice the processor time, so it pays only once half
   * of the threads would be idle. It also means reading the file again, which slow storage must be spared.
   */
  offerHelp(): void {
    if (!this.unpacks || this.isGranted() || this.pacer.isHeldUp()) return;
    const threads = this.threadsFor(Number.MAX_SAFE_INTEGER);
    const { queue } = this.host;
    if (threads > 1 && 2 * queue.unfinished() <= threads)
      queue.offerHelp(100 - 100 / sharedGzipSpeed(threads));
  }

  /** Works or waits for a moment. Whoever calls it must be waiting for a job. */
  work(): void {
    if (this.isIdle()) throw new Error("nothing is under way that could end the wait");
    const { queue } = this.host;
    const isDone = queue.work();
    this.pacer.catchUp();
    this.longSteps++;
    if (this.hurried.length > 0) this.takeHurried();
    if (!isDone) return;
    this.takeOldest();
    // After each call, every task that works ahead looks for news. So the news comes in batches.
    for (let taken = 1; taken < MOST_TAKEN && !this.isIdle() && queue.isDone(0); taken++)
      this.takeOldest();
  }

  /** Finishes every job, so that none has a file open or a buffer on loan. */
  finishJobs(): void {
    while (!this.isIdle()) this.work();
  }

  /** A buffer for a slice to fill: the spare one, or else a new one of this size. */
  takeOutput(size: number): Buffer {
    const spare = this.spareOutput;
    this.spareOutput = NO_BYTES;
    return spare.length >= INPUT_SIZE ? spare : this.host.unzeroed(size);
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

  private add(job: Job, ticket: Ticket): void {
    if (!this.pacer.hasStarted || (job.get(JobField.FLAGS) & Flag.ONLY_CARRIED) !== 0)
      job.set(JobField.SIZE_CLASS, UNTIMED);
    this.host.queue.add(job);
    this.tickets.add(ticket);
    this.isShareDue = true;
    this.choosesThreads = true;
  }

  private takeHurried(): void {
    const { tickets } = this;
    const { queue } = this.host;
    const left: number[] = [];
    for (const number of this.hurried) {
      const place = number - tickets.taken;
      if (place < 0) continue;
      if (queue.isDone(place)) {
        const ticket = tickets.at(number);
        ticket.tally = queue.peek(place);
        this.news++;
      } else {
        left.push(number);
      }
    }
    this.hurried = left;
  }

  private takeOldest(): void {
    const { tickets, granted, waiting } = this;
    const tally = this.host.queue.take();
    if ((tally.signs & Sign.BY_SIZE) === 0 && tally.next !== Next.PAUSED)
      this.bytesCounted += tally.stored;
    const ticket = tickets.at(tickets.taken);
    if (ticket.tally === undefined) ticket.tally = tally;
    tickets.dropOldest();
    this.jobsDone++;
    this.news++;
    // Files of unknown size can turn out to deserve more threads.
    this.isShareDue = true;
    if (granted === undefined || !this.isIdle()) return;
    if (waiting === undefined) this.granted = undefined;
    else this.add(waiting, granted);
    this.waiting = undefined;
  }
}
