// Counts bytes that only the program can give: an entry of a stream, or what the unpacker makes of something.

import { ByteReader } from "../../inputs/archive/byte-reader.ts";
import { NO_FILE, Section } from "../../inputs/section.ts";
import { NO_BYTES } from "../../jobs/job.ts";
import type { Tally } from "../../jobs/tally.ts";
import * as Encoding from "../../kernel/protocol/encoding.ts";
import * as Flag from "../../kernel/protocol/flag.ts";
import * as JobField from "../../kernel/protocol/job-field.ts";
import { INPUT_SIZE } from "../../kernel/protocol/limits.ts";
import * as Mode from "../../kernel/protocol/mode.ts";
import { TO_END } from "../../kernel/protocol/position.ts";
import * as Role from "../../kernel/protocol/role.ts";
import * as Status from "../../kernel/protocol/status.ts";
import { UNTIMED } from "../../kernel/protocol/storage.ts";
import { type Engine, Ticket } from "../engine.ts";
import type { Counting } from "../open-input.ts";

export const ALL = Number.MAX_SAFE_INTEGER;

/** Starts the unpacker on a section, and returns a reader of its content. */
export function unpacking(engine: Engine, section: Section): ByteReader {
  const job = engine.jobFor(section, Role.UNPACK, Flag.ALONE, section.start, TO_END);
  job.set(JobField.MODE, Mode.UNPACK | Encoding.BYTES);
  job.set(JobField.SIZE_CLASS, UNTIMED);
  const reader = new ByteReader(engine.host, NO_FILE, 0, 0);
  reader.lent = job.carried;
  if (engine.host.unpacker.start(job)) return reader;
  reader.hasEnded = true;
  reader.status = Status.NO_MEMORY;
  return reader;
}

export class FedInput {
  /** How many of the bytes that were asked for have not been read. */
  left: number;

  private readonly engine: Engine;
  private readonly reader: ByteReader;
  private readonly ticket = new Ticket();
  /** The host only borrows these, so they are kept here. */
  private lastFed: Buffer = NO_BYTES;

  /** It counts the next `length` bytes, on the main thread. The queue must be empty. */
  constructor(
    engine: Engine,
    reader: ByteReader,
    length: number,
    flags: number,
    isUnpacked: boolean,
  ) {
    const fed = (flags | Flag.ONLY_CARRIED) & ~Flag.FIND_LAYER;
    const job = engine.jobFor(new Section(NO_FILE), Role.WHOLE, fed, 0, TO_END);
    if (isUnpacked) job.set(JobField.MODE, engine.mode & ~Mode.UNPACK);
    this.engine = engine;
    this.reader = reader;
    this.left = length;
    job.carried = this.takeMore();
    engine.submitAlone(job, this.ticket);
  }

  /** A step reads once at most, so the job finds no bytes only at their end. */
  advance(): Tally | undefined {
    const { queue } = this.engine.host;
    this.engine.work();
    const { tally } = this.ticket;
    if (tally === undefined && queue.isHungry()) queue.feed(this.takeMore());
    return tally;
  }

  private takeMore(): Buffer {
    this.lastFed = this.left === 0 ? NO_BYTES : this.reader.take(Math.min(this.left, INPUT_SIZE));
    this.left -= this.lastFed.length;
    return this.lastFed;
  }
}

/** Counts all that the unpacker gives. That has done what the job would have under -z, so their tallies are joined. */
export function countUnpacked(engine: Engine, content: ByteReader, flags: number): Counting {
  const fed = new FedInput(engine, content, ALL, flags, true);
  return (): Tally | undefined => {
    const counted = fed.advance();
    if (counted === undefined) return undefined;
    const { unpackedFormat, signs, stored } = engine.host.unpacker.tally();
    const { status, detail } = content;
    return {
      ...(counted as Tally),
      unpackedFormat,
      signs: counted.signs | signs,
      stored,
      status,
      detail,
    };
  };
}
