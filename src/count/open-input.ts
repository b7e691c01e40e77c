// Counts one open input by the cheapest method that is exact for it. Its first job is granted the queue, since that is
// either a second try, or may read a pipe, which allows none.

import type { FileInfo } from "../host/host.ts";
import type { Section } from "../inputs/section.ts";
import { NO_BYTES } from "../jobs/job.ts";
import { hasRest, type Tally } from "../jobs/tally.ts";
import * as Flag from "../kernel/protocol/flag.ts";
import * as JobField from "../kernel/protocol/job-field.ts";
import {
  GZIP_WINDOW,
  HEAD_SIZE,
  LARGE_SIZE,
  LEAST_SHARED_GZIP,
} from "../kernel/protocol/limits.ts";
import * as Mode from "../kernel/protocol/mode.ts";
import { STREAM, TO_END } from "../kernel/protocol/position.ts";
import * as Role from "../kernel/protocol/role.ts";
import * as Status from "../kernel/protocol/status.ts";
import { type Engine, Ticket } from "./engine.ts";
import type { Ranges } from "./ranges/ranges.ts";
import { rangesAfter } from "./ranges/split.ts";

export class OpenInput {
  /** The input's, once that is whole and none of its jobs is under way. */
  tally: Tally | undefined = undefined;

  private readonly engine: Engine;
  private readonly section: Section;
  private readonly flags: number;
  /** For a part of a file, the size in this is the offset of its end. */
  private readonly info: FileInfo;
  private readonly hasOffset: boolean;
  /** The offset at which the input starts; or STREAM, if it is read from the descriptor's own. */
  private origin = STREAM;
  private first = new Ticket();
  /** The one that a head leaves, if it ends at one of gzip's blocks. */
  private window: Buffer = NO_BYTES;
  /** What follows the head of a file that is split. */
  private rest: Ranges | undefined = undefined;

  /** `hasOffset` means that the descriptor's offset may not be zero, and must end up after what was counted. */
  constructor(engine: Engine, section: Section, flags: number, hasOffset: boolean) {
    const { files } = engine.host;
    const isPart = section.isPartOfFile() || section.isAllCarried;
    this.engine = engine;
    this.section = section;
    this.flags = flags;
    this.info = isPart ? { kind: "file", size: section.end } : files.statOpen(section.fd);
    this.hasOffset = hasOffset;
    if (isPart) this.origin = section.start;
    else if (this.isWorthPlacing())
      this.origin = hasOffset ? Math.max(files.seek(section.fd, STREAM), STREAM) : 0;
    this.addFirstJob();
  }

  /** Goes on for a moment, and returns whether it has got any further. It never waits for a job. */
  advance(): boolean {
    const { rest } = this;
    const head = this.first.tally;
    if (rest === undefined) return head !== undefined && this.goOnFrom(head);
    if (!rest.advance()) return false;
    if (rest.tally !== undefined) this.finish(rest.tally);
    return true;
  }

  private finish(tally: Tally): void {
    const { engine } = this;
    this.tally = tally;
    engine.recordMethodOf(tally, this.origin);
    if (this.hasOffset && this.origin !== STREAM)
      engine.host.files.seek(this.section.fd, this.origin + tally.stored);
  }

  private isWorthPlacing(): boolean {
    const { engine } = this;
    const { kind } = this.info;
    const size = this.info.size - this.section.start;
    if (kind !== "file" || this.section.isAllCarried || size < engine.splitSize()) return false;
    if (engine.isBySize) return this.hasOffset;
    // Ranges that take turns gain nothing, and each costs a read for its context.
    if (engine.pacer.isHeldUp() && size < LARGE_SIZE && !engine.unpacks) return false;
    return engine.threadsFor(size) > 1;
  }

  /** That is the head of a file that is to be split, since it settles how the rest is read. */
  private addFirstJob(): void {
    const { engine, section, origin, flags } = this;
    const isWhole =
      origin === STREAM || engine.isBySize || (section.isPartOfFile() && !this.isWorthPlacing());
    const role = isWhole ? Role.WHOLE : Role.HEAD;
    const job = engine.jobFor(section, role, flags, origin, isWhole ? TO_END : origin + HEAD_SIZE);
    job.set(JobField.SIZE_CLASS, engine.sizeClassOf(this.info, role));
    if (origin === STREAM && this.hasOffset) job.set(JobField.MODE, engine.mode & ~Mode.BY_SIZE);
    if (!isWhole && engine.unpacks && this.info.size - origin >= LEAST_SHARED_GZIP) {
      this.window = Buffer.alloc(GZIP_WINDOW);
      job.window = this.window;
      job.ask(Flag.BY_BLOCKS);
    }
    this.first = new Ticket();
    engine.submitAlone(job, this.first);
  }

  private goOnFrom(head: Tally): boolean {
    const { engine, section, origin } = this;
    const hasReadNothing = head.status === Status.SYSTEM_ERROR && head.stored === 0;
    if (origin !== STREAM && hasReadNothing && !section.isPartOfFile()) {
      // Some files cannot be read by position.
      this.origin = STREAM;
      this.addFirstJob();
    } else if (origin !== STREAM && hasRest(head)) {
      const input = { engine, section, origin, size: this.info.size, content: undefined };
      this.rest = rangesAfter(input, head, this.window);
    } else {
      this.finish(head);
    }
    return true;
  }
}
