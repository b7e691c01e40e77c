// The tasks for an input that is not counted until its turn has come: a stream, a file that is to be split, or one
// whose queued job has to be tried again.

import { closeInput, hasOwnOffset, type Input, openInput } from "../../inputs/input.ts";
import { NO_FILE, Section } from "../../inputs/section.ts";
import { STREAM } from "../../kernel/protocol/position.ts";
import { OpenInput } from "../open-input.ts";
import { CountedTask, UncountedTask } from "./simple.ts";
import { type Context, Task } from "./task.ts";

export class UnopenedTask extends Task {
  private readonly flags: number;
  private readonly beforeOpening: () => void;

  /** Even opening can block, as it does for a FIFO. So it calls `beforeOpening` first. */
  constructor(input: Input, flags: number, beforeOpening: () => void) {
    super(input);
    this.flags = flags;
    this.beforeOpening = beforeOpening;
    this.holdsBack = true;
  }

  advance(context: Context, isFirst: boolean): boolean {
    const { input } = this;
    const { engine, receiver } = context;
    // The queued files must be closed first, since they may hold the last descriptors.
    if (!isFirst || !engine.isIdle()) return false;
    this.beforeOpening();
    const fd = openInput(engine.host, input);
    if (fd < 0) return this.become(new UncountedTask(input, -fd));
    receiver.reading(input, fd);
    return this.become(context.taskForOpen(input, fd, this.flags));
  }
}

/** `fd` is NO_FILE for an entry, which is a section of its archive's file. */
export class OpenTask extends Task {
  private readonly fd: number;
  private readonly flags: number;
  /** The offset to go back to if it turns out to be an archive. */
  private origin = STREAM;
  private open: OpenInput | undefined = undefined;

  constructor(input: Input, fd: number, flags: number) {
    super(input);
    this.fd = fd;
    this.flags = flags;
    this.holdsBack = true;
  }

  advance(context: Context, isFirst: boolean): boolean {
    const { input, fd, open, flags } = this;
    const { engine } = context;
    if (!isFirst) return false;
    if (open === undefined) {
      const { entry } = input;
      const hasOffset = entry === undefined && hasOwnOffset(engine.host, input);
      if (hasOffset && engine.entersArchives) this.origin = engine.host.files.seek(fd, STREAM);
      const section: Section = entry === undefined ? new Section(fd) : entry;
      this.open = new OpenInput(engine, section, flags, hasOffset);
      return true;
    }
    const { tally } = open;
    if (tally === undefined) return open.advance();
    const layer = context.taskForLayer(input, tally, fd);
    if (layer === undefined && fd !== NO_FILE) closeInput(engine.host, input, fd);
    if (layer !== undefined && this.origin >= 0) engine.host.files.seek(fd, this.origin);
    return this.become(layer ?? new CountedTask(input, tally));
  }
}
