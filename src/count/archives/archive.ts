// -a: finds out whether an input that is counted on its own is an archive, and if so counts its entries in its place.

import { ByteReader } from "../../inputs/archive/byte-reader.ts";
import { Chooser } from "../../inputs/archive/chooser.ts";
import { hasArchiveEnding, hasDocumentEnding, hasTarEnding } from "../../inputs/archive/endings.ts";
import { type ArchiveReader, isAllZeros, Reading } from "../../inputs/archive/reader.ts";
import { tarReader } from "../../inputs/archive/tar.ts";
import { BLOCK, isSoundHeader } from "../../inputs/archive/tar-header.ts";
import { zipReader } from "../../inputs/archive/zip.ts";
import { findDirectory, NO_DIRECTORY, SPLIT } from "../../inputs/archive/zip-end.ts";
import type { Binaries } from "../../inputs/binaries.ts";
import { hasOwnOffset, type Input, isFound } from "../../inputs/input.ts";
import type { Source } from "../../inputs/source.ts";
import { Stretch } from "../../inputs/stretch.ts";
import { NO_BYTES } from "../../kernel/job-fields.ts";
import * as Format from "../../kernel/protocol/format.ts";
import { INPUT_SIZE } from "../../kernel/protocol/limits.ts";
import { STREAM } from "../../kernel/protocol/position.ts";
import * as Sign from "../../kernel/protocol/sign.ts";
import * as Status from "../../kernel/protocol/status.ts";
import * as Task from "../../kernel/protocol/task.ts";
import { emptyTally, type Tally } from "../../kernel/tally.ts";
import type { Settings } from "../../options/settings.ts";
import { FETCH_LFS } from "../../text/formats.ts";
import type { Engine } from "../engine.ts";
import { type Counting, OpenInput } from "../open-input.ts";
import type { Receiver } from "../scheduler.ts";
import type { ArchiveProgress } from "./archive-progress.ts";
import { Entries } from "./entries.ts";
import { ALL, FedInput, unpacking } from "./fed-input.ts";

const LFS_POINTER = "version https://git-lfs.github.com/spec/v1";

/** What every archive of a run needs. */
export interface ArchiveRun {
  engine: Engine;
  settings: Settings;
  source: Source;
  binaries: Binaries;
  receiver: Receiver;
  progress: ArchiveProgress;
}

function textAt(reader: ByteReader, length: number): string {
  return reader.peek(length).toString("latin1");
}

function holdsTar(input: Input, content: ByteReader): boolean {
  content.need(BLOCK);
  const first = content.peek(BLOCK);
  return (
    isSoundHeader(first) ||
    (first.length === BLOCK && isAllZeros(first) && hasTarEnding(input.name))
  );
}

function whyNoArchive(content: ByteReader): string {
  if (textAt(content, LFS_POINTER.length) === LFS_POINTER) return `Is ${FETCH_LFS}`;
  return "Holds no zip or tar, though it is named as one";
}

function refused(zip: Tally): Tally {
  return { ...zip, status: Status.REFUSED, detail: Format.ZIP };
}

/** The unpacker has done what the job would have under -z, so their tallies are joined. */
function joined(counted: Tally, unpacked: Tally, { status, detail }: ByteReader): Tally {
  const { unpackedFormat, signs, stored } = unpacked;
  return { ...counted, unpackedFormat, signs: counted.signs | signs, stored, status, detail };
}

class Archive {
  private readonly run: ArchiveRun;
  private readonly input: Input;
  private readonly fd: number;
  private readonly task: number;
  private readonly isFile: boolean;
  private readonly size: number;
  /** The offset at which a regular file starts. */
  private readonly origin: number;
  private readonly reading = new Reading();
  // Until it is known to be an archive, it is counted as any other input: by the first if it is a regular file.
  private plain: OpenInput | undefined = undefined;
  private fed: FedInput | undefined = undefined;
  private entries: Entries | undefined = undefined;
  private chooser: Chooser | undefined = undefined;
  /** The reader whose failure, if it has one, is the archive's. */
  private content: ByteReader | undefined = undefined;

  constructor(run: ArchiveRun, input: Input, fd: number, task: number, head: Tally | undefined) {
    const { host } = run.engine;
    const { kind, size } = host.files.statOpen(fd);
    const hasOffset = hasOwnOffset(host, input);
    this.run = run;
    this.input = input;
    this.fd = fd;
    this.task = task;
    this.isFile = kind === "file";
    this.size = size;
    this.origin = this.isFile && hasOffset ? Math.max(host.files.seek(fd, STREAM), 0) : 0;
    if (kind === "directory" || (this.isFile && !hasArchiveEnding(input.name)))
      this.plain = new OpenInput(run.engine, new Stretch(fd), task, hasOffset, head);
    else if (this.isFile) this.openFile();
    else this.openStream();
  }

  /** For an archive, the last tally has only the status ENTERED. */
  advance(): Tally | undefined {
    const { plain, fed, entries } = this;
    if (plain !== undefined) return this.advancePlain(plain);
    if (fed !== undefined) return this.advanceFed(fed);
    return entries === undefined || entries.advance() ? this.finish() : undefined;
  }

  private advancePlain(plain: OpenInput): Tally | undefined {
    const tally = plain.advance();
    if (tally === undefined) return undefined;
    if (tally.status !== Status.LAYERED) return tally;
    if (tally.looksLike === Format.ZIP && hasDocumentEnding(this.input.name)) return refused(tally);
    this.plain = undefined;
    this.openFile();
    return undefined;
  }

  private advanceFed(fed: FedInput): Tally | undefined {
    const tally = fed.advance();
    const { content } = this;
    if (tally === undefined || content === undefined) return undefined;
    return joined(tally, this.run.engine.host.unpacker.tally(), content);
  }

  private fileReader(): ByteReader {
    const reader = new ByteReader(this.run.engine.host, this.fd, this.origin, this.size);
    this.run.progress.watch(reader);
    return reader;
  }

  private unpackingFrom(start: number, carried: Buffer): ByteReader {
    const stretch = new Stretch(this.fd);
    stretch.start = start;
    stretch.carried = carried;
    return unpacking(this.run.engine, stretch);
  }

  private openStream(): void {
    const { engine } = this.run;
    const content = this.unpackingFrom(STREAM, NO_BYTES);
    this.content = content;
    if (holdsTar(this.input, content)) this.enter(tarReader(content, this.reading));
    else if (hasArchiveEnding(this.input.name)) this.reading.fail(whyNoArchive(content));
    else this.fed = new FedInput(engine, content, ALL, this.task & ~Task.FIND_LAYER, true);
  }

  private openFile(): void {
    const { input, reading, origin } = this;
    const stored = this.fileReader();
    this.content = stored;
    if (holdsTar(input, stored)) {
      this.enter(tarReader(stored, reading));
      return;
    }
    const start = textAt(stored, 4);
    const startsAsZip = start === "PK\x03\x04" || start === "PK\x05\x06" || start === "PK\x07\x08";
    if (!startsAsZip) {
      const content = this.unpackingFrom(origin, stored.peek(INPUT_SIZE));
      this.content = content;
      if (holdsTar(input, content)) {
        this.enter(tarReader(content, reading));
        return;
      }
    }
    this.openZip(stored, startsAsZip, start === "PK\x07\x08");
  }

  private openZip(stored: ByteReader, startsAsZip: boolean, startsAsSplit: boolean): void {
    const { reading, origin } = this;
    const listing = this.fileReader();
    const directory = findDirectory(listing, origin);
    if (listing.status !== Status.OK) this.content = listing;
    if (directory.problem === NO_DIRECTORY && !startsAsZip) {
      reading.fail(whyNoArchive(stored));
    } else if (directory.problem !== "") {
      reading.fail(startsAsSplit ? SPLIT : directory.problem);
    } else if (startsAsZip && !startsAsSplit && directory.shift > origin) {
      // So it is with two zips in one file, and with one of over 4 GiB that lacks zip64.
      reading.fail("The zip's directory covers only a part of it");
    } else {
      this.content = stored;
      this.enter(zipReader(listing, stored, directory, reading));
    }
  }

  private enter(reader: ArchiveReader): void {
    const { engine, settings, source, binaries, receiver } = this.run;
    const chooser = new Chooser(engine.host, settings, this.input, source.filters(), source.log);
    this.chooser = chooser;
    this.entries = new Entries(engine, binaries, receiver, reader, this.reading, chooser);
  }

  private finish(): Tally {
    const { input, reading, entries, content, chooser } = this;
    const { engine, source, receiver } = this.run;
    const tally = emptyTally();
    if (reading.endsInEntry && reading.isFaultTold) {
      reading.problem = "";
    } else if (content !== undefined) {
      tally.status = content.status;
      tally.detail = content.detail;
    }
    if (reading.hasHardLinks) tally.signs |= Sign.HARD_LINKS;
    if (reading.lacksEndBlocks) tally.signs |= Sign.NO_END_BLOCK;
    if (chooser !== undefined && reading.problem === "" && !isFound(input))
      source.log.recordArchive(chooser.owner);
    if (this.isFile && hasOwnOffset(engine.host, input)) engine.host.files.seek(this.fd, this.size);
    this.run.progress.leaveArchive();
    receiver.leftArchive(
      input,
      tally,
      reading.problem,
      entries !== undefined && entries.count() > 0,
    );
    return { ...tally, status: Status.ENTERED };
  }
}

/** How a run with -a counts an input on its own. */
export function countAsArchive(
  run: ArchiveRun,
  input: Input,
  fd: number,
  task: number,
  head: Tally | undefined,
): Counting {
  const archive = new Archive(run, input, fd, task, head);
  return () => archive.advance();
}
