// Takes a zip's own layer off an entry that has another inside. What is left is an entry like a tar's, and is planned anew.

import { CHUNK_SIZE } from "../../inputs/archive/byte-reader.ts";
import type { Entry } from "../../inputs/archive/entry.ts";
import type { Input } from "../../inputs/input.ts";
import { NO_BYTES } from "../../jobs/job.ts";
import * as Encoding from "../../kernel/protocol/encoding.ts";
import * as Flag from "../../kernel/protocol/flag.ts";
import * as Format from "../../kernel/protocol/format.ts";
import * as JobField from "../../kernel/protocol/job-field.ts";
import { TAR_BLOCK } from "../../kernel/protocol/limits.ts";
import * as Method from "../../kernel/protocol/method.ts";
import { TO_END } from "../../kernel/protocol/position.ts";
import * as Role from "../../kernel/protocol/role.ts";
import * as Routine from "../../kernel/protocol/routine.ts";
import { type Unpacker, unpackerOfSection } from "../sources/unpacker.ts";
import { HEAVY } from "../tasks/lookahead.ts";
import { type Context, Task } from "../tasks/task.ts";
import { roomFor } from "./input-bytes.ts";

export class UnzipTask extends Task {
  private readonly entry: Entry;
  /** As for a sliced job. */
  private readonly wholeRoom: number;
  private hasStarted = false;
  private unpacker: Unpacker | undefined = undefined;

  constructor(input: Input, canQueueSlices: boolean) {
    super(input);
    const entry = input.entry as Entry;
    // Slices use the same few buffers again and again, which spares page faults.
    const isWhole = entry.size <= (canQueueSlices ? CHUNK_SIZE : HEAVY);
    this.entry = entry;
    this.wholeRoom = isWhole ? roomFor(entry.size) : 0;
    this.weight = entry.method === Method.STORED ? roomFor(0) : this.wholeRoom || HEAVY;
    this.holdsBack = true;
  }

  advance(context: Context, isFirst: boolean): boolean {
    const { entry, unpacker, tally } = this;
    if (!this.hasStarted) return this.start(context);
    if (unpacker === undefined) {
      if (tally === undefined) return false;
      entry.addFault(entry.statusOf(tally), tally.detail);
    } else if (unpacker.head.wholeRoom > 0 && !unpacker.has(entry.size + 1, isFirst)) {
      this.sleepsUntil = unpacker.head.doneAfter();
      return false;
    } else if (unpacker.head.wholeRoom > 0 && unpacker.tally !== undefined) {
      entry.becomeBytes(unpacker.take(entry.size));
      unpacker.take(1);
      entry.addFault(unpacker.status, unpacker.detail);
    } else {
      entry.stream = unpacker;
    }
    return this.planAnew(context);
  }

  discard(_context: Context): void {
    this.unpacker?.close();
  }

  private start(context: Context): boolean {
    const { entry } = this;
    const { engine } = context;
    this.hasStarted = true;
    this.holdsBack = false;
    const start = entry.carried.subarray(0, TAR_BLOCK);
    const isStored = entry.method === Method.STORED;
    const isZip =
      isStored && engine.host.queue.runRoutine(Routine.TELL_FORMAT, start, NO_BYTES) === Format.ZIP;
    // A stored zip is read in place, and its entries have CRCs of their own.
    if (isZip && context.settings.options.nested) return this.planAnew(context);
    // Slow storage must not be read twice, so there a stored entry passes through an unpacker too.
    if (!isStored || (!entry.isAllCarried && engine.pacer.isHeldUp())) {
      const section = entry.withCarried(entry.carried);
      section.method = entry.method;
      const unpacker = unpackerOfSection(engine, section, entry.end, this.wholeRoom);
      unpacker.stated = entry.stated();
      this.unpacker = unpacker;
      this.weight = this.wholeRoom || HEAVY;
      return true;
    }
    // The bytes stay where they are, and a job of their own takes their CRC.
    const job = engine.jobFor(entry, Role.WHOLE, Flag.UNSHOWN, entry.start, TO_END);
    job.set(JobField.MODE, Encoding.BYTES);
    job.set(JobField.SIZE_CLASS, engine.sizeClassOf(this.input.info, Role.WHOLE));
    engine.submit(job, 0, this);
    if (entry.isAllCarried) this.sleepsUntil = engine.jobsAdded();
    else engine.hurry();
    return true;
  }

  private planAnew(context: Context): boolean {
    const { entry, input } = this;
    if (this.unpacker === undefined) entry.size = entry.end - entry.start;
    entry.method = Method.NONE;
    input.info = { kind: "file", size: entry.size };
    return this.become(context.taskFor(input));
  }
}
