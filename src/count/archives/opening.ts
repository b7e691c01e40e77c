// Finds out what an input holds that is named as an archive, looks like one, or is a stream. It takes off one layer of
// compression, and hands the bytes to the task that reads a tar or a zip, or to the one that counts a stream.

import { MOST_DEPTH, TOO_DEEP } from "../../inputs/archive/allowance.ts";
import { ByteReader } from "../../inputs/archive/byte-reader.ts";
import {
  hasArchiveEnding,
  hasPlainTarEnding,
  hasTarEnding,
  isDocument,
} from "../../inputs/archive/endings.ts";
import { depthOf } from "../../inputs/archive/entry.ts";
import { type ArchiveReader, ArchiveState, isAllZeros } from "../../inputs/archive/reader.ts";
import { TarReader } from "../../inputs/archive/tar.ts";
import { ZipReader } from "../../inputs/archive/zip.ts";
import { findDirectory, NO_DIRECTORY } from "../../inputs/archive/zip-end.ts";
import { type Input, missOf } from "../../inputs/input.ts";
import { NO_FILE } from "../../inputs/section.ts";
import { NO_BYTES } from "../../jobs/job.ts";
import * as Format from "../../kernel/protocol/format.ts";
import { LONGEST_START, TAR_BLOCK } from "../../kernel/protocol/limits.ts";
import * as Routine from "../../kernel/protocol/routine.ts";
import * as Sign from "../../kernel/protocol/sign.ts";
import * as Status from "../../kernel/protocol/status.ts";
import { FETCH_LFS, formatOf, isPacking } from "../../text/formats.ts";
import type { SlicedJob } from "../sources/sliced-job.ts";
import { HEAVY } from "../tasks/lookahead.ts";
import { UncountedTask } from "../tasks/simple.ts";
import { type Context, Task } from "../tasks/task.ts";
import { ArchiveTask } from "./archive.ts";
import { Copy } from "./copy.ts";
import { FedTask } from "./fed.ts";
import { InputBytes, weightOf } from "./input-bytes.ts";

function whyNoArchive(content: ByteReader): string {
  if (content.format(LONGEST_START) === Format.LFS_POINTER) return `Is ${FETCH_LFS}`;
  return "Holds no zip or tar, though it is named as one";
}

function whyNoTar(unpacked: ByteReader): string {
  if (!isPacking(unpacked.format(TAR_BLOCK))) return whyNoArchive(unpacked);
  return "Was compressed twice; unpack it once, and count that";
}

/** An empty tar is all zeros, but so is a download that never started. So that goes by its name. */
function isTar(content: ByteReader, mayBeEmpty: boolean): boolean {
  if (content.format(TAR_BLOCK) === Format.TAR) return true;
  return mayBeEmpty && content.available() >= TAR_BLOCK && isAllZeros(content.peek(TAR_BLOCK));
}

export class OpeningTask extends Task {
  /** NO_FILE if it is an entry, or is still to be opened. */
  private readonly fd: number;
  /** For its job, if it is no archive. */
  private readonly flags: number;
  private readonly state = new ArchiveState();
  private bytes: InputBytes | undefined = undefined;
  private copy: Copy | undefined = undefined;

  constructor(input: Input, fd: number, flags: number) {
    super(input);
    const { entry } = input;
    this.fd = fd;
    this.flags = flags;
    this.holdsBack = true;
    // An entry of a stream keeps its archive waiting, and that has reserved enough for both.
    this.weight = entry?.stream === undefined ? weightOf(Math.max(input.info.size, 0)) : 0;
  }

  advance(context: Context, isFirst: boolean): boolean {
    const { bytes, copy } = this;
    if (bytes === undefined) return this.open(context, isFirst);
    if (copy !== undefined && copy.problem !== "") return this.fail(context, bytes, copy.problem);
    if (copy !== undefined)
      return bytes.stored.isStream()
        ? copy.advance(context, isFirst)
        : this.enterZip(context, bytes);
    if (!bytes.content.isReady(isFirst)) return this.awaitContent(bytes.unpacker?.head);
    return bytes.unpacker === undefined
      ? this.lookAtStored(context, bytes)
      : this.lookAtUnpacked(context, bytes);
  }

  discard(_context: Context): void {
    if (this.bytes === undefined) this.input.entry?.dropBytes();
    else this.bytes.close();
  }

  private open(context: Context, isFirst: boolean): boolean {
    const { input } = this;
    const { engine } = context;
    const { entry } = input;
    // Slow storage must be read in order.
    const readsFile = entry === undefined || (!entry.isAllCarried && entry.stream === undefined);
    if (!isFirst && readsFile && engine.pacer.isHeldUp()) return false;
    const fd = entry === undefined && this.fd === NO_FILE ? context.openBesideJobs(input) : this.fd;
    if (entry === undefined && fd < 0) return this.become(context.taskInTurn(input));
    const bytes = new InputBytes(engine, input, fd);
    this.bytes = bytes;
    if (entry === undefined && !bytes.stored.isStream()) this.weight = weightOf(bytes.size());
    engine.longSteps++;
    return true;
  }

  /** A small archive whose content has turned out to be large needs the room of a large one. */
  private awaitContent(job: SlicedJob | undefined): boolean {
    if (job === undefined) return false;
    this.sleepsUntil = job.doneAfter();
    if (!job.hasOverflowed) return false;
    job.hasOverflowed = false;
    this.weight = HEAVY;
    return true;
  }

  private lookAtStored(context: Context, bytes: InputBytes): boolean {
    const { name, entry } = this.input;
    bytes.readStart();
    const { stored } = bytes;
    if (entry !== undefined && !context.settings.options.nested) return this.count(context, bytes);
    if (isTar(stored, hasPlainTarEnding(name))) return this.enterTar(context, bytes);
    const format = stored.format(TAR_BLOCK);
    if (format === Format.ZIP) {
      // Any other zip has been found by a job, or by its name, and so is known to be no document.
      const isText = stored.isStream() && this.isDocument(context, stored);
      return isText ? this.count(context, bytes) : this.enterZip(context, bytes);
    }
    const isRefusedByItsJob = formatOf(format).kind === "compressed" && !this.mustBeArchive(bytes);
    if (!isPacking(format) || isRefusedByItsJob) return this.lookForOther(context, bytes);
    bytes.unpack(format === Format.GZIP);
    // A file that was opened in its turn may have had the last descriptor.
    this.holdsBack = this.fd !== NO_FILE || bytes.unpacker?.runsAhead() !== true;
    return true;
  }

  private isDocument({ engine }: Context, zip: ByteReader): boolean {
    const looksSo = engine.host.queue.runRoutine(
      Routine.TELL_DOCUMENT,
      zip.peek(TAR_BLOCK),
      NO_BYTES,
    );
    return isDocument(this.input.name, looksSo === 0 ? 0 : Sign.DOCUMENT);
  }

  private lookAtUnpacked(context: Context, bytes: InputBytes): boolean {
    return isTar(bytes.content, hasTarEnding(this.input.name))
      ? this.enterTar(context, bytes)
      : this.lookForOther(context, bytes);
  }

  /** Only a stream comes here with nothing to suggest that. */
  private mustBeArchive(bytes: InputBytes): boolean {
    return !bytes.stored.isStream() || hasArchiveEnding(this.input.name);
  }

  /** For bytes that start as no archive does. A zip may still follow, as in one that extracts itself. */
  private lookForOther(context: Context, bytes: InputBytes): boolean {
    if (!this.mustBeArchive(bytes)) return this.count(context, bytes);
    // A tar's last entry could be a zip, which would pass for one with bytes before it.
    if (hasTarEnding(this.input.name)) return this.fail(context, bytes, whyNoTar(bytes.content));
    if (bytes.unpacker !== undefined) return this.fail(context, bytes, whyNoArchive(bytes.content));
    return this.enterZip(context, bytes);
  }

  private count(context: Context, bytes: InputBytes): boolean {
    const { input } = this;
    if (input.miss === undefined)
      return this.become(new FedTask(context.engine, input, bytes, this.flags));
    bytes.close();
    return this.become(new UncountedTask(input, 0));
  }

  private enterTar(context: Context, bytes: InputBytes): boolean {
    if (depthOf(this.input.entry) >= MOST_DEPTH) return this.fail(context, bytes, TOO_DEEP);
    return this.enter(context, bytes, new TarReader(bytes.content, this.state));
  }

  private enterZip(context: Context, bytes: InputBytes): boolean {
    const { state } = this;
    const { stored } = bytes;
    if (depthOf(this.input.entry) >= MOST_DEPTH) return this.fail(context, bytes, TOO_DEEP);
    if (stored.isStream()) {
      this.copy = new Copy(bytes);
      return true;
    }
    if (bytes.hasFailed()) return this.fail(context, bytes, NO_DIRECTORY);
    const { section, size } = stored;
    const startsAsZip = stored.format(TAR_BLOCK) === Format.ZIP;
    const listing = new ByteReader(context.engine.host, section, size);
    const directory = findDirectory(
      listing,
      section.start,
      startsAsZip ? stored.chunk.readUInt32LE(stored.at) : 0,
    );
    if (directory.problem === "")
      return this.enter(context, bytes, new ZipReader(listing, stored, directory, state));
    if (listing.status !== Status.OK) bytes.content = listing;
    const isNone = directory.problem === NO_DIRECTORY && !startsAsZip;
    return this.fail(context, bytes, isNone ? whyNoArchive(stored) : directory.problem);
  }

  private fail(context: Context, bytes: InputBytes, problem: string): boolean {
    this.state.fail(problem);
    return this.enter(context, bytes, undefined);
  }

  private enter(context: Context, bytes: InputBytes, reader: ArchiveReader | undefined): boolean {
    const { input } = this;
    const { log } = context.source;
    if (input.miss !== undefined) log.recordUnexpectedArchive(input);
    input.miss = undefined;
    if (log.isEnteredAlready(input)) {
      bytes.close();
      return this.become(new UncountedTask({ ...input, miss: missOf("", "", "") }, 0));
    }
    const archive = new ArchiveTask(context, input, bytes, reader, this.state);
    archive.keepsOthersOut = this.fd !== NO_FILE;
    return this.become(archive);
  }
}
