// The bytes of an input that the program reads for itself, since it is an archive, or can be read only as a stream.
// This holds all that must be given back once they have been read.

import { ByteReader, LimitedSource, streamReader } from "../../inputs/archive/byte-reader.ts";
import { ALL } from "../../inputs/archive/byte-source.ts";
import type { Entry } from "../../inputs/archive/entry.ts";
import { closeInput, hasOwnOffset, type Input } from "../../inputs/input.ts";
import { NO_FILE, Section } from "../../inputs/section.ts";
import { INPUT_SIZE } from "../../kernel/protocol/limits.ts";
import { STREAM } from "../../kernel/protocol/position.ts";
import * as Status from "../../kernel/protocol/status.ts";
import type { Engine } from "../engine.ts";
import { Pipe } from "../sources/pipe.ts";
import { type Unpacker, unpackerOfSection, unpackerOfStream } from "../sources/unpacker.ts";
import { HEAVY } from "../tasks/lookahead.ts";

const LEAST_WEIGHT = 128 * 1024;
/** Few tars shrink to less than this share of their size. */
const USUAL_RATIO = 16;
const LARGEST_SMALL = HEAVY / USUAL_RATIO;

/** A power of two, so that the buffer of one can serve the next. */
export function roomFor(bytes: number): number {
  let room = LEAST_WEIGHT;
  while (room < bytes && room < HEAVY) room *= 2;
  return room;
}

/** That of an archive of so many stored bytes. It is also the room in which a small one is unpacked whole. */
export function weightOf(stored: number): number {
  return roomFor(USUAL_RATIO * stored + LEAST_WEIGHT / 2);
}

export class InputBytes {
  /** As the input has them, or a copy of that. */
  stored: ByteReader;
  /** What they unpack to, if there is an unpacker; otherwise the same. */
  content: ByteReader;
  unpacker: Unpacker | undefined = undefined;
  /** The temporary file that holds a copy. */
  copy = NO_FILE;

  private readonly engine: Engine;
  private readonly input: Input;
  /** The reader of the input itself, which a copy does not replace. */
  private readonly original: ByteReader;
  /** The input's own, until it is closed. An entry has none. */
  private fd: number;
  /** The offset up to which the progress figure has the file's bytes, or will get them from a job. */
  private shown: number;

  /** It reads nothing yet. */
  constructor(engine: Engine, input: Input, fd: number) {
    const { entry } = input;
    const reader =
      entry === undefined ? readerOfFile(engine, input, fd) : readerOfEntry(engine, entry);
    this.engine = engine;
    this.input = input;
    this.fd = fd;
    this.original = reader;
    this.stored = reader;
    this.content = reader;
    this.shown = reader.position + reader.available();
  }

  /** How many there are. A pipe may have any number. */
  size(): number {
    const { original } = this;
    if (!original.isStream()) return original.size - original.section.start;
    return this.input.entry?.size ?? ALL;
  }

  /** Whether they are known to be cut off or damaged. */
  hasFailed(): boolean {
    return (
      this.original.status !== Status.OK || (this.input.entry?.fault ?? Status.OK) !== Status.OK
    );
  }

  /** The reader whose failure explains the others', if any has failed. */
  failedReader(): ByteReader {
    return this.original.status === Status.OK ? this.content : this.original;
  }

  /** A small file comes in one read. It is closed at once, since many such may be in hand. */
  readStart(): void {
    const { stored } = this;
    if (this.fd === NO_FILE || stored.isStream()) return;
    if (this.size() >= INPUT_SIZE) {
      this.engine.pacer.readFirst(stored);
      return;
    }
    if (stored.need(this.size() + 1) || stored.status !== Status.OK) return;
    const section = new Section(NO_FILE);
    section.becomeBytes(stored.peek(ALL));
    this.close();
    this.use(section);
  }

  /** From now on they are read from a copy. */
  use(copy: Section): void {
    this.stored = new ByteReader(this.engine.host, copy, copy.end);
    this.content = this.stored;
  }

  /** Nothing may have been taken from `stored` yet. */
  unpack(isGzip: boolean): void {
    const { engine, stored } = this;
    let unpacker: Unpacker;
    if (stored.isStream()) {
      unpacker = unpackerOfStream(engine, new LimitedSource(stored, ALL), isGzip);
    } else {
      const section = stored.section.withCarried(stored.peek(ALL));
      const size = this.size();
      unpacker = unpackerOfSection(
        engine,
        section,
        stored.size,
        size <= LARGEST_SMALL ? weightOf(size) : 0,
      );
      this.leaveToJob(section, stored.size);
    }
    this.unpacker = unpacker;
    this.content = streamReader(engine.host, unpacker);
  }

  /** An archive counts for its size in the progress figure, though parts of it are passed over. A job shows the rest of this section. */
  leaveToJob({ start, carried, fd }: Section, end: number): void {
    if (fd !== this.original.section.fd) return;
    this.showUpTo(Math.min(start + carried.length, end));
    this.shown = end;
  }

  /** For an archive that is read in place, as far as the entries so far go. */
  showWhatIsRead(): void {
    const { position } = this.original;
    if (this.unpacker === undefined && position > this.shown) this.showUpTo(position);
  }

  /**
   * Reads on toward the end of an entry's stream, since only that tells whether the entry is sound. Returns whether it has
   * got any further; `isDrained` says when it is done.
   */
  drain(isFirst: boolean): boolean {
    const { original } = this;
    this.unpacker?.close();
    if (!original.has(original.available() + 1, isFirst)) return false;
    original.take(ALL);
    return true;
  }

  isDrained(): boolean {
    const { original } = this;
    return this.input.entry === undefined || !original.isStream() || original.hasEnded;
  }

  /** None of its entries' jobs may be under way. It may be called more than once. */
  close(): void {
    const { input, original, fd } = this;
    const { host } = this.engine;
    const { entry } = input;
    this.unpacker?.close();
    this.showUpTo(original.size);
    if (this.copy !== NO_FILE) host.files.close(this.copy);
    this.copy = NO_FILE;
    this.fd = NO_FILE;
    if (fd !== NO_FILE) {
      if (!original.isStream() && hasOwnOffset(host, input)) host.files.seek(fd, original.size);
      closeInput(host, input, fd);
    } else if (entry !== undefined) {
      entry.addFault(original.status, original.detail);
      entry.dropBytes();
    }
  }

  private showUpTo(offset: number): void {
    const { engine } = this;
    const { fd, isShown, isAllCarried } = this.original.section;
    if (fd !== NO_FILE && isShown && !isAllCarried) engine.bytesPassed += offset - this.shown;
    this.shown = offset;
  }
}

function readerOfEntry({ host }: Engine, entry: Entry): ByteReader {
  const { stream } = entry;
  if (stream !== undefined) return streamReader(host, stream);
  return new ByteReader(host, entry.withCarried(entry.carried), entry.end);
}

function readerOfFile(engine: Engine, input: Input, fd: number): ByteReader {
  const { host } = engine;
  const { kind, size } = host.files.statOpen(fd);
  if (kind !== "file") return streamReader(host, new Pipe(engine, fd));
  const section = new Section(fd);
  if (hasOwnOffset(host, input)) section.start = Math.max(host.files.seek(fd, STREAM), 0);
  return new ByteReader(host, section, size);
}
