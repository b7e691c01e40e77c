// Gives the entries of a zip, by its central directory (APPNOTE 4.3.12). An entry's local header is read only
// to find where its bytes start, since its sizes may be blank and its extra field may differ.

import { crcOf } from "../../jobs/digests.ts";
import { NO_BYTES } from "../../jobs/job.ts";
import * as Encoding from "../../kernel/protocol/encoding.ts";
import * as Method from "../../kernel/protocol/method.ts";
import { decodeAt, INVALID } from "../../text/decode.ts";
import type { ByteReader } from "./byte-reader.ts";
import { Entry } from "./entry.ts";
import { u16At, u32At, u64At } from "./numbers.ts";
import { ArchiveReader, type ArchiveState, DAMAGED_HEADER } from "./reader.ts";
import { textAt } from "./tar-header.ts";
import { CENTRAL, DAMAGED_DIRECTORY, type Directory } from "./zip-end.ts";

const CENTRAL_SIZE = 46;
const LOCAL = 0x04034b50;
const LOCAL_SIZE = 30;
const DIGITAL_SIGNATURE = 0x05054b50;

const UNICODE_PATH_FIELD = 0x7075;
const ZIP64_FIELD = 1;
/** In place of a number that is in that last field. */
const IN_ZIP64 = 0xffffffff;

// The systems that an entry can be marked as from.
const MS_DOS = 0;
const UNIX = 3;
const MACOS = 19;

// The kinds of file in a Unix mode. zip gives what it read from a pipe that of a FIFO.
const FIFO = 1;
const REGULAR = 8;
const SYMBOLIC_LINK = 10;
/** Among the attributes of MS-DOS, which a writer on any system may set. */
const DIRECTORY_BIT = 0x10;

function methodOf(code: number): number {
  if (code === 0) return Method.STORED;
  if (code === 8) return Method.DEFLATE;
  if (code === 9) return Method.DEFLATE64;
  // bzip2, zstd under its old number and its new one, and xz.
  return code === 12 || code === 20 || code === 93 || code === 95 ? Method.SIGNED : Method.NONE;
}

function refusalOf(flags: number, code: number): string {
  if (flags % 2 === 1) return "Cannot count an encrypted entry; extract it first";
  if (methodOf(code) !== Method.NONE) return "";
  const name = code === 14 ? "LZMA" : code === 98 ? "PPMd" : `method ${code}`;
  return `Cannot unpack an entry in ${name}; extract it first`;
}

function isUtf8(text: string): boolean {
  for (let at = 0; at < text.length; ) {
    const { codePoint, length } = decodeAt(text, at, Encoding.UTF8);
    if (codePoint === INVALID) return false;
    at += length;
  }
  return true;
}

/** In Shift JIS and its kin, the second byte of a character can be a backslash. */
function pathFrom(path: string, system: number): string {
  return system === MS_DOS && path.includes("\\") && isUtf8(path)
    ? path.split("\\").join("/")
    : path;
}

/** The content of a record's extra field with this ID; it is empty if there is none. */
function extraField(record: Buffer, id: number): Buffer {
  const start = CENTRAL_SIZE + u16At(record, 28);
  const end = start + u16At(record, 30);
  for (let at = start; at + 4 <= end; at += 4 + u16At(record, at + 2)) {
    if (u16At(record, at) === id)
      return record.subarray(at + 4, Math.min(at + 4 + u16At(record, at + 2), end));
  }
  return NO_BYTES;
}

/** Sets an entry's size and section. Each number that is IN_ZIP64 is the next in that field, which has them in this order. */
function locate(entry: Entry, record: Buffer, shift: number): void {
  let size = u32At(record, 24);
  let stored = u32At(record, 20);
  let offset = u32At(record, 42);
  if (size === IN_ZIP64 || stored === IN_ZIP64 || offset === IN_ZIP64) {
    const field = extraField(record, ZIP64_FIELD);
    let taken = 0;
    const widened = (stated: number): number => {
      if (stated !== IN_ZIP64) return stated;
      taken += 8;
      return taken <= field.length ? u64At(field, taken - 8) : stated;
    };
    size = widened(size);
    stored = widened(stored);
    offset = widened(offset);
  }
  entry.size = size;
  entry.start = shift + offset;
  entry.end = entry.start + stored;
}

/** A Unicode Path field has a version, the CRC of the name that it stands for, and its own (APPNOTE 4.6.9). */
function nameIn(record: Buffer): string {
  const end = CENTRAL_SIZE + u16At(record, 28);
  const field = record.length === end ? NO_BYTES : extraField(record, UNICODE_PATH_FIELD);
  const isCurrent =
    field.length > 5 &&
    field[0] === 1 &&
    u32At(field, 1) === crcOf(record.subarray(CENTRAL_SIZE, end));
  return isCurrent
    ? textAt(field, 5, field.length - 5)
    : textAt(record, CENTRAL_SIZE, end - CENTRAL_SIZE);
}

/** Attributes can be nonsense, so only a link's are believed of an entry that has content. unzip extracts any other. */
function isFile({ path, size }: Entry, record: Buffer): boolean {
  const system = record[5] ?? 0;
  const kind = system === UNIX || system === MACOS ? Math.floor((record[41] ?? 0) / 16) : 0;
  if (kind === SYMBOLIC_LINK || path.endsWith("/")) return false;
  if (size > 0 || kind === REGULAR || kind === FIFO) return true;
  return kind === 0 && ((record[38] ?? 0) & DIRECTORY_BIT) === 0;
}

export class ZipReader extends ArchiveReader {
  private readonly listing: ByteReader;
  private readonly bytes: ByteReader;
  private readonly directory: Directory;
  private readonly state: ArchiveState;
  private entries = 0;
  private storedSoFar = 0;

  /** `listing` and `bytes` are two readers of the one file. */
  constructor(listing: ByteReader, bytes: ByteReader, directory: Directory, state: ArchiveState) {
    super();
    this.listing = listing;
    this.bytes = bytes;
    this.directory = directory;
    this.state = state;
    listing.moveToward(directory.start);
  }

  next(): Entry | undefined {
    const { listing, state, directory } = this;
    const signature = listing.need(4) ? u32At(listing.chunk, listing.at) : 0;
    if (listing.position === directory.end || signature === DIGITAL_SIGNATURE) {
      state.isDone = true;
      // Old writers let the number wrap, or leave it at its largest.
      const isRight =
        (this.entries - directory.entries) % 65536 === 0 ||
        (directory.entries === 65535 && this.entries > 65535);
      if (!isRight) state.fail(DAMAGED_DIRECTORY);
      else if (!directory.endsWell)
        state.fail("The zip is followed by garbage, or its comment is cut off");
      return undefined;
    }
    const length = signature === CENTRAL && listing.need(CENTRAL_SIZE) ? this.recordLength() : 0;
    if (length === 0 || listing.position + length > directory.end || !listing.need(length)) {
      state.fail(DAMAGED_DIRECTORY);
      return undefined;
    }
    const record = listing.peek(length);
    listing.skip(length);
    this.entries++;
    return this.entryFor(record);
  }

  /** Until now, the entry's section has been counted from its local header. */
  open(entry: Entry): boolean {
    const { bytes, directory } = this;
    const stored = entry.end - entry.start;
    if (entry.start < directory.start) {
      bytes.moveToward(entry.start);
      if (bytes.need(LOCAL_SIZE) && u32At(bytes.chunk, bytes.at) === LOCAL) {
        const { chunk, at } = bytes;
        bytes.moveToward(entry.start + LOCAL_SIZE + u16At(chunk, at + 26) + u16At(chunk, at + 28));
        bytes.place(entry, stored);
        return true;
      }
    }
    this.state.fail(DAMAGED_HEADER);
    return false;
  }

  private recordLength(): number {
    const { chunk, at } = this.listing;
    return CENTRAL_SIZE + u16At(chunk, at + 28) + u16At(chunk, at + 30) + u16At(chunk, at + 32);
  }

  private entryFor(record: Buffer): Entry | undefined {
    const system = record[5] ?? 0;
    const entry = new Entry(pathFrom(nameIn(record), system));
    locate(entry, record, this.directory.shift);
    entry.crc = u32At(record, 16);
    const code = u16At(record, 10);
    entry.method = methodOf(code);
    entry.refusal = refusalOf(u16At(record, 8), code);
    // Some writers give an empty file a method, and no bytes for it.
    if (entry.start === entry.end) entry.method = Method.STORED;
    this.storedSoFar += entry.end - entry.start;
    if (this.storedSoFar > this.bytes.size) {
      this.state.fail("The zip's entries come to more than its size");
      return undefined;
    }
    return isFile(entry, record) ? entry : undefined;
  }
}
