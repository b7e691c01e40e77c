// Reads an archive in large pieces, from its file or from the unpacker, so that small neighbours come in one read.
//
// Bytes that have been read are never overwritten, since queued jobs are still counting them. When a chunk is
// full, the reader takes a new one.

import type { Host } from "../../host/host.ts";
import { NO_BYTES } from "../../jobs/job.ts";
import { INPUT_SIZE, SMALLEST_PAGE } from "../../kernel/protocol/limits.ts";
import * as Routine from "../../kernel/protocol/routine.ts";
import * as Status from "../../kernel/protocol/status.ts";
import { NO_FILE } from "../section.ts";
import type { Entry } from "./entry.ts";

/** Chunks are this size, halved or doubled, since the native host reuses a block only for another of its size. */
const CHUNK_SIZE = 4 * INPUT_SIZE - 4096;
/** After a jump, the next thing wanted may be far away too. */
const FIRST_READ_SIZE = 16 * 1024;
/** A larger entry is read by its own job. */
const LARGEST_CARRIED = INPUT_SIZE;

export class ByteReader {
  /** It is NO_FILE if the bytes come from the unpacker. */
  readonly fd: number;
  /** That of a file; a stream has none. */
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
  /** The bytes that the unpacker has borrowed, which must last as long as this does. */
  lent: Buffer = NO_BYTES;

  private readonly host: Host;
  private end = 0;
  private readSize = INPUT_SIZE;

  constructor(host: Host, fd: number, position: number, size: number) {
    this.host = host;
    this.fd = fd;
    this.position = position;
    this.size = size;
  }

  isStream(): boolean {
    return this.fd === NO_FILE;
  }

  available(): number {
    return this.end - this.at;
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
      this.at = this.end;
      this.position = offset;
      this.readSize = FIRST_READ_SIZE;
      this.hasEnded = this.status !== Status.OK;
    }
    return true;
  }

  /** Gives an entry that starts here its section, of `length` bytes, and as many of those as are worth reading now. */
  place(entry: Entry, length: number): void {
    const isSmall = length <= LARGEST_CARRIED;
    const isWhole = isSmall
      ? this.need(length)
      : this.isStream() || this.position + length <= this.size;
    entry.fd = this.fd;
    entry.start = this.position;
    entry.end = this.position + length;
    entry.isAllCarried = isSmall;
    entry.carried =
      isSmall || !this.isStream() ? this.peek(Math.min(length, LARGEST_CARRIED)) : NO_BYTES;
    if (!isWhole) this.blame(entry);
  }

  /** The input has ended inside this entry. */
  blame(entry: Entry): void {
    entry.fault = this.status === Status.OK ? Status.ENTRY_CUT_OFF : this.status;
    entry.faultDetail = this.detail;
  }

  /** Makes one read, toward having so many unread bytes in one piece. */
  readMore(wanted: number): void {
    const { files, unpacker } = this.host;
    const unread = this.available();
    const isFile = !this.isStream();
    // A small file gets a small chunk, since many may be held at once. Its size may be false, so it is read past that.
    const rest = Math.max(this.size - this.position - unread, 0);
    const most = isFile ? Math.min(this.readSize, rest + SMALLEST_PAGE) : INPUT_SIZE;
    if (this.end + most > this.chunk.length) {
      let capacity = CHUNK_SIZE;
      while (isFile && capacity >= 2 * (this.size + 2 * SMALLEST_PAGE)) capacity /= 2;
      while (capacity < wanted + most) capacity *= 2;
      const next = Buffer.allocUnsafe(capacity);
      next.set(this.peek(unread), 0);
      this.chunk = next;
      this.at = 0;
      this.end = unread;
    }
    const room = this.chunk.subarray(this.end, this.end + most);
    const length = isFile ? files.read(this.fd, room, this.position + unread) : unpacker.step(room);
    this.readSize = INPUT_SIZE;
    this.end += Math.max(length, 0);
    this.filled += Math.max(length, 0);
    this.hasEnded = isFile ? length <= 0 : length < 0;
    if (length >= 0) return;
    const unpacked = isFile ? undefined : unpacker.tally();
    this.status = unpacked?.status ?? Status.SYSTEM_ERROR;
    this.detail = unpacked?.detail ?? -length;
  }
}
