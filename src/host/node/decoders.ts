// Node's zlib and zstd, as src/kernel/system.ts asks for them. Node's public calls are asynchronous
// or unpack an input whole, so this drives the handle under a stream, as those calls do.

import {
  BAD_CHECKSUM,
  DAMAGED,
  GARBAGE,
  GZIP,
  NEEDS_DICTIONARY,
  NO_ZSTD,
  WINDOW_TOO_LARGE,
} from "../../kernel/protocol.ts";
import { errnoFor } from "../errors.ts";

interface Handle {
  writeSync: (
    flush: number,
    from: Uint8Array,
    fromAt: number,
    length: number,
    to: Uint8Array,
    toAt: number,
    room: number,
  ) => void;
  reset: () => void;
  close: () => void;
  onerror: (message: string, errno: number, code: string) => void;
}

interface Stream {
  _handle: Handle;
  /** After a write: the room left, and the input left. */
  _writeState: Uint32Array;
}

const NO_FLUSH = 0;
const FINISH = 4;

/** A zlib stream of nothing. */
const EMPTY_STREAM = Uint8Array.of(0x78, 0x9c, 0x03, 0x00, 0x00, 0x00, 0x00, 0x01);

const PROBE_BYTE = 0x78;
/** A zstd frame that holds that byte. */
const PROBE_FRAME = Uint8Array.of(0x28, 0xb5, 0x2f, 0xfd, 0x20, 0x01, 0x09, 0x00, 0x00, PROBE_BYTE);

function errorFor(message: string, code: string): number {
  if (code === "Z_MEM_ERROR" || code === "ZSTD_error_memory_allocation") return errnoFor("ENOMEM");
  if (message === "incorrect header check" || code === "ZSTD_error_prefix_unknown") return GARBAGE;
  if (message.endsWith(" check") || code === "ZSTD_error_checksum_wrong") return BAD_CHECKSUM;
  if (code === "ZSTD_error_frameParameter_windowTooLarge") return WINDOW_TOO_LARGE;
  return code === "ZSTD_error_dictionary_wrong" ? NEEDS_DICTIONARY : DAMAGED;
}

export class Decoder {
  taken = 0;
  given = 0;

  private stream: Stream | undefined;
  private format = GZIP;
  private error = 0;

  start(format: number): number {
    if (format !== GZIP || this.format !== GZIP || this.stream === undefined) {
      // Only a zlib handle is reused; `isDone` leaves a zstd one spent.
      this.stream?._handle.close();
      this.stream = undefined;
      this.format = format;
      const zlib = require("node:zlib") as typeof import("node:zlib");
      if (format !== GZIP && zlib.createZstdDecompress === undefined) return NO_ZSTD;
      this.adopt(
        (format === GZIP ? zlib.createUnzip() : zlib.createZstdDecompress()) as unknown as Stream,
      );
    }
    if (format === GZIP) this.stream?._handle.reset();
    return 0;
  }

  /** Returns an error; or zero, having set `taken` and `given`. */
  decode(
    from: Uint8Array,
    fromAt: number,
    length: number,
    to: Uint8Array,
    toAt: number,
    room: number,
    flush = NO_FLUSH,
  ): number {
    const { _handle: handle, _writeState: left } = this.stream as Stream;
    this.error = 0;
    handle.writeSync(flush, from, fromAt, length, to, toAt, room);
    this.given = room - (left[0] ?? 0);
    this.taken = length - (left[1] ?? 0);
    return this.error;
  }

  /** The handle does not say. But only a zlib that is done can finish, or a zstd take a new frame. */
  isDone(): boolean {
    const output = new Uint8Array(PROBE_FRAME.length);
    const isGzip = this.format === GZIP;
    const length = isGzip ? 0 : PROBE_FRAME.length;
    if (
      this.decode(PROBE_FRAME, 0, length, output, 0, output.length, isGzip ? FINISH : NO_FLUSH) !==
      0
    )
      return false;
    return isGzip || (this.taken === length && this.given === 1 && output[0] === PROBE_BYTE);
  }

  private adopt(stream: Stream): void {
    this.stream = stream;
    stream._handle.onerror = (message, _errno, code) => {
      this.error = errorFor(message, code);
    };
    // Having first seen gzip, it would run on into whatever follows a member. After this it stops.
    if (this.format === GZIP)
      this.decode(EMPTY_STREAM, 0, EMPTY_STREAM.length, new Uint8Array(1), 0, 1);
  }
}
