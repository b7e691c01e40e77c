// Gives the entries of a tar. Each is a header of one block, and then its bytes, padded to whole blocks.

import * as Format from "../../kernel/protocol/format.ts";
import { TAR_BLOCK as BLOCK } from "../../kernel/protocol/limits.ts";
import type { ByteReader } from "./byte-reader.ts";
import { Entry } from "./entry.ts";
import { ArchiveReader, type ArchiveState, CUT_OFF, DAMAGED_HEADER, isAllZeros } from "./reader.ts";
import { beforeNul, Overrides, pathIn, sizeIn, typeIn } from "./tar-header.ts";

const LONGEST_HEADER = 1024 * 1024;

// A header's type is one character.
/** Hard and symbolic links, devices, directories and FIFOs have no bytes to count, whatever size they state. */
const WITHOUT_BYTES = "123456";
/** pax's and Solaris's for the next entry, pax's for all, and GNU's long name and long link. */
const OF_HEADERS = "xXgLK";
/** GNU's list of a directory, volume label and old list of names; Solaris's access list and attributes. POSIX has any other read as a file. */
const OF_NO_FILE = "DVNAE";

// Where a header of GNU's for a sparse file, and each block of its map, says that another such block follows.
const HEADER_IS_EXTENDED = 482;
const MAP_IS_EXTENDED = 504;

function padded(size: number): number {
  return Math.ceil(size / BLOCK) * BLOCK;
}

export class TarReader extends ArchiveReader {
  private readonly bytes: ByteReader;
  private readonly state: ArchiveState;
  /** The offsets at which the last entry's bytes end, and at which the next header starts. */
  private entryEnd: number;
  private nextHeader: number;
  private overrides = new Overrides();
  private isAfterZeros = false;
  /** Once it has had one of pax's headers, a hard link may have bytes. */
  private isPax = false;

  constructor(bytes: ByteReader, state: ArchiveState) {
    super();
    this.bytes = bytes;
    this.state = state;
    this.entryEnd = bytes.position;
    this.nextHeader = bytes.position;
  }

  next(): Entry | undefined {
    const { bytes, state } = this;
    if (!bytes.moveToward(this.nextHeader)) return undefined;
    if (!bytes.need(BLOCK)) {
      this.end();
      return undefined;
    }
    const header = bytes.peek(BLOCK);
    const isSound = bytes.format(BLOCK) === Format.TAR;
    bytes.skip(BLOCK);
    this.nextHeader = bytes.position;
    if (isSound) return this.entryFor(header);
    // A sound header may follow zeros, as after `cat a.tar b.tar`.
    this.isAfterZeros = isAllZeros(header) && !this.overrides.isPending;
    if (!this.isAfterZeros) state.fail(DAMAGED_HEADER);
    return undefined;
  }

  open(entry: Entry): boolean {
    this.bytes.place(entry, entry.size);
    return true;
  }

  private end(): void {
    const { bytes, state } = this;
    const reached = bytes.isStream() ? bytes.position : Math.min(bytes.position, bytes.size);
    const rest = bytes.peek(BLOCK);
    state.isDone = true;
    state.endsInEntry = reached < this.entryEnd;
    if (state.endsInEntry || this.overrides.isPending) state.fail(CUT_OFF);
    else if (!isAllZeros(rest)) state.fail(this.isAfterZeros ? DAMAGED_HEADER : CUT_OFF);
    else state.lacksEndBlocks = !this.isAfterZeros;
  }

  private entryFor(header: Buffer): Entry | undefined {
    const { bytes, state, overrides } = this;
    const type = typeIn(header);
    const isHeader = OF_HEADERS.includes(type);
    const stated = overrides.size >= 0 && !isHeader ? overrides.size : sizeIn(header);
    const size = WITHOUT_BYTES.includes(type) ? 0 : stated;
    this.isAfterZeros = false;
    if (size < 0 || size > Number.MAX_SAFE_INTEGER / 2) {
      state.fail(DAMAGED_HEADER);
      return undefined;
    }
    if (type === "S" && header[HEADER_IS_EXTENDED] !== 0) this.skipSparseMap();
    this.entryEnd = bytes.position + size;
    this.nextHeader = bytes.position + padded(size);
    if (type === "1" && this.isPax && stated > 0) this.skipLinkBytes(stated);
    if (isHeader) {
      this.readOverrides(type, size);
      return undefined;
    }
    if (overrides.isPending) this.overrides = new Overrides();
    const longPath = overrides.continuedPath || overrides.sparsePath || overrides.path;
    const entry = new Entry(longPath === "" ? pathIn(header) : longPath);
    entry.size = size;
    if (type === "1") entry.kind = "hard link";
    else if (WITHOUT_BYTES.includes(type) || OF_NO_FILE.includes(type)) return undefined;
    else if (type === "S" || overrides.isSparse) entry.kind = "sparse";
    if (entry.kind === "sparse") entry.refusal = "Cannot count a sparse entry; extract it first";
    if (type === "M" || overrides.continuedPath !== "")
      entry.refusal = "Cannot count an entry that starts in another volume; extract it first";
    // The oldest tars mark a directory only by this slash.
    return entry.path.endsWith("/") ? undefined : entry;
  }

  /** Some writers state the size of the link's target, and leave its bytes out. What follows may then be the tar's end. */
  private skipLinkBytes(size: number): void {
    const { bytes } = this;
    if (bytes.format(BLOCK) === Format.TAR) return;
    this.nextHeader += padded(size);
    this.isAfterZeros = bytes.available() >= BLOCK && isAllZeros(bytes.peek(BLOCK));
    if (!this.isAfterZeros) this.entryEnd += size;
  }

  private skipSparseMap(): void {
    const { bytes } = this;
    for (let hasMore = true; hasMore; bytes.skip(BLOCK)) {
      if (!bytes.need(BLOCK)) {
        this.state.fail(CUT_OFF);
        return;
      }
      hasMore = bytes.peek(BLOCK)[MAP_IS_EXTENDED] !== 0;
    }
  }

  private readOverrides(type: string, size: number): void {
    const { bytes, state, overrides } = this;
    if (size > LONGEST_HEADER) {
      state.fail("A name or header in the archive is over 1 MiB");
    } else if (!bytes.need(size)) {
      state.fail(CUT_OFF);
    } else {
      const text = bytes.peek(size).toString("latin1");
      if (type === "L") overrides.path = beforeNul(text);
      else if (type === "g") overrides.readGlobalPax(text);
      else if (type !== "K" && !overrides.readPax(text)) state.fail(DAMAGED_HEADER);
      if (type !== "g") overrides.isPending = true;
      if (type !== "L" && type !== "K") this.isPax = true;
    }
  }
}
