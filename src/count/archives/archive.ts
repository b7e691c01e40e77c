// -a: an open input that is, or may be, an archive. It gives its entries as inputs, as a walk gives a directory's files.

import type { FileInfo } from "../../host/host.ts";
import { ByteReader } from "../../inputs/archive/byte-reader.ts";
import { Chooser } from "../../inputs/archive/chooser.ts";
import { hasArchiveEnding, hasPlainTarEnding, hasTarEnding } from "../../inputs/archive/endings.ts";
import type { Entry } from "../../inputs/archive/entry.ts";
import { type ArchiveReader, ArchiveState, isAllZeros } from "../../inputs/archive/reader.ts";
import { TarReader } from "../../inputs/archive/tar.ts";
import { ZipReader } from "../../inputs/archive/zip.ts";
import { findDirectory, NO_DIRECTORY } from "../../inputs/archive/zip-end.ts";
import { closeInput, hasOwnOffset, type Input, isFound } from "../../inputs/input.ts";
import { Section } from "../../inputs/section.ts";
import type { Source } from "../../inputs/source.ts";
import type { Tally } from "../../jobs/tally.ts";
import * as Format from "../../kernel/protocol/format.ts";
import { INPUT_SIZE, LONGEST_START, TAR_BLOCK } from "../../kernel/protocol/limits.ts";
import * as Method from "../../kernel/protocol/method.ts";
import * as Next from "../../kernel/protocol/next.ts";
import { STREAM } from "../../kernel/protocol/position.ts";
import * as Status from "../../kernel/protocol/status.ts";
import type { Settings } from "../../options/settings.ts";
import { FETCH_LFS, isPacking } from "../../text/formats.ts";
import type { Engine } from "../engine.ts";
import type { Counting } from "../open-input.ts";
import { countUnpacked, unpacking } from "./fed-input.ts";

/** What every archive of a run needs. */
export interface ArchiveRun {
  engine: Engine;
  settings: Settings;
  source: Source;
}

function whyNoArchive(content: ByteReader): string {
  if (content.format(LONGEST_START) === Format.LFS_POINTER) return `Is ${FETCH_LFS}`;
  return "Holds no zip or tar, though it is named as one";
}

function whyNoTar(unpacked: ByteReader): string {
  if (!isPacking(unpacked.format(TAR_BLOCK))) return whyNoArchive(unpacked);
  return "Was compressed twice; unpack it once, and count that";
}

export class Archive {
  readonly input: Input;
  readonly kind: FileInfo["kind"];
  readonly state = new ArchiveState();
  /** The entries' bytes come through this, and its failure, if it has one, is the archive's. */
  content: ByteReader;
  /** The next call of `next` starts the unpacker, which drops whatever job that had. */
  awaitsUnpacker = false;
  /** Some entry's job reads the file itself. */
  needsFile = false;

  private readonly run: ArchiveRun;
  private readonly fd: number;
  private readonly size: number;
  /** The offset at which a regular file starts. */
  private readonly origin: number;
  /** The offset up to which the progress figure has the file's bytes, or will get them from a job. */
  private shown: number;
  private reader: ArchiveReader | undefined = undefined;
  private chooser: Chooser | undefined = undefined;
  /** The message for the last entry has said what is wrong with the archive. */
  private isFaultTold = false;

  /** It reads nothing yet. */
  constructor(run: ArchiveRun, input: Input, fd: number) {
    const { host } = run.engine;
    const { kind, size } = host.files.statOpen(fd);
    const hasOffset = kind === "file" && hasOwnOffset(host, input);
    this.run = run;
    this.input = input;
    this.fd = fd;
    this.kind = kind === "unknown" ? "other" : kind;
    this.size = size;
    this.origin = hasOffset ? Math.max(host.files.seek(fd, STREAM), 0) : 0;
    this.shown = this.origin;
    this.content = new ByteReader(host, fd, this.origin, size);
  }

  /** A stream's start cannot be read again. So if that is no archive's, this returns how to count it as any other input. */
  openStream(flags: number): Counting | undefined {
    const section = new Section(this.fd);
    section.start = STREAM;
    if (this.openTar(unpacking(this.run.engine, section))) return undefined;
    if (!hasArchiveEnding(this.input.name))
      return countUnpacked(this.run.engine, this.content, flags);
    this.state.fail(whyNoTar(this.content));
    return undefined;
  }

  /** Goes on for a moment. It gives no input if it should be called again, or if the state is done. */
  next(): Input | undefined {
    const { reader, chooser, state } = this;
    if (reader === undefined || chooser === undefined) {
      if (this.awaitsUnpacker) this.openPacked();
      else this.openStored();
      return undefined;
    }
    const entry = reader.next();
    if (entry === undefined) return undefined;
    const input = chooser.inputFor(entry, state);
    if (input === undefined || input.miss !== undefined) return input;
    if (entry.refusal === "" && !reader.open(entry)) return undefined;
    input.info = { kind: "file", size: entry.end - entry.start };
    state.entries++;
    if (entry.isWithinReach() && !entry.isAllCarried) {
      this.needsFile = true;
      this.showUpTo(entry.start + entry.carried.length);
      this.shown = entry.end;
    } else if (entry.isAllCarried && !this.content.isStream()) {
      this.showUpTo(entry.end);
    }
    return input;
  }

  /** Holds a tally to what the archive says of its entry. */
  verified(entry: Entry, tally: Tally): Tally {
    if (tally.next === Next.SKIP || tally.status === Status.REFUSED) {
      // It has not been read to its end.
    } else if (entry.fault !== Status.OK) {
      tally.status = entry.fault;
      tally.detail = entry.faultDetail;
    } else if (entry.method !== Method.NONE && !entry.isLayered) {
      tally.status = entry.statusOf(tally);
      // The zip's own compression is nothing for a note to speak of.
      tally.unpackedFormat = 0;
    } else if (entry.method === Method.NONE && tally.status === Status.OK) {
      if (tally.unpackedFormat === 0 && tally.bytes !== entry.size)
        tally.status = Status.ENTRY_CUT_OFF;
    }
    this.isFaultTold = entry.fault !== Status.OK && tally.status === entry.fault;
    return tally;
  }

  close(): void {
    const { host } = this.run.engine;
    this.showUpTo(this.size);
    if (this.kind === "file" && hasOwnOffset(host, this.input)) host.files.seek(this.fd, this.size);
    closeInput(host, this.input, this.fd);
  }

  /** Call it once every entry has been delivered. */
  finish(): ArchiveState {
    const { state, content, chooser } = this;
    if (state.endsInEntry && this.isFaultTold) {
      state.problem = "";
    } else {
      state.status = content.status;
      state.detail = content.detail;
    }
    if (chooser !== undefined && !isFound(this.input)) state.operand = chooser.owner;
    return state;
  }

  /** An archive counts for its size in the progress figure, though parts of it are passed over. */
  private showUpTo(offset: number): void {
    const { engine } = this.run;
    engine.bytesPassed += offset - this.shown;
    this.shown = offset;
  }

  private openStored(): void {
    const stored = this.content;
    if (this.openTar(stored)) return;
    if (stored.format(TAR_BLOCK) === Format.ZIP) this.openZip(stored, true);
    else this.awaitsUnpacker = true;
  }

  private openPacked(): void {
    const stored = this.content;
    const section = new Section(this.fd);
    section.start = this.origin;
    section.carried = stored.peek(INPUT_SIZE);
    this.awaitsUnpacker = false;
    if (this.openTar(unpacking(this.run.engine, section))) {
      // The unpacker's reads are counted for the rest.
      this.showUpTo(this.origin + section.carried.length);
      this.shown = this.size;
    } else if (hasTarEnding(this.input.name)) {
      // Its last entry could be a zip, which would pass for one with bytes before it.
      this.state.fail(whyNoTar(this.content));
    } else {
      this.openZip(stored, false);
    }
  }

  /** Returns whether the content is a tar. An empty one is all zeros, but so is a download that never started. */
  private openTar(content: ByteReader): boolean {
    const { name } = this.input;
    this.content = content;
    if (content.format(TAR_BLOCK) !== Format.TAR) {
      const isUnpacked =
        content.isStream() && this.run.engine.host.unpacker.tally().unpackedFormat !== 0;
      const mayBeEmpty = isUnpacked ? hasTarEnding(name) : hasPlainTarEnding(name);
      if (!mayBeEmpty || content.available() < TAR_BLOCK || !isAllZeros(content.peek(TAR_BLOCK)))
        return false;
    }
    this.enter(new TarReader(content, this.state));
    return true;
  }

  private openZip(stored: ByteReader, startsAsZip: boolean): void {
    const { state, origin } = this;
    const listing = new ByteReader(this.run.engine.host, this.fd, origin, this.size);
    const directory = findDirectory(
      listing,
      origin,
      startsAsZip ? stored.chunk.readUInt32LE(stored.at) : 0,
    );
    if (listing.status !== Status.OK) this.content = listing;
    if (directory.problem !== "") {
      const isNone = directory.problem === NO_DIRECTORY && !startsAsZip;
      state.fail(isNone ? whyNoArchive(stored) : directory.problem);
      return;
    }
    this.content = stored;
    this.enter(new ZipReader(listing, stored, directory, state));
  }

  private enter(reader: ArchiveReader): void {
    const { engine, settings, source } = this.run;
    this.reader = reader;
    this.chooser = new Chooser(
      engine.host,
      settings,
      this.input,
      source.expansion.filters(),
      source.log,
    );
  }
}
