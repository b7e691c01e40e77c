// Node's zstd, as src/kernel/system.ts asks for it. Node's public calls are asynchronous
// or unpack an input whole, so this drives the handle under a stream, as those calls do.

import { LARGEST_ZSTD_WINDOW_LOG } from "../../../kernel/protocol/limits.ts";
import * as Status from "../../../kernel/protocol/status.ts";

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

function errorFor(code: string): number {
  if (code === "ZSTD_error_memory_allocation") return Status.NO_MEMORY;
  if (code === "ZSTD_error_checksum_wrong") return Status.BAD_CHECKSUM;
  if (code === "ZSTD_error_frameParameter_windowTooLarge") return Status.WINDOW_TOO_LARGE;
  return code === "ZSTD_error_dictionary_wrong" ? Status.NEEDS_DICTIONARY : Status.DAMAGED;
}

export class ZstdDecoder {
  private stream: Stream | undefined;
  private error = 0;

  start(): number {
    const zlib = require("node:zlib") as typeof import("node:zlib");
    if (zlib.createZstdDecompress === undefined) return Status.NO_ZSTD;
    this.close();
    const params = { [zlib.constants.ZSTD_d_windowLogMax]: LARGEST_ZSTD_WINDOW_LOG };
    this.stream = zlib.createZstdDecompress({ params }) as unknown as Stream;
    this.stream._handle.onerror = (_message, _errno, code) => {
      this.error = errorFor(code);
    };
    return 0;
  }

  /** Frees the window. Node 22 keeps that past `close`, until the next garbage collection; but not past `reset`. */
  close(): void {
    this.stream?._handle.reset();
    this.stream?._handle.close();
    this.stream = undefined;
  }

  decode(memory: Uint8Array, from: number, length: number, to: number, room: number): number {
    const { _handle: handle, _writeState: left } = this.stream as Stream;
    this.error = 0;
    handle.writeSync(NO_FLUSH, memory, from, length, memory, to, room);
    if (this.error !== 0) return -this.error;
    return left[1] === 0 ? room - (left[0] ?? 0) : -Status.DAMAGED;
  }
}
