// A zip's directory is at its end, so one that comes as a stream is first copied to where it can be read by position.

import { EMFILE, reasonFor } from "../../host/errors.ts";
import { ALL } from "../../inputs/archive/byte-source.ts";
import { NO_FILE, Section } from "../../inputs/section.ts";
import { item } from "../../text/item.ts";
import { alwaysQuoted } from "../../text/shell-quote.ts";
import type { Context } from "../tasks/task.ts";
import type { InputBytes } from "./input-bytes.ts";

/** A larger copy is a temporary file. */
const LARGEST_IN_MEMORY = 8 * 1024 * 1024;

export class Copy {
  /** Why it could not be made, as a message; or "". */
  problem = "";

  private readonly bytes: InputBytes;
  private pieces: Buffer[] = [];
  private size = 0;

  constructor(bytes: InputBytes) {
    this.bytes = bytes;
  }

  /** Takes one more piece, if it can, and returns whether it has. After the last, the bytes are no stream any more. */
  advance(context: Context, isFirst: boolean): boolean {
    const { bytes } = this;
    const { stored } = bytes;
    // Only one at a time takes room on the disk.
    if ((!isFirst && bytes.size() > LARGEST_IN_MEMORY) || !stored.has(1, isFirst)) return false;
    const piece = stored.take(ALL);
    if (piece.length === 0) {
      bytes.use(this.section());
      return true;
    }
    this.pieces.push(piece);
    this.size += piece.length;
    // An entry's size is known beforehand, and a pipe's is not.
    if (this.size > LARGEST_IN_MEMORY || (bytes.size() > LARGEST_IN_MEMORY && bytes.size() !== ALL))
      this.write(context);
    return true;
  }

  private write({ engine, settings }: Context): void {
    const { bytes, pieces } = this;
    const { files } = engine.host;
    let result = bytes.copy === NO_FILE ? files.openTemporary() : bytes.copy;
    if (result === -EMFILE) {
      // The queued jobs may hold the last descriptors.
      engine.finishJobs();
      result = files.openTemporary();
    }
    if (result >= 0) bytes.copy = result;
    for (const piece of pieces) if (result >= 0) result = files.writeBuffer(bytes.copy, piece);
    this.pieces = [];
    engine.longSteps++;
    if (result >= 0) return;
    const directory = alwaysQuoted(files.temporaryDirectory(), settings.locale);
    this.problem = `Cannot copy the zip to the temporary directory ${directory}: ${reasonFor(-result)}`;
  }

  private section(): Section {
    const { pieces } = this;
    const section = new Section(this.bytes.copy);
    section.end = this.size;
    section.isShown = false;
    if (section.fd === NO_FILE)
      section.becomeBytes(pieces.length === 1 ? item(pieces, 0) : Buffer.concat(pieces));
    this.pieces = [];
    return section;
  }
}
