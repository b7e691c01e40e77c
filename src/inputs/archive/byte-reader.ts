// Reads an archive's bytes in large pieces, so that small neighbours come in one read. They are in a file, in memory,
// or come from a byte source, and the readers of tar and zip need not know which.
//
// Bytes that have been read are never overwritten, since queued jobs are still counting them. When a chunk is
// full, the reader takes a new one.

import type { Host } from "../../host/host.ts";
import { NO_BYTES } from "../../jobs/job.ts";
import { INPUT_SIZE, SMALLEST_PAGE, TAR_BLOCK } from "../../kernel/protocol/limits.ts";
import * as Routine from "../../kernel/protocol/routine.ts";
import * as Status from "../../kernel/protocol/status.ts";
import { NO_FILE, Section } from "../section.ts";
import { ALL, ByteSource } from "./byte-source.ts";
import type { Entry } from "./entry.ts";

/** Chunks are this size, halved or doubled, since the native host reuses a block only for another of its size. */
export const CHUNK_SIZE = 4 * INPUT_SIZE - 4096;
/** After a jump, the next thing wanted may be far away too. */
const FIRST_READ_SIZE = 16 * 1024;
/** A larger entry is read by its own job. */
const LARGEST_CARRIED = INPUT_SIZE;
/** With this much at hand, reading an entry and its headers seldom has to wait. */
const ENOUGH_FOR_AN_ENTRY = LARGEST_CARRIED + 8 * TAR_BLOCK;

export class ByteReader {
  /** What it reads, unless that is a stream. */
  readonly section: Section;
  /** The offset of that section's end; a stream has none. */
  readonly size: number;
  /** The unread bytes are in this, from `at` on. */
  chunk: Buffer = NO_BYTES;
  at = 0;
  /** The offset of the next unread byte. */
  position: number;
  /** How many bytes it has read in all. */
  filled = 0;
  hasEnded = false;
  /** If it ended in a failure: the Status value, and its detail. */
  status = Status.OK;
  detail = 0;
  source: ByteSource | undefined = undefined;
  /** A LimitedSource is reading from it. */
  isLent = false;

  private readonly host: Host;
  private end = 0;
  private readSize = INPUT_SIZE;

  constructor(host: Host, section: Section, size: number) {
    this.host = host;
    this.section = section;
    this.position = section.start;
    this.size = size;
    this.chunk = section.carried;
    this.end = section.carried.length;
  }

  isStream(): boolean {
    return this.source !== undefined;
  }

  readsFile(): boolean {
    return this.source === undefined && !this.section.isAllCarried;
  }

  available(): number {
    return this.end - this.at;
  }

  /** As for a byte source. */
  has(wanted: number, isFirst: boolean): boolean {
    const { source } = this;
    return source === undefined || this.hasEnded || source.has(wanted - this.available(), isFirst);
  }

  isReady(isFirst: boolean): boolean {
    return this.has(ENOUGH_FOR_AN_ENTRY, isFirst);
  }

  /** Whether the next entry is sure to come without a wait for other threads. */
  hasPlenty(): boolean {
    return this.source === undefined || this.available() >= ENOUGH_FOR_AN_ENTRY;
  }

  /** Returns false if the input ends with fewer than `length` unread bytes. */
  need(length: number): boolean {
    while (this.available() < length && !this.hasEnded) this.readMore(length);
    return this.available() >= length;
  }

  /** Up to so many of the unread bytes. They stay unread. */
  peek(most: number): Buffer {
    return this.chunk.subarray(this.at, this.at + Math.min(most, this.available()));
  }

  /** The Format that the next so many bytes start. They stay unread. */
  format(length: number): number {
    this.need(length);
    return this.host.queue.runRoutine(Routine.TELL_FORMAT, this.peek(length), NO_BYTES);
  }

  /** Up to so many bytes, and none only at the end. */
  take(most: number): Buffer {
    this.need(1);
    const bytes = this.peek(most);
    this.skip(bytes.length);
    return bytes;
  }

  /** They must be available. */
  skip(length: number): void {
    this.at += length;
    this.position += length;
  }

  /** Returns whether it has got there, or to the end. A stream can only go forward, a piece at a time. */
  moveToward(offset: number): boolean {
    const distance = offset - this.position;
    if (distance >= 0 && distance <= this.available()) {
      this.skip(distance);
    } else if (this.isStream()) {
      return this.take(distance).length === 0;
    } else {
      const { start, isAllCarried } = this.section;
      this.at = isAllCarried ? Math.min(offset - start, this.end) : this.end;
      this.position = offset;
      this.readSize = FIRST_READ_SIZE;
      this.hasEnded = this.status !== Status.OK;
    }
    return true;
  }

  /** Gives an entry that starts here its `length` bytes: as a section, with as many as are worth reading now, or as a stream. */
  place(entry: Entry, length: number): void {
    const { section, position } = this;
    entry.isAllCarried = length <= LARGEST_CARRIED || section.isAllCarried;
    entry.start = position;
    entry.end = position + length;
    if (!entry.isAllCarried && this.isStream()) {
      entry.stream = new LimitedSource(this, length);
      return;
    }
    const isRead = this.need(entry.isAllCarried ? length : TAR_BLOCK);
    if (entry.isAllCarried ? !isRead : entry.end > this.size) this.blame(entry);
    entry.fd = section.fd;
    entry.isShown = section.isShown;
    entry.carried = this.peek(entry.isAllCarried ? length : LARGEST_CARRIED);
    // What follows an inner archive is the outer one's.
    if (section.isPartOfFile() && entry.end > this.size) entry.end = Math.max(this.size, position);
  }

  /** Makes one read, toward having so many unread bytes in one piece. */
  readMore(wanted: number): void {
    const { source } = this;
    if (source !== undefined) this.readSource(source, wanted);
    else if (this.section.isAllCarried) this.hasEnded = true;
    else this.readFile(wanted);
  }

  /** The input has ended inside this entry. */
  private blame(entry: Entry): void {
    entry.addFault(this.status === Status.OK ? Status.ENTRY_CUT_OFF : this.status, this.detail);
  }

  private readFile(wanted: number): void {
    const { section } = this;
    const unread = this.available();
    // A small file gets a small chunk, since many may be held at once. Its size may be false, so it is read past that.
    const rest = Math.max(this.size - this.position - unread, 0);
    const most = Math.min(this.readSize, section.isPartOfFile() ? rest : rest + SMALLEST_PAGE);
    if (this.end + most > this.chunk.length) {
      let capacity = CHUNK_SIZE;
      while (
        capacity >= 2 * (this.size - section.start + 2 * SMALLEST_PAGE) &&
        capacity > 2 * SMALLEST_PAGE
      )
        capacity /= 2;
      while (capacity < wanted + most) capacity *= 2;
      this.moveToNewChunk(capacity);
    }
    const room = this.chunk.subarray(this.end, this.end + most);
    const length = most === 0 ? 0 : this.host.files.read(section.fd, room, this.position + unread);
    this.readSize = INPUT_SIZE;
    this.end += Math.max(length, 0);
    this.filled += Math.max(length, 0);
    this.hasEnded = length <= 0;
    if (length >= 0) return;
    this.status = Status.SYSTEM_ERROR;
    this.detail = -length;
  }

  /** A piece is used where it lies. Only what straddles two of them is copied. */
  private readSource(source: ByteSource, wanted: number): void {
    const unread = this.available();
    const piece = source.take(unread === 0 ? ALL : wanted - unread);
    this.filled += piece.length;
    if (piece.length === 0) {
      this.hasEnded = true;
      this.status = source.status;
      this.detail = source.detail;
    } else if (unread === 0) {
      this.chunk = piece;
      this.at = 0;
      this.end = piece.length;
    } else {
      if (this.end + piece.length > this.chunk.length) this.moveToNewChunk(wanted);
      this.chunk.set(piece, this.end);
      this.end += piece.length;
    }
  }

  private moveToNewChunk(capacity: number): void {
    const unread = this.available();
    const next = this.host.unzeroed(capacity);
    next.set(this.peek(unread), 0);
    this.chunk = next;
    this.at = 0;
    this.end = unread;
  }
}

export function streamReader(host: Host, source: ByteSource): ByteReader {
  const reader = new ByteReader(host, new Section(NO_FILE), 0);
  reader.source = source;
  return reader;
}

/** The next so many bytes of a reader, or ALL that it has. Nobody else may use that reader until this is closed. */
export class LimitedSource extends ByteSource {
  private readonly reader: ByteReader;
  private readonly isLimited: boolean;
  private left: number;
  private isClosed = false;

  constructor(reader: ByteReader, length: number) {
    super();
    this.reader = reader;
    this.isLimited = length !== ALL;
    this.left = length;
    reader.isLent = true;
    this.mayStall = reader.source?.mayStall === true;
  }

  has(wanted: number, isFirst: boolean): boolean {
    return this.reader.has(Math.min(wanted, this.left), isFirst);
  }

  take(most: number): Buffer {
    const { reader } = this;
    if (this.left === 0) return NO_BYTES;
    const bytes = reader.take(Math.min(most, this.left));
    this.left -= bytes.length;
    if (bytes.length > 0) return bytes;
    this.status =
      reader.status === Status.OK && this.isLimited ? Status.ENTRY_CUT_OFF : reader.status;
    this.detail = reader.detail;
    return bytes;
  }

  close(): void {
    if (!this.isClosed) this.reader.isLent = false;
    this.isClosed = true;
  }
}
