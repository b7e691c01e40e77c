import type { Files } from "../host/host.ts";
import * as Encoding from "../kernel/protocol/encoding.ts";
import * as Mode from "../kernel/protocol/mode.ts";
import { STREAM } from "../kernel/protocol/position.ts";
import {
  type Decoded,
  decodeAt,
  encodeUtf8,
  INVALID,
  LONGEST_CHARACTER,
  markedEncoding,
} from "../text/decode.ts";

const CHUNK_SIZE = 16 * 1024;
const REPLACEMENT = 0xfffd;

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
  private at = 0;
  private end = 0;
  private hasEnded = false;

  constructor(files: Files, fd: number, mode: number, beforeRead: () => void) {
    this.files = files;
    this.fd = fd;
    this.encoding = mode & Mode.ENCODING;
    this.beforeRead = beforeRead;
  }

  /** If the input opens with a mark that `mode` allows, adopts its encoding and returns true. */
  detectMark(mode: number): boolean {
    // Only a byte that could open a mark is reason to wait for more.
    if (!this.has(1) || !"\x00\xef\xfe\xff".includes(this.peek().charAt(0))) return false;
    this.has(LONGEST_CHARACTER);
    const marked = markedEncoding(this.peek(), mode);
    if (marked !== undefined) this.encoding = marked;
    return marked !== undefined;
  }

  next(): Decoded | undefined {
    if (!this.has(1)) return undefined;
    let decoded = decodeAt(this.peek(), 0, this.encoding);
    // What looks invalid may only be cut off. Anything valid is not kept waiting for more.
    while (decoded.codePoint < 0 && this.end - this.at < LONGEST_CHARACTER && this.readMore()) {
      decoded = decodeAt(this.peek(), 0, this.encoding);
    }
    this.lastBytes = this.buffer.toString("latin1", this.at, this.at + decoded.length);
    this.at += decoded.length;
    return decoded;
  }

  /** Waits for more text, and gives all that has come, in UTF-8: PowerShell writes a list of names in UTF-16. It is "" at the end. */
  nextText(): string {
    if (!this.has(1)) return "";
    let text = "";
    if (this.encoding === Encoding.UTF8) {
      text = this.buffer.toString("latin1", this.at, this.end);
      this.at = this.end;
    }
    while (this.at < this.end) {
      const codePoint = this.next()?.codePoint ?? INVALID;
      text += encodeUtf8(codePoint === INVALID ? REPLACEMENT : codePoint);
    }
    return text;
  }

  /** A little at a time, because scriptc is slow to index a long string. */
  private peek(): string {
    return this.buffer.toString("latin1", this.at, Math.min(this.at + LONGEST_CHARACTER, this.end));
  }

  private has(count: number): boolean {
    while (this.end - this.at < count) {
      if (!this.readMore()) return false;
    }
    return true;
  }

  private readMore(): boolean {
    if (this.hasEnded) return false;
    this.beforeRead();
    this.buffer.copy(this.buffer, 0, this.at, this.end);
    this.end -= this.at;
    this.at = 0;
    const length = this.files.read(this.fd, this.buffer.subarray(this.end), STREAM);
    if (length < 0) this.error = -length;
    if (length > 0) this.end += length;
    this.hasEnded = length <= 0;
    return !this.hasEnded;
  }
}
