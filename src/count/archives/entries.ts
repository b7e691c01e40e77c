// Counts the entries of one open archive, through a scheduler of their own.

import type { ByteReader } from "../../inputs/archive/byte-reader.ts";
import type { Chooser } from "../../inputs/archive/chooser.ts";
import type { Entry } from "../../inputs/archive/entry.ts";
import type { ArchiveReader, Reading } from "../../inputs/archive/reader.ts";
import type { Binaries } from "../../inputs/binaries.ts";
import type { Input } from "../../inputs/input.ts";
import { NO_BYTES } from "../../kernel/job-fields.ts";
import { MAX_JOBS, MOST_CARRIED } from "../../kernel/protocol/limits.ts";
import * as Method from "../../kernel/protocol/method.ts";
import * as Status from "../../kernel/protocol/status.ts";
import * as Task from "../../kernel/protocol/task.ts";
import type { Tally } from "../../kernel/tally.ts";
import type { Engine } from "../engine.ts";
import { type Counting, OpenInput } from "../open-input.ts";
import { type Receiver, Scheduler } from "../scheduler.ts";
import { ALL, FedInput, unpacking } from "./fed-input.ts";

/** A small entry takes so little that a return to the run's loop would show. That is put off until there has been a read. */
const MOST_STEPS = 32;

function checked(entry: Entry, content: Tally): number {
  if (content.status !== Status.OK) return content.status;
  if (content.bytes !== entry.size) return Status.WRONG_LENGTH;
  return content.crc === entry.crc ? Status.OK : Status.BAD_CHECKSUM;
}

/** Holds a tally to what the archive says of its entry. */
function verified(entry: Entry, tally: Tally): Tally {
  if (tally.status === Status.SKIPPED_BINARY || tally.status === Status.REFUSED) return tally;
  if (entry.fault !== Status.OK)
    return { ...tally, status: entry.fault, detail: entry.faultDetail };
  if (entry.isLayered) return tally;
  // The zip's own compression is nothing for a note to speak of.
  if (entry.method !== Method.NONE)
    return { ...tally, status: checked(entry, tally), unpackedFormat: 0 };
  const hasShrunk =
    tally.status === Status.OK && tally.unpackedFormat === 0 && tally.bytes !== entry.size;
  return hasShrunk ? { ...tally, status: Status.ENTRY_CUT_OFF } : tally;
}

/** For a zip's entry that is itself compressed. The unpacker takes off the zip's layer, and the job the other. */
function layered(engine: Engine, entry: Entry, task: number): Counting {
  const content = unpacking(engine, entry);
  const fed = new FedInput(engine, content, ALL, task & ~Task.FIND_LAYER, false);
  entry.isLayered = true;
  return (): Tally | undefined => {
    const tally = fed.advance();
    if (tally === undefined || !content.hasEnded || entry.fault !== Status.OK) return tally;
    entry.fault =
      content.status === Status.OK ? checked(entry, engine.host.unpacker.tally()) : content.status;
    entry.faultDetail = content.detail;
    return tally;
  };
}

function streamed(engine: Engine, bytes: ByteReader, entry: Entry, task: number): Counting {
  const fed = new FedInput(engine, bytes, entry.end - entry.start, task, false);
  return (): Tally | undefined => {
    const tally = fed.advance();
    if (tally !== undefined && fed.left > 0 && bytes.hasEnded && bytes.available() === 0)
      bytes.blame(entry);
    return tally;
  };
}

function countAlone(
  engine: Engine,
  bytes: ByteReader,
  entry: Entry,
  task: number,
  head: Tally | undefined,
): Counting {
  if (!entry.isWithinReach()) return streamed(engine, bytes, entry, task);
  const input = new OpenInput(engine, entry, task, false, head);
  let again: Counting | undefined;
  return (): Tally | undefined => {
    const counting = again;
    if (counting !== undefined) return counting();
    const tally = input.advance();
    if (tally === undefined || tally.status !== Status.LAYERED) return tally;
    again = layered(engine, entry, task);
    return undefined;
  };
}

export class Entries {
  private readonly engine: Engine;
  private readonly reader: ArchiveReader;
  private readonly reading: Reading;
  private readonly chooser: Chooser;
  private readonly scheduler: Scheduler;
  /** A ring: how much the reader had read before each undelivered entry. It must keep all that it has read since. */
  private readonly marks: number[] = [];
  private isAfterLarge = false;

  constructor(
    engine: Engine,
    binaries: Binaries,
    outer: Receiver,
    reader: ArchiveReader,
    reading: Reading,
    chooser: Chooser,
  ) {
    const counted = (input: Input, tally: Tally): void => {
      const entry = input.entry as Entry;
      const result = verified(entry, tally);
      reading.isFaultTold = entry.fault !== Status.OK && result.status === entry.fault;
      entry.carried = NO_BYTES;
      outer.counted(input, result);
    };
    const start = (input: Input, _fd: number, task: number, head: Tally | undefined): Counting =>
      countAlone(engine, reader.bytes, input.entry as Entry, task, head);
    this.engine = engine;
    this.reader = reader;
    this.reading = reading;
    this.chooser = chooser;
    this.scheduler = new Scheduler(engine, binaries, { ...outer, counted }, start);
  }

  count(): number {
    return this.scheduler.added;
  }

  /** Goes on for a moment, and returns whether every entry has been delivered. */
  advance(): boolean {
    const { scheduler, reading } = this;
    const { bytes } = this.reader;
    const filled = bytes.filled;
    for (let step = 0; step < MOST_STEPS && bytes.filled === filled; step++) {
      if (!reading.isDone && this.hasRoom()) this.addNext();
      else if (scheduler.isIdle() || !scheduler.advance(reading.isDone || this.isAfterLarge)) break;
    }
    return reading.isDone && scheduler.isIdle();
  }

  private hasRoom(): boolean {
    const { scheduler } = this;
    if (scheduler.isIdle()) return true;
    // The next header lies past the large entry, and slow storage must be read in order.
    if (!scheduler.hasRoom() || (this.isAfterLarge && this.engine.pacer.wantsOrder())) return false;
    return (
      this.reader.bytes.filled - (this.marks[scheduler.delivered % MAX_JOBS] ?? 0) < MOST_CARRIED
    );
  }

  private addNext(): void {
    const { reader, scheduler } = this;
    const entry = reader.next();
    if (entry === undefined) return;
    const input = this.chooser.inputFor(entry, this.reading);
    if (input === undefined || (entry.refusal === "" && !reader.open(entry))) return;
    input.info = { kind: "file", size: entry.end - entry.start };
    this.isAfterLarge = !entry.isAllCarried;
    this.marks[scheduler.added % MAX_JOBS] = reader.bytes.filled - reader.bytes.available();
    scheduler.add(input, false);
  }
}
