// Counts an input that can be read only as a stream, by feeding it to a job.

import { LimitedSource } from "../../inputs/archive/byte-reader.ts";
import { ALL } from "../../inputs/archive/byte-source.ts";
import type { Input } from "../../inputs/input.ts";
import type { Tally } from "../../jobs/tally.ts";
import * as Flag from "../../kernel/protocol/flag.ts";
import * as Format from "../../kernel/protocol/format.ts";
import * as JobField from "../../kernel/protocol/job-field.ts";
import { SEARCHED_FOR_NUL, TAR_BLOCK } from "../../kernel/protocol/limits.ts";
import * as Mode from "../../kernel/protocol/mode.ts";
import * as Next from "../../kernel/protocol/next.ts";
import * as Status from "../../kernel/protocol/status.ts";
import { isPacking } from "../../text/formats.ts";
import type { Engine } from "../engine.ts";
import type { SlicedJob } from "../sources/sliced-job.ts";
import { fedJob } from "../sources/unpacker.ts";
import { CountedTask } from "../tasks/simple.ts";
import { type Context, Task } from "../tasks/task.ts";
import type { InputBytes } from "./input-bytes.ts";

export class FedTask extends Task {
  private readonly bytes: InputBytes;
  private readonly skipsBinary: boolean;
  private readonly job: SlicedJob;
  /** Its job unpacks nothing, and so takes little time or memory. */
  private readonly isLight: boolean;

  constructor(engine: Engine, input: Input, bytes: InputBytes, flags: number) {
    super(input);
    const { content, unpacker } = bytes;
    const format = unpacker === undefined ? content.format(TAR_BLOCK) : Format.PLAIN;
    const job = fedJob(
      engine,
      new LimitedSource(content, ALL),
      flags & Flag.SKIP_BINARY,
      format === Format.GZIP,
    );
    if (unpacker !== undefined) job.job.set(JobField.MODE, engine.mode & ~Mode.UNPACK);
    this.bytes = bytes;
    this.skipsBinary = (flags & Flag.SKIP_BINARY) !== 0;
    this.job = job;
    this.isLight = !isPacking(format);
    this.holdsBack = job.threads === 1 && unpacker?.runsAhead() !== true;
  }

  advance(context: Context, isFirst: boolean): boolean {
    const { job, bytes, input } = this;
    const counted = job.tally;
    if (counted === undefined) return this.advanceJob(isFirst);
    const tally = this.tally ?? this.joined(counted);
    this.tally = tally;
    const isPassedOver = tally.next === Next.SKIP || tally.status === Status.REFUSED;
    if (!isPassedOver && !bytes.isDrained()) return bytes.drain(isFirst);
    this.discard(context);
    return this.become(new CountedTask(input, tally));
  }

  discard(_context: Context): void {
    this.job.close();
    this.bytes.close();
  }

  /** Before its turn, this thread runs a slice itself only if that is light. */
  private advanceJob(isFirst: boolean): boolean {
    const { job } = this;
    if (job.advance(isFirst, false)) return true;
    const mayRunHere = (isFirst || this.isLight) && !job.isQueued();
    return mayRunHere && this.bytes.content.has(1, isFirst) && job.advance(isFirst, true);
  }

  /** An unpacker has done what the job would have done under -z, so the two make one tally. A pipe can fail too. */
  private joined(counted: Tally): Tally {
    const { unpacker } = this.bytes;
    const unpacked = unpacker?.tally ?? unpacker?.head.latest;
    if (unpacked !== undefined) {
      counted.unpackedFormat = unpacked.unpackedFormat;
      counted.signs |= unpacked.signs;
      counted.stored = unpacked.stored;
    }
    const failed = this.bytes.failedReader();
    const isKnownBinary =
      counted.next === Next.SKIP && (counted.bytes >= SEARCHED_FOR_NUL || unpacked === undefined);
    if (failed.status === Status.OK || isKnownBinary) return counted;
    const isSkipped = failed.status === Status.REFUSED && this.skipsBinary;
    if (failed.status === Status.REFUSED) {
      counted.looksLike = failed.detail;
      counted.unpackedFormat = 0;
    }
    counted.next = isSkipped ? Next.SKIP : Next.NOTHING;
    counted.status = isSkipped ? Status.OK : failed.status;
    counted.detail = failed.detail;
    return counted;
  }
}
