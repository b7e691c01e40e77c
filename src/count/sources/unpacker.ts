// A byte source of what compressed bytes unpack to. It is one sliced job; or, where the bytes can be split as -z would
// split them, a head and then ranges, which hand over their content in order.

import { ByteSource } from "../../inputs/archive/byte-source.ts";
import type { Entry } from "../../inputs/archive/entry.ts";
import { NO_FILE, Section } from "../../inputs/section.ts";
import { NO_BYTES } from "../../jobs/job.ts";
import { hasRest, type Tally } from "../../jobs/tally.ts";
import * as Flag from "../../kernel/protocol/flag.ts";
import * as JobField from "../../kernel/protocol/job-field.ts";
import { GZIP_WINDOW, LEAST_SHARED_GZIP } from "../../kernel/protocol/limits.ts";
import * as Method from "../../kernel/protocol/method.ts";
import { TO_END } from "../../kernel/protocol/position.ts";
import * as Role from "../../kernel/protocol/role.ts";
import * as Status from "../../kernel/protocol/status.ts";
import type { Engine } from "../engine.ts";
import type { Ranges } from "../ranges/ranges.ts";
import { rangesAfter } from "../ranges/split.ts";
import { Content } from "./content.ts";
import { SlicedJob } from "./sliced-job.ts";

export class Unpacker extends ByteSource {
  /** That of the whole input, once all of its content is here to be taken. */
  tally: Tally | undefined = undefined;
  /** The zip's entry whose size and CRC the content is held to, if it is one's. */
  stated: Entry | undefined = undefined;
  readonly head: SlicedJob;

  private readonly engine: Engine;
  private readonly section: Section;
  private readonly size: number;
  private readonly content = new Content();
  private rest: Ranges | undefined = undefined;
  private isAmongStreams: boolean;
  /** The engine's `news` when it last looked for news, unless something else has changed since. */
  private newsSeen = -1;

  /** `size` is the offset of the section's end. */
  constructor(engine: Engine, section: Section, size: number, head: SlicedJob) {
    super();
    this.engine = engine;
    this.section = section;
    this.size = size;
    this.head = head;
    this.mayStall = head.source?.mayStall === true;
    this.isAmongStreams = head.threads > 1 && head.wholeRoom === 0;
    if (this.isAmongStreams) engine.streams++;
  }

  /** Whether other threads get on with it, while this one does something else. */
  runsAhead(): boolean {
    return this.head.threads > 1;
  }

  has(wanted: number, isFirst: boolean): boolean {
    const { content, engine } = this;
    if (content.pieces.size < wanted || this.newsSeen !== engine.news)
      this.advance(wanted, isFirst, false);
    if (content.pieces.size >= wanted || this.tally !== undefined) return true;
    return isFirst && !(this.rest?.isQueued() ?? this.head.isQueued());
  }

  take(most: number): Buffer {
    const { content, stated } = this;
    const { pieces } = content;
    while (pieces.size === 0 && this.tally === undefined) {
      if (!this.advance(1, content.isFirst, true)) this.engine.work();
    }
    const { tally } = this;
    const left = stated === undefined ? most : stated.size - pieces.taken;
    this.newsSeen = -1;
    if (pieces.size > 0 && left > 0) return pieces.take(Math.min(most, left));
    if (pieces.size > 0 || tally === undefined) {
      // An entry may not unpack to more than it states, since only that has been allowed for.
      this.status = Status.WRONG_LENGTH;
    } else {
      this.status = stated === undefined ? tally.status : stated.statusOf(tally);
      this.detail = tally.detail;
    }
    return NO_BYTES;
  }

  close(): void {
    const { engine } = this;
    this.head.close();
    this.rest?.close();
    if (this.isAmongStreams) engine.streams--;
    this.isAmongStreams = false;
  }

  /** Goes on as far as it can without waiting. Returns whether that was any way at all. */
  private advance(wanted: number, isFirst: boolean, isNeeded: boolean): boolean {
    const { content } = this;
    content.wanted = Math.max(wanted, 1);
    content.isFirst = isFirst;
    content.isNeeded = isNeeded;
    this.newsSeen = this.engine.news;
    let hasMoved = false;
    while (this.tally === undefined && this.step()) hasMoved = true;
    return hasMoved;
  }

  private step(): boolean {
    const { engine, content, head, rest, section } = this;
    if (rest !== undefined) {
      if (!rest.advance()) return false;
      this.tally = rest.tally;
    } else {
      if (content.takeFrom(head, 0) || head.advance(content.isFirst, content.isWaitingFor(head)))
        return true;
      const { tally } = head;
      if (tally === undefined || head.content.size > 0) return false;
      const input = { engine, section, origin: section.start, size: this.size, content };
      if (hasRest(tally)) this.rest = rangesAfter(input, tally, head.job.window);
      else this.tally = tally;
    }
    if (this.tally !== undefined) this.close();
    return true;
  }
}

/**
 * For a section that ends at the offset `size`, and starts as compressed data. `wholeRoom` is as for a sliced job, and
 * is zero if the content may be large.
 */
export function unpackerOfSection(
  engine: Engine,
  section: Section,
  size: number,
  wholeRoom: number,
): Unpacker {
  const stored = size - section.start;
  const threads =
    wholeRoom > 0 || engine.host.kernels.canBeQueued ? engine.threadsAhead(stored) : 1;
  const maySplit =
    threads > 1 && wholeRoom === 0 && !section.isAllCarried && stored >= engine.splitSize();
  // Plain bytes are not split here, and a zip may be wrong about a method that has a signature.
  const mayBePlain = section.method === Method.STORED || section.method === Method.SIGNED;
  const role = maySplit && !mayBePlain ? Role.HEAD : Role.WHOLE;
  const job = engine.jobFor(section, role, Flag.PASS_ON, section.start, TO_END);
  if (role === Role.HEAD && stored >= LEAST_SHARED_GZIP) {
    job.window = Buffer.alloc(GZIP_WINDOW);
    job.ask(Flag.BY_BLOCKS);
  }
  job.set(JobField.SIZE_CLASS, engine.sizeClassOf({ kind: "file", size: stored }, role));
  const head = new SlicedJob(engine, job);
  head.threads = threads;
  head.work = stored;
  head.wholeRoom = threads > 1 ? wholeRoom : 0;
  return new Unpacker(engine, section, size, head);
}

/**
 * A job that is fed cannot start again. So other threads get its slices only if it is gzip, which needs no memory that
 * they could be refused.
 */
export function fedJob(
  engine: Engine,
  source: ByteSource,
  flags: number,
  isGzip: boolean,
): SlicedJob {
  const job = engine.jobFor(new Section(NO_FILE), Role.WHOLE, flags | Flag.ONLY_CARRIED, 0, TO_END);
  const sliced = new SlicedJob(engine, job);
  sliced.source = source;
  if (isGzip && !source.mayStall && engine.host.kernels.canBeQueued)
    sliced.threads = engine.threadsAhead(0);
  return sliced;
}

export function unpackerOfStream(engine: Engine, source: ByteSource, isGzip: boolean): Unpacker {
  return new Unpacker(
    engine,
    new Section(NO_FILE),
    0,
    fedJob(engine, source, Flag.PASS_ON, isGzip),
  );
}
