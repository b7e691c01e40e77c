import type { Files } from "../host/host.ts";
import { MODE_ENCODING } from "../kernel/protocol.ts";
import { type Decoded, decodeAt, LONGEST_CHARACTER, markedEncoding } from "../text/decode.ts";

const CHUNK_SIZE = 16 * 1024;

/** Reads an input as byte strings or as characters, for name lists and --inspect. */
export class TextReader {
  encoding: number;
  /** The errno that ended the input, or zero. */
  error = 0;
  /** The bytes of the character that `next` last gave. */
  lastBytes = "";

  private readonly files: Files;
  private readonly fd: number;
  private readonly beforeRead: () => void;
  private readonly buffer = Buffer.alloc(CHUNK_SIZE);
  private bytes = "";
  private at = 0;
  private hasEnded = false;

  constructor(files: Files, fd: number, mode: number, beforeRead: () => void) {
    this.files = files;
    this.fd = fd;
    this.encoding = mode & MODE_ENCODING;
    this.beforeRead = beforeRead;
  }

  /** If the input opens with a mark that `mode` allows, adopts its encoding and returns true. */
  detectMark(mode: number): boolean {
    if (!this.has(1) || !"\x00\xef\xfe\xff".includes(this.bytes.charAt(0))) return false;
    this.has(LONGEST_CHARACTER);
    const marked = markedEncoding(this.bytes, mode);
    if (marked !== undefined) this.encoding = marked;
    return marked !== undefined;
  }

  next(): Decoded | undefined {
    if (!this.has(1)) return undefined;
    let decoded = decodeAt(this.bytes, this.at, this.encoding);
    // What looks invalid may only be cut off. Anything valid is not kept waiting for more.
    while (decoded.codePoint < 0 && this.available() < LONGEST_CHARACTER && this.readMore()) {
      decoded = decodeAt(this.bytes, this.at, this.encoding);
    }
    this.lastBytes = this.bytes.slice(this.at, this.at + decoded.length);
    this.at += decoded.length;
    return decoded;
  }

  /** The bytes up to `terminator` or the end, cut at `limit`; undefined once there are none. */
  until(terminator: string, limit: number): string | undefined {
    if (!this.has(1)) return undefined;
    let taken = "";
    while (this.has(1)) {
      const found = this.bytes.indexOf(terminator, this.at);
      const end = found < 0 ? this.bytes.length : found;
      if (taken.length < limit) taken += this.bytes.slice(this.at, end);
      this.at = found < 0 ? end : end + 1;
      if (found >= 0) break;
    }
    return taken.slice(0, limit);
  }

  private available(): number {
    return this.bytes.length - this.at;
  }

  private has(count: number): boolean {
    while (this.available() < count) {
      if (!this.readMore()) return false;
    }
    return true;
  }

  private readMore(): boolean {
    if (this.hasEnded) return false;
    this.beforeRead();
    const length = this.files.read(this.fd, this.buffer);
    if (length < 0) this.error = -length;
    this.hasEnded = length <= 0;
    if (this.hasEnded) return false;
    this.bytes = this.bytes.slice(this.at) + this.buffer.toString("latin1", 0, length);
    this.at = 0;
    return true;
  }
}
